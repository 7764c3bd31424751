import { dot } from '@alm/core';
import { SETTINGS } from './settings.js';

/** A singular value with its right singular vector. */
export interface SingularPair {
  readonly value: number;
  readonly vector: Float64Array;
}

/**
 * The singular values of the matrix with these rows, by one-sided Jacobi rotations. Unlike the eigenvalues of AᵀA, they
 * are accurate down to the rounding errors of A.
 */
export function singularPairs(rows: readonly Float64Array[], width: number, check: () => void): SingularPair[] {
  const columns = Array.from({ length: width }, (_, j) => Float64Array.from(rows, (row) => row[j]));
  const vectors = columns.map((_, j) => new Float64Array(width).fill(1, j, j + 1));
  for (let sweep = 0, rotated = true; rotated && sweep < SETTINGS.sweeps; sweep++) {
    rotated = false;
    for (let p = 0; p < width; p++) {
      check();
      for (let q = p + 1; q < width; q++) {
        const [a, b, c] = [dot(columns[p], columns[p]), dot(columns[q], columns[q]), dot(columns[p], columns[q])];
        const negligible = Math.min(a, b) < Number.EPSILON ** 4;
        if (negligible || !(Math.abs(c) > SETTINGS.orthogonality * Math.sqrt(a * b))) continue;
        // tan of the smaller angle that makes the two columns orthogonal.
        const ratio = (b - a) / (2 * c);
        const tan = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(1, ratio));
        rotate(columns[p], columns[q], tan);
        rotate(vectors[p], vectors[q], tan);
        rotated = true;
      }
    }
  }
  return columns.map((column, j) => ({ value: Math.sqrt(dot(column, column)), vector: vectors[j] }));
}

function rotate(u: Float64Array, v: Float64Array, tan: number): void {
  const cos = 1 / Math.hypot(1, tan);
  for (let i = 0; i < u.length; i++) {
    const left = u[i];
    u[i] = cos * (left - tan * v[i]);
    v[i] = cos * (tan * left + v[i]);
  }
}
