import type { ProblemMatrices } from '../contracts/problem.js';
import { invalid } from '../functions/read.js';
import { compressRows, noCurvature } from '../semidefinite/triplets.js';
import type { Triplets } from './read-matrix.js';

/** Mirror images in P may differ by this share of the largest entries in their rows, as after inverting a matrix. */
const ASYMMETRY = 1e-8;

/** The lower triangle of a symmetric matrix that is given whole or, if `triangular`, by either triangle. */
export function lowerTriangle(given: Triplets, size: number, triangular: boolean): ProblemMatrices['p'] {
  const { rows, columns, values } = given;
  if (values.every((value) => value === 0)) return noCurvature();
  const hasBelow = values.some((value, k) => value !== 0 && rows[k] > columns[k]);
  const hasAbove = values.some((value, k) => value !== 0 && rows[k] < columns[k]);
  if (triangular && hasBelow && hasAbove) {
    throw invalid('P', "has entries on both sides of its diagonal, though 'triangular' is true");
  }
  const larger = rows.map((i, k) => Math.max(i, columns[k]));
  const smaller = rows.map((i, k) => Math.min(i, columns[k]));
  const weighted = (below: number, diagonal: number, above: number): ProblemMatrices['p'] => {
    const weight = (k: number): number => (rows[k] > columns[k] ? below : rows[k] < columns[k] ? above : diagonal);
    const terms = values.map((value, k) => weight(k) * value);
    const sums = compressRows(size, size, larger, smaller, terms);
    const rowOf = new Int32Array(sums.columns.length);
    for (let i = 0; i < size; i++) rowOf.fill(i, sums.rowStart[i], sums.rowStart[i + 1]);
    return { rows: rowOf, columns: sums.columns, values: sums.values };
  };
  if (triangular) return weighted(1, 1, 1);
  checkSymmetric(given, weighted(1, 0, -1), size, hasBelow !== hasAbove);
  return weighted(0.5, 1, 0.5);
}

/** `skew` is the lower triangle of P − Pᵀ. */
function checkSymmetric({ rows, columns, values }: Triplets, skew: Triplets, size: number, isTriangle: boolean): void {
  const largest = new Float64Array(size);
  values.forEach((value, k) => (largest[rows[k]] = Math.max(largest[rows[k]], Math.abs(value))));
  const bad = skew.values.findIndex(
    (difference, k) => Math.abs(difference) > ASYMMETRY * Math.sqrt(largest[skew.rows[k]] * largest[skew.columns[k]]),
  );
  if (bad < 0) return;
  if (isTriangle) {
    throw invalid('P', "holds only one triangle: give the whole symmetric matrix, or set 'triangular' to true");
  }
  const entry = (i: number, j: number): string =>
    `P[${i}][${j}] is ${values.reduce((sum, value, k) => (rows[k] === i && columns[k] === j ? sum + value : sum), 0)}`;
  const [i, j] = [skew.rows[bad], skew.columns[bad]];
  throw invalid('P', `must be symmetric, but ${entry(i, j)} and ${entry(j, i)}`);
}
