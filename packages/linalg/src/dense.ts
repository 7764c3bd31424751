// Matrices are column-major. An array may be longer than its matrix; the rest is neither read nor written.
import { checkMatrix } from './checks.js';
import {
  choleskyDirectly,
  multiplyDirectly,
  rankUpdateDirectly,
  substituteBackwards,
  substituteForwards,
} from './direct.js';
import { sharedHeap, wholeLines } from './heap.js';

/** Up to this many multiplications, copying to the kernels costs more than they save. */
const DIRECT_WORK = 125;
/** The same for the order of a Cholesky factorisation, which has less work for each number copied. */
const DIRECT_ORDER = 12;
/** With this few columns each number is used too seldom to repay its copy, at any order. */
const DIRECT_COLUMNS = 2;

/**
 * out ← op(a)·op(b), where op(a) is m × k and op(b) is k × n. `out` must be neither `a` nor `b`.
 * Matrices are stored column by column.
 */
export function multiply(
  m: number,
  n: number,
  k: number,
  a: Float64Array,
  b: Float64Array,
  out: Float64Array,
  transposeA = false,
  transposeB = false,
): void {
  checkMatrix('a', a, m, k);
  checkMatrix('b', b, k, n);
  checkMatrix('out', out, m, n);
  const aDown = transposeA ? k : 1;
  const aAcross = transposeA ? 1 : m;
  const bDown = transposeB ? n : 1;
  const bAcross = transposeB ? 1 : k;
  if (m * n * k <= DIRECT_WORK || (m === 1 && n === 1)) {
    multiplyDirectly(m, n, k, a, aDown, aAcross, b, bDown, bAcross, out);
    return;
  }
  const heap = sharedHeap();
  const left = heap.scratch(wholeLines(m * k) + wholeLines(k * n) + m * n);
  const right = left + wholeLines(m * k);
  const product = right + wholeLines(k * n);
  heap.write(left, a, m * k);
  heap.write(right, b, k * n);
  heap.kernels.clear(m * n, product);
  heap.kernels.addProduct(m, n, k, 1, left, aDown, aAcross, right, bDown, bAcross, product, m, 0);
  heap.read(product, out, m * n);
}

/**
 * out ← β·out + α·a·aᵀ for `a` of n × k, or β·out + α·aᵀ·a for `a` of k × n if `transpose`.
 * Reads the lower triangle of `out`, unless β is 0, and fills both.
 * Matrices are stored column by column.
 */
export function rankUpdate(
  n: number,
  k: number,
  alpha: number,
  a: Float64Array,
  beta: number,
  out: Float64Array,
  transpose = false,
): void {
  checkMatrix('a', a, n, k);
  checkMatrix('out', out, n, n);
  const down = transpose ? k : 1;
  const across = transpose ? 1 : n;
  if (n * n * k <= 2 * DIRECT_WORK) {
    rankUpdateDirectly(n, k, alpha, a, down, across, beta, out);
    return;
  }
  const heap = sharedHeap();
  const { kernels } = heap;
  const factor = heap.scratch(wholeLines(n * k) + n * n);
  const sum = factor + wholeLines(n * k);
  heap.write(factor, a, n * k);
  if (beta === 0) kernels.clear(n * n, sum);
  else heap.write(sum, out, n * n);
  if (beta !== 0 && beta !== 1) kernels.scale(n * n, beta, sum, sum);
  kernels.addProduct(n, n, k, alpha, factor, down, across, factor, across, down, sum, n, 1);
  kernels.mirror(n, sum);
  heap.read(sum, out, n * n);
}

/**
 * Replaces `a`, of which the lower triangle is read, by the lower triangular L with LLᵀ = a.
 * Returns false, and leaves `a` unspecified, if it is not finite and positive definite.
 * Matrices are stored column by column.
 */
export function cholesky(n: number, a: Float64Array): boolean {
  checkMatrix('a', a, n, n);
  if (n <= DIRECT_ORDER) return choleskyDirectly(n, a);
  const heap = sharedHeap();
  const matrix = heap.scratch(n * n);
  heap.write(matrix, a, n * n);
  if (!heap.kernels.cholesky(n, matrix)) return false;
  heap.read(matrix, a, n * n);
  return true;
}

/**
 * b ← L⁻¹b, or L⁻ᵀb if `transpose`, where L is the lower triangle of `l` and `b` is n × `columns`.
 * Matrices are stored column by column.
 */
export function solveTriangular(n: number, columns: number, l: Float64Array, b: Float64Array, transpose = false): void {
  checkMatrix('l', l, n, n);
  checkMatrix('b', b, n, columns);
  if (columns <= DIRECT_COLUMNS || n * n * columns <= 4 * DIRECT_WORK) {
    for (let j = 0; j < columns; j++) {
      if (transpose) substituteBackwards(n, l, b, j * n);
      else substituteForwards(n, l, b, j * n);
    }
    return;
  }
  // The kernel works on bᵀ, so that its vectors run across the right-hand sides.
  const heap = sharedHeap();
  const { kernels } = heap;
  const triangle = heap.scratch(wholeLines(n * n) + 2 * wholeLines(n * columns));
  const plain = triangle + wholeLines(n * n);
  const turned = plain + wholeLines(n * columns);
  heap.write(triangle, l, n * n);
  heap.write(plain, b, n * columns);
  kernels.transpose(n, columns, plain, turned);
  if (transpose)
    kernels.divideByTriangle(columns, n, triangle + n * n - 1, -1, -n, turned + (n - 1) * columns, -columns);
  else kernels.divideByTriangle(columns, n, triangle, n, 1, turned, columns);
  kernels.transpose(columns, n, turned, plain);
  heap.read(plain, b, n * columns);
}

/**
 * The eigenvalues of the symmetric matrix whose lower triangle is in `a`, ascending, and orthonormal eigenvectors in
 * the columns of `vectors`. Leaving `vectors` out is much cheaper. A matrix that is not finite gives NaNs.
 * Matrices are stored column by column.
 */
export function symmetricEigen(n: number, a: Float64Array, values: Float64Array, vectors?: Float64Array): void {
  checkMatrix('a', a, n, n);
  checkMatrix('values', values, n, 1);
  if (vectors) checkMatrix('vectors', vectors, n, n);
  const heap = sharedHeap();
  const matrix = heap.scratch(wholeLines(n * n) + wholeLines(n));
  const spectrum = matrix + wholeLines(n * n);
  heap.write(matrix, a, n * n);
  if (heap.kernels.eigen(n, matrix, spectrum, vectors ? 1 : 0, spectrum + wholeLines(n))) {
    heap.read(spectrum, values, n);
    if (vectors) heap.read(matrix, vectors, n * n);
  } else {
    values.fill(NaN, 0, n);
    vectors?.fill(NaN, 0, n * n);
  }
}
