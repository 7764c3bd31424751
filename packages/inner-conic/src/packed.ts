// A symmetric matrix of order k is packed from `at` on: its lower triangle by columns, times √2 off the diagonal.
import { multiply } from '@alm/linalg';
import { settings } from './settings.js';

/** Writes the lower triangle of V + α·D. */
export function unpackSum(
  k: number,
  v: Float64Array,
  alpha: number,
  d: Float64Array,
  at: number,
  out: Float64Array,
): void {
  for (let j = 0; j < k; j++) {
    out[j + j * k] = v[at] + alpha * d[at++];
    for (let i = j + 1 + j * k, end = k + j * k; i < end; i++) out[i] = Math.SQRT1_2 * (v[at] + alpha * d[at++]);
  }
}

/** Writes both triangles. */
export function unpack(k: number, v: Float64Array, at: number, out: Float64Array): void {
  for (let j = 0; j < k; j++) {
    out[j + j * k] = v[at++];
    for (let i = j + 1; i < k; i++) out[i + j * k] = out[j + i * k] = Math.SQRT1_2 * v[at++];
  }
}

/** Packs (M + Mᵀ)/2. */
export function packMean(k: number, m: Float64Array, out: Float64Array, at: number): void {
  for (let j = 0; j < k; j++) {
    out[at++] = m[j + j * k];
    for (let i = j + 1; i < k; i++) out[at++] = Math.SQRT1_2 * (m[i + j * k] + m[j + i * k]);
  }
}

/** out ← M·V for a packed V, by its entries if they are few. `scratch` is a square matrix. */
export function timesPacked(
  k: number,
  m: Float64Array,
  v: Float64Array,
  at: number,
  out: Float64Array,
  scratch: Float64Array,
): void {
  const most = (k * k) / (2 * settings.cost.kernelSpeed);
  let count = 0;
  for (let i = at, end = at + (k * (k + 1)) / 2; i < end && count <= most; i++) if (v[i] !== 0) count++;
  if (count > most) {
    unpack(k, v, at, scratch);
    return multiply(k, k, k, m, scratch, out);
  }
  out.fill(0, 0, k * k);
  for (let j = 0; j < k; j++) {
    for (let i = j; i < k; i++, at++) {
      if (v[at] === 0) continue;
      const value = i === j ? v[at] : Math.SQRT1_2 * v[at];
      addColumn(k, value, m, i * k, out, j * k);
      if (i !== j) addColumn(k, value, m, j * k, out, i * k);
    }
  }
}

/** Adds α times the k numbers of `m` from `from` to those of `out` from `to`. */
export function addColumn(
  k: number,
  alpha: number,
  m: Float64Array,
  from: number,
  out: Float64Array,
  to: number,
): void {
  for (let i = 0; i < k; i++) out[to + i] += alpha * m[from + i];
}
