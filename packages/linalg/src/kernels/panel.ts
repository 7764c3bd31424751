// LDLᵀ of one dense panel, with the pivots taken in order. L has a unit diagonal, in whose place D is stored.
import { F, I } from './memory.js';
import { addProduct } from './multiply.js';
import { INVERSE, ORIGINAL, SIGNS } from './record.js';
import { half, NARROW } from './triangular.js';
import type { f64, i32 } from './types.js';
import { scale, subtractProduct } from './vectors.js';

/** Wider panels make the matrix products faster, but each stores an unused triangle. */
export const WIDEST_PANEL = 128;

/** A column with up to this many entries stays a front of its own, and the addresses that it updates are stored. */
export const SHORT_COLUMN = 20;

let record = 0;
let threshold: f64 = 0;
let replacement: f64 = 0;
let replaced = 0;
/** Room for WIDEST_PANEL² reals. */
let work = 0;

export function beginPivoting(solver: i32, smallest: f64, substitute: f64, room: i32): void {
  record = solver;
  threshold = smallest;
  replacement = substitute;
  replaced = 0;
  work = room;
}

export function replacedCount(): i32 {
  return replaced;
}

/** out ← LD for m rows, from `l` on, of the k columns of the factored panel at `panel`. */
export function scaleByPivots(m: i32, k: i32, l: i32, panel: i32, lda: i32, out: i32): void {
  for (let p = 0; p < k; p++, l += lda, panel += lda + 1) {
    const pivot = F[panel];
    for (let i = 0; i < m; i++) F[out++] = pivot * F[l + i];
  }
}

/** Checks the pivot at `diagonal`, and replaces it if need be. Returns its inverse, or 0 to end the work. */
export function takePivot(diagonal: i32, variable: i32): f64 {
  if (!(Math.abs(F[diagonal]) < Infinity)) return 0;
  const sign: f64 = I[I[record + SIGNS] + I[I[record + ORIGINAL] + variable]];
  if (sign * F[diagonal] <= threshold) {
    if (replacement === 0) return 0;
    F[diagonal] = sign * replacement;
    replaced++;
  }
  const inverse = 1 / F[diagonal];
  F[I[record + INVERSE] + variable] = inverse;
  return inverse;
}

/** Factors m rows of n columns, of which the first is that of `variable`. Returns false at a pivot that ends the work. */
export function factorPanel(m: i32, n: i32, a: i32, lda: i32, variable: i32): boolean {
  if (n > NARROW) {
    const h = half(n);
    if (!factorPanel(m, h, a, lda, variable)) return false;
    scaleByPivots(n - h, h, a + h, a, lda, work);
    addProduct(m - h, n - h, h, -1, a + h, 1, lda, work, n - h, 1, a + h + h * lda, lda, 1);
    return factorPanel(m - h, n - h, a + h + h * lda, lda, variable + h);
  }
  for (let j = 0; j < n; j++) {
    const diagonal = a + j + j * lda;
    if (j > 0) {
      scaleByPivots(1, j, a + j, a, lda, work);
      subtractProduct(m - j, j, a + j, lda, work, 1, diagonal, diagonal);
    }
    const inverse = takePivot(diagonal, variable + j);
    if (inverse === 0) return false;
    scale(m - j - 1, inverse, diagonal + 1, diagonal + 1);
  }
  return true;
}
