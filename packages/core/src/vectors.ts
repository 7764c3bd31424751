/** The largest entry in size, from `from` up to `to`, or NaN if there is one. */
export function largest(v: Float64Array, from = 0, to = v.length): number {
  let most = 0;
  for (let i = from; i < to; i++) most = Math.max(most, Math.abs(v[i]));
  return most;
}

/** Σ aᵢbᵢ over the first `count` entries. */
export function dot(a: Float64Array, b: Float64Array, count = a.length): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}

/** y ← y + a·x, over the first `count` entries. */
export function addScaled(y: Float64Array, a: number, x: Float64Array, count = x.length): void {
  for (let i = 0; i < count; i++) y[i] += a * x[i];
}

/** Writes the products of the entries to `out`, and returns it. */
export function multiply(v: Float64Array, factors: Float64Array, out: Float64Array): Float64Array {
  for (let i = 0; i < factors.length; i++) out[i] = v[i] * factors[i];
  return out;
}

/** Whether two vectors have the same entries. */
export function same(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Makes `count` vectors of zeros. */
export function vectors(count: number, length: number): Float64Array[] {
  const all: Float64Array[] = [];
  while (all.length < count) all.push(zeros(length));
  return all;
}

/** A copy, which for a short vector is cheaper than `slice`. */
export function copyOf(v: Float64Array): Float64Array {
  const copy = zeros(v.length);
  copy.set(v);
  return copy;
}

/** The same for `map`. */
export function mapped(v: Float64Array, entry: (value: number, index: number) => number): Float64Array {
  const out = zeros(v.length);
  for (let i = 0; i < v.length; i++) out[i] = entry(v[i], i);
  return out;
}

const SLAB_BYTES = 32768;
let slab: ArrayBuffer | undefined;
let used = SLAB_BYTES;

/**
 * A new vector of zeros. Short ones are cut from a shared buffer, each part of which is handed out once, since for a
 * small problem a buffer costs more than the work on it.
 *
 * @beta For ALM's own packages only: it may change in any minor release.
 */
export function zeros(length: number): Float64Array {
  const bytes = 8 * length;
  if (bytes > SLAB_BYTES / 8) return new Float64Array(length);
  if (!slab || used + bytes > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  return new Float64Array(slab, (used += bytes) - bytes, length);
}
