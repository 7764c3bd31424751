// Both routines halve their columns until few are left, so that nearly all the work is matrix products.
import { F } from './memory.js';
import { addProduct } from './multiply.js';
import type { i32 } from './types.js';
import { clear, scale, subtractProduct } from './vectors.js';

/** Up to this many columns, packing for a matrix product costs more than it saves. */
export const NARROW = 24;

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

/** Overwrites A with its lower Cholesky factor and returns 1, or returns 0 if A is not positive definite. */
export function cholesky(n: i32, a: i32): i32 {
  if (!factorColumns(n, n, a, n)) return 0;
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
