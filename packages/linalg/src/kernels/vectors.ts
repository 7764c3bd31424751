// The innermost loops in JavaScript; assembly/vectors.ts has the same ones in SIMD. Vectors are given by address.
import { F, I, larger } from './memory.js';
import type { f64, i32 } from './types.js';

export function clear(n: i32, x: i32): void {
  for (let i = 0; i < n; i++) F[x + i] = 0;
}

/** y ← x. They may overlap if y ≤ x. */
export function copy(n: i32, x: i32, y: i32): void {
  for (let i = 0; i < n; i++) F[y + i] = F[x + i];
}

/** y ← αx. */
export function scale(n: i32, alpha: f64, x: i32, y: i32): void {
  for (let i = 0; i < n; i++) F[y + i] = alpha * F[x + i];
}

/** y ← y + αx. */
export function addScaled(n: i32, alpha: f64, x: i32, y: i32): void {
  for (let i = 0; i < n; i++) F[y + i] += alpha * F[x + i];
}

export function dot(n: i32, x: i32, y: i32): f64 {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += F[x + i] * F[y + i];
  return sum;
}

/** max |xᵢ|, passing over NaNs. */
export function largest(n: i32, x: i32): f64 {
  let size = 0;
  for (let i = 0; i < n; i++) size = larger(size, Math.abs(F[x + i]));
  return size;
}

/** out ← y − Ax for an m × k matrix A whose columns are `lda` apart; the entries of x are `step` apart. */
export function subtractProduct(m: i32, k: i32, a: i32, lda: i32, x: i32, step: i32, y: i32, out: i32): void {
  if (out !== y) copy(m, y, out);
  for (let j = 0; j < k; j++) addScaled(m, -F[x + j * step], a + j * lda, out);
}

/** Copies k groups of four adjacent numbers, `step` apart, to one run, times α. */
export function packFours(k: i32, alpha: f64, from: i32, step: i32, to: i32): void {
  for (let p = 0; p < k; p++) for (let i = 0; i < 4; i++) F[to + 4 * p + i] = alpha * F[from + p * step + i];
}

/** Interleaves four runs of k numbers, `step` apart, times α. */
export function interleaveFours(k: i32, alpha: f64, from: i32, step: i32, to: i32): void {
  for (let p = 0; p < k; p++) for (let i = 0; i < 4; i++) F[to + 4 * p + i] = alpha * F[from + i * step + p];
}

/** C ← C + ABᵀ for `tiles` tiles of 4 × 4, one below the other. B and each tile's A are packed 4 × k matrices. */
export function multiplyTiles(tiles: i32, k: i32, a: i32, b: i32, c: i32, ldc: i32): void {
  const f = F;
  for (let t = 0; t < tiles; t++, a += 4 * k, c += 4) {
    for (let j = 0; j < 4; j++) {
      let c0 = 0;
      let c1 = 0;
      let c2 = 0;
      let c3 = 0;
      for (let p = 0; p < 4 * k; p += 4) {
        const factor = f[b + p + j];
        c0 += f[a + p] * factor;
        c1 += f[a + p + 1] * factor;
        c2 += f[a + p + 2] * factor;
        c3 += f[a + p + 3] * factor;
      }
      f[c + j * ldc] += c0;
      f[c + j * ldc + 1] += c1;
      f[c + j * ldc + 2] += c2;
      f[c + j * ldc + 3] += c3;
    }
  }
}

/**
 * For two columns of a symmetric A, from their diagonal entry at `a` down n rows, with n even: below their first two
 * rows A ← A − vwᵀ − wvᵀ, and then y gets those entries' part of Ax, in one pass.
 */
export function updateAndApply(n: i32, a: i32, lda: i32, v: i32, w: i32, x: i32, y: i32): void {
  for (let j = 0; j < 2; j++, a += lda) {
    let sum = 0;
    for (let i = 2; i < n; i++) {
      const entry = F[a + i] - (F[w + j] * F[v + i] + F[v + j] * F[w + i]);
      F[a + i] = entry;
      F[y + i] += F[x + j] * entry;
      sum += entry * F[x + i];
    }
    F[y + j] += sum;
  }
}

/** Z ← Z(I − τvvᵀ) for a strip Z of 8 rows and n adjacent columns. */
export function reflectStrip(n: i32, tau: f64, v: i32, z: i32): void {
  for (let row = z; row < z + 8; row++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += F[row + 8 * j] * F[v + j];
    for (let j = 0; j < n; j++) F[row + 8 * j] -= tau * sum * F[v + j];
  }
}

/** Rotates columns (j − 1, j), (j − 2, j − 1), … of a strip of 8 rows, from column j at `z`, by n pairs (cos, sin). */
export function rotateStrip(n: i32, rotations: i32, z: i32): void {
  for (let r = 0; r < n; r++, z -= 8) {
    const cos = F[rotations + 2 * r];
    const sin = F[rotations + 2 * r + 1];
    for (let right = z; right < z + 8; right++) {
      const left = F[right - 8];
      F[right - 8] = cos * left - sin * F[right];
      F[right] = sin * left + cos * F[right];
    }
  }
}

/**
 * For each pair (r, s) at `positions`, writes Σ uᵣvₛ + uₛvᵣ over the terms, in each of four lanes. At `vectors` each term
 * has its u and then its v, of k groups of four.
 */
export function sampleFours(count: i32, positions: i32, k: i32, terms: i32, vectors: i32, out: i32): void {
  for (let at = 0; at < 4 * count; at++) {
    const r = vectors + 4 * I[positions + 2 * (at >> 2)] + (at & 3);
    const s = vectors + 4 * I[positions + 2 * (at >> 2) + 1] + (at & 3);
    let sum = 0;
    for (let u = 0; u < 8 * k * terms; u += 8 * k) sum += F[r + u] * F[s + u + 4 * k] + F[s + u] * F[r + u + 4 * k];
    F[out + at] = sum;
  }
}

/** The product of a sparse matrix in compressed rows with a table whose rows are groups of four, in the same form. */
export function gatherFours(rows: i32, start: i32, index: i32, values: i32, table: i32, out: i32): void {
  clear(4 * rows, out);
  for (let i = 0; i < rows; i++) {
    for (let e = I[start + i]; e < I[start + i + 1]; e++)
      addScaled(4, F[values + e], table + 4 * I[index + e], out + 4 * i);
  }
}
