// Each long loop of a step is a function of its own over typed arrays. V8 then compiles it once and early, where a function
// with several loops is compiled while the first runs, and thrown away when it reaches the next.

/** out ← α·v. */
export function scale(alpha: number, v: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = alpha * v[i];
}

/** out[to[e]] ← α·v[from[e]]. */
export function transfer(alpha: number, v: Float64Array, from: Int32Array, out: Float64Array, to: Int32Array): void {
  for (let e = 0; e < from.length; e++) out[to[e]] = alpha * v[from[e]];
}

/** out[to[e]] ← out[to[e]] + α·v[from[e]]. */
export function addTransfer(alpha: number, v: Float64Array, from: Int32Array, out: Float64Array, to: Int32Array): void {
  for (let e = 0; e < from.length; e++) out[to[e]] += alpha * v[from[e]];
}

export function clearAt(v: Float64Array, places: Int32Array): void {
  for (let e = 0; e < places.length; e++) v[places[e]] = 0;
}

/** out ← out + α·u + d∘v. */
export function addBoth(out: Float64Array, alpha: number, u: Float64Array, d: Float64Array, v: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += alpha * u[i] + d[i] * v[i];
}

/** The largest |uᵢ·vᵢ|. */
export function largestProduct(u: Float64Array, v: Float64Array): number {
  let most = 0;
  for (let i = 0; i < u.length; i++) most = Math.max(most, Math.abs(u[i] * v[i]));
  return most;
}

/** The largest |uᵢ − vᵢ| among the first `count`. */
export function largestDifference(u: Float64Array, v: Float64Array, count: number): number {
  let most = 0;
  for (let i = 0; i < count; i++) most = Math.max(most, Math.abs(u[i] - v[i]));
  return most;
}

/** The entries of a map that are not −1: where they are, and what they are. */
export interface Pairs {
  readonly from: Int32Array;
  readonly to: Int32Array;
}

export function pairsOf(map: Int32Array): Pairs {
  const both = new Int32Array(2 * map.length);
  const count = listPairs(map, both);
  return { from: both.subarray(0, count), to: both.subarray(map.length, map.length + count) };
}

function listPairs(map: Int32Array, both: Int32Array): number {
  let count = 0;
  for (let i = 0; i < map.length; i++) {
    if (map[i] < 0) continue;
    both[count] = i;
    both[map.length + count++] = map[i];
  }
  return count;
}

/** Numbers the entries that are 0 from 0 on, and returns their count. */
export function numberZeros(map: Int32Array): number {
  let count = 0;
  for (let i = 0; i < map.length; i++) if (map[i] === 0) map[i] = count++;
  return count;
}
