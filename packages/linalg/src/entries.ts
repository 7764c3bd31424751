// Products of r × k matrices with some entries of a symmetric k × k matrix. `places` holds the row and the column of each.
import { sharedHeap, wholeLines } from './heap.js';

/** Copies the places and U to the scratch space, and leaves room for a second matrix and for the entries. */
function load(size: number, places: Int32Array, u: Float64Array): [places: number, u: number, w: number, v: number] {
  const heap = sharedHeap();
  const [matrix, count] = [wholeLines(size), places.length / 2];
  const at = heap.scratch(2 * matrix + 2 * count);
  const integers = 2 * (at + 2 * matrix + count);
  heap.write(at, u, size);
  heap.ints.set(places, integers);
  return [integers, at, at + matrix, at + 2 * matrix];
}

/**
 * out ← U·(V + Vᵀ), where V has these values at the places.
 * @internal
 */
export function multiplyEntries(
  r: number,
  k: number,
  places: Int32Array,
  u: Float64Array,
  values: Float64Array,
  out: Float64Array,
): void {
  const heap = sharedHeap();
  const [pattern, left, product, entries] = load(r * k, places, u);
  heap.write(entries, values, places.length / 2);
  heap.kernels.clear(r * k, product);
  heap.kernels.addEntryProduct(r, places.length / 2, pattern, entries, left, product);
  heap.read(product, out, r * k);
}

/**
 * Writes the entries of UᵀW + WᵀU at the places.
 * @internal
 */
export function sampleEntries(
  r: number,
  k: number,
  places: Int32Array,
  u: Float64Array,
  w: Float64Array,
  out: Float64Array,
): void {
  const heap = sharedHeap();
  const [pattern, left, right, entries] = load(r * k, places, u);
  heap.write(right, w, r * k);
  heap.kernels.sampleEntries(r, places.length / 2, pattern, left, right, entries);
  heap.read(entries, out, places.length / 2);
}
