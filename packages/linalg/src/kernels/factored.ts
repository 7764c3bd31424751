// Loops over matrices with n rows of r numbers each, stored row by row; assembly/factored.ts has the same ones in SIMD.
// r is 1 or even. A sparse matrix is given by the addresses of its compressed rows.
import { F, I } from './memory.js';
import type { f64, i32 } from './types.js';

/** out ← β·out + A·V for a sparse A. With β = 0, `out` is not read. */
export function sparseTimes(n: i32, r: i32, start: i32, index: i32, values: i32, v: i32, beta: f64, out: i32): void {
  for (let i = 0; i < n; i++, out += r) {
    for (let k = 0; k < r; k++) {
      let sum = beta === 0 ? 0 : beta * F[out + k];
      for (let e = I[start + i]; e < I[start + i + 1]; e++) sum += F[values + e] * F[v + I[index + e] * r + k];
      F[out + k] = sum;
    }
  }
}

function rowProduct(r: i32, a: i32, b: i32): f64 {
  let sum = 0;
  for (let k = 0; k < r; k++) sum += F[a + k] * F[b + k];
  return sum;
}

/** The entries of A·Bᵀ at the places of a sparse matrix. r is even. */
export function sampleProduct(n: i32, r: i32, start: i32, index: i32, a: i32, b: i32, out: i32): void {
  for (let i = 0; i < n; i++) {
    for (let e = I[start + i]; e < I[start + i + 1]; e++) F[out + e] = rowProduct(r, a + i * r, b + I[index + e] * r);
  }
}

/** The diagonal of A·Bᵀ. r is even. */
export function rowProducts(n: i32, r: i32, a: i32, b: i32, out: i32): void {
  for (let i = 0; i < n; i++) F[out + i] = rowProduct(r, a + i * r, b + i * r);
}

/** out ← diag(α)·A + β·B, where `out` may be A or B. r is even. */
export function combineRows(n: i32, r: i32, alpha: i32, a: i32, beta: f64, b: i32, out: i32): void {
  for (let i = 0, k = 0; i < n; i++) {
    for (const end = k + r; k < end; k++) F[out + k] = F[alpha + i] * F[a + k] + beta * F[b + k];
  }
}
