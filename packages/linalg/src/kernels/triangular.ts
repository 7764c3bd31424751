// The factorisation and the division halve their columns until few are left, so that nearly all the work is matrix products.
import { F, least } from './memory.js';
import { addProduct, mirror } from './multiply.js';
import type { f64, i32 } from './types.js';
import { clear, dot, scale, subtractProduct } from './vectors.js';

/** Up to this many columns, packing for a matrix product costs more than it saves. */
export const NARROW = 24;

/** Rows of an inverse found at once. Fewer waste less work on its zeros, and more make the products faster. */
const BAND = 48;
/** Columns read side by side in a substitution: few enough for the processor to fetch each ahead. */
export const STREAMS = 4;

/** About half of n, and a whole number of tiles. */
export function half(n: i32): i32 {
  return ((n + 7) >> 3) << 2;
}

function factorColumns(m: i32, n: i32, a: i32, lda: i32): boolean {
  if (n > NARROW) {
    const h = half(n);
    if (!factorColumns(m, h, a, lda)) return false;
    addProduct(m - h, n - h, h, -1, a + h, 1, lda, a + h, lda, 1, a + h + h * lda, lda, 1);
    return factorColumns(m - h, n - h, a + h + h * lda, lda);
  }
  for (let j = 0; j < n; j++) {
    const diagonal = a + j + j * lda;
    subtractProduct(m - j, j, a + j, lda, a + j, lda, diagonal, diagonal);
    if (!(F[diagonal] > 0 && F[diagonal] < Infinity)) return false;
    const root = Math.sqrt(F[diagonal]);
    F[diagonal] = root;
    scale(m - j - 1, 1 / root, diagonal + 1, diagonal + 1);
  }
  return true;
}

/** Whether the lower triangle at `a`, which is overwritten, is that of a positive definite matrix. */
export function isDefinite(n: i32, a: i32): boolean {
  return factorColumns(n, n, a, n);
}

/** Overwrites A with its lower Cholesky factor and returns 1, or returns 0 if A is not positive definite. */
export function cholesky(n: i32, a: i32): i32 {
  if (!isDefinite(n, a)) return 0;
  for (let j = 1; j < n; j++) clear(j, a + j * n);
  return 1;
}

/**
 * X ← XU⁻¹ for X of m × n and an upper triangular U with entry (i, j) at u + i·down + j·across.
 * Negative strides reverse the columns, which makes a lower triangle an upper one.
 */
export function divideByTriangle(m: i32, n: i32, u: i32, down: i32, across: i32, x: i32, ldx: i32): void {
  if (n > NARROW) {
    const h = half(n);
    divideByTriangle(m, h, u, down, across, x, ldx);
    addProduct(m, n - h, h, -1, x, 1, ldx, u + h * across, down, across, x + h * ldx, ldx, 0);
    divideByTriangle(m, n - h, u + h * (down + across), down, across, x + h * ldx, ldx);
    return;
  }
  for (let j = 0; j < n; j++) {
    const column = x + j * ldx;
    subtractProduct(m, j, x, ldx, u + j * across, down, column, column);
    scale(m, 1 / F[u + j * (down + across)], column, column);
  }
}

/** out ← (LLᵀ)⁻¹ = XXᵀ, where the upper triangular X = L⁻ᵀ is formed in the square at `x`. */
export function invertFactored(n: i32, l: i32, out: i32, x: i32): void {
  clear(n * n, x);
  clear(n * n, out);
  for (let i = 0; i < n; i++) F[x + i + i * n] = 1;
  for (let top = 0; top < n; top += BAND) {
    const width = least(BAND, n - top);
    const columns = x + top * n;
    divideByTriangle(width, n - top, l + top + top * n, n, 1, columns + top, n);
    addProduct(top + width, top + width, width, 1, columns, 1, n, columns, n, 1, out, n, 1);
  }
  mirror(n, out);
}

/** x ← L⁻¹x. */
export function substituteForwards(n: i32, l: i32, x: i32): void {
  for (let left = 0; left < n; left += STREAMS) {
    const right = least(n, left + STREAMS);
    for (let j = left; j < right; j++) {
      F[x + j] /= F[l + j + j * n];
      for (let i = j + 1; i < right; i++) F[x + i] -= F[x + j] * F[l + i + j * n];
    }
    subtractProduct(n - right, right - left, l + right + left * n, n, x + left, 1, x + right, x + right);
  }
}

/** x ← L⁻ᵀx. */
export function substituteBackwards(n: i32, l: i32, x: i32): void {
  for (let j = n - 1; j >= 0; j--) {
    F[x + j] = (F[x + j] - dot(n - j - 1, l + j + 1 + j * n, x + j + 1)) / F[l + j + j * n];
  }
}

/** Factors sign·A in place, with each diagonal entry made (1 + shift) times its size. Returns 0 if it is not definite. */
export function factorShifted(n: i32, a: i32, sign: f64, shift: f64): i32 {
  for (let j = 0, diagonal = a; j < n; j++, diagonal += n + 1) {
    if (sign < 0) scale(n - j, sign, diagonal, diagonal);
    F[diagonal] = (1 + shift) * Math.abs(F[diagonal]);
  }
  return isDefinite(n, a) ? 1 : 0;
}
