// Householder reduction to tridiagonal form, and then the QL algorithm, or divide and conquer for many eigenvectors.
import { divideAndConquer } from './divide-and-conquer.js';
import { copyFromStrips, diagonalise, sortAscending } from './implicit-ql.js';
import { F, I, larger } from './memory.js';
import { resetScratch, takeInts, takeReals } from './scratch.js';
import { applyReflectors, formBasis, tridiagonalise } from './tridiagonal.js';
import type { f64, i32 } from './types.js';
import { clear, copy, dot, largest, scale } from './vectors.js';

/** From this order on, divide and conquer finds the eigenvectors sooner. */
const DIVIDED_ORDER = 72;

/**
 * The eigenvalues of the matrix whose lower triangle is at `a`, ascending. If `wantVectors` is 1 the eigenvectors
 * replace it. Returns 0 if it is not finite.
 */
export function eigen(n: i32, a: i32, values: i32, wantVectors: i32, scratch: i32): i32 {
  let size: f64 = 1e-300;
  for (let j = 0; j < n; j++) size = larger(size, largest(n - j, a + j + j * n));
  for (let j = 0; j < n; j++) {
    const column = a + j + j * n;
    scale(n - j, 1 / size, column, column);
    if (!(dot(n - j, column, column) < Infinity)) return 0;
  }
  resetScratch(scratch);
  const d = takeReals(n);
  const e = takeReals(n);
  const taus = takeReals(n);
  const order = takeInts(n);
  const z = wantVectors === 1 ? takeReals((n + 8) * n) : 0;
  const divided = wantVectors === 1 && n >= DIVIDED_ORDER;
  tridiagonalise(n, a, d, e, taus);
  if (divided) {
    clear(n * n, z);
    if (!divideAndConquer(n, d, e, z, n)) return 0;
    applyReflectors(n, a, taus, z);
  } else {
    if (z !== 0) formBasis(n, a, taus, z);
    if (!diagonalise(n, d, e, z)) return 0;
  }
  sortAscending(n, d, order);
  for (let j = 0; j < n; j++) {
    F[values + j] = size * F[d + I[order + j]];
    if (divided) copy(n, z + I[order + j] * n, a + j * n);
    else if (z !== 0) copyFromStrips(n, z, I[order + j], a + j * n);
  }
  return 1;
}
