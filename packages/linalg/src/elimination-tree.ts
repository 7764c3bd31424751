import { sharedHeap } from './heap.js';
import { checkTriplets, type SymmetricPattern } from './pattern.js';

/** @internal */
export interface EliminationTree {
  /** The rows in the order of their elimination. The other arrays are by position in this one. */
  order: Int32Array;
  /** A later position, or −1 at a root. */
  parent: Int32Array;
  /** The entries below the diagonal in each column of L. */
  counts: Int32Array;
  /** The floating-point operations of a factorisation. */
  flops: number;
}

/**
 * An order that keeps the fill low, and the shape of the Cholesky factor in that order.
 * @internal
 */
export function eliminationTree(pattern: Omit<SymmetricPattern, 'signs'>): EliminationTree {
  checkTriplets(pattern);
  const { size, rows, columns } = pattern;
  const heap = sharedHeap();
  const length = Math.ceil(1.5 * size) + rows.length;
  const at = 2 * heap.scratch(length);
  const triplets = at + 3 * size;
  heap.ints.set(rows, triplets);
  heap.ints.set(columns, triplets + rows.length);
  const flops = heap.kernels.orderTriplets(size, rows.length, triplets, triplets + rows.length, at, heap.top + length);
  const part = (k: number): Int32Array => heap.ints.slice(at + k * size, at + (k + 1) * size);
  return { order: part(0), parent: part(1), counts: part(2), flops };
}
