import { zeros } from '@alm/core';
import { quasiDefiniteSolver } from '@alm/linalg';
import { settings } from '../settings.js';
import type { Program } from './program.js';

/** Whether P is positive semidefinite: by a dominant diagonal, or else by Cholesky's method. */
export function hasConvexObjective({ n, diagonal, offDiagonal, linear }: Program): boolean {
  if (linear) return true;
  const { rows, columns, values } = offDiagonal;
  const sums = zeros(n);
  for (let k = 0; k < values.length; k++) {
    sums[rows[k]] += Math.abs(values[k]);
    sums[columns[k]] += Math.abs(values[k]);
  }
  let dominant = true;
  const shift = zeros(n);
  for (let j = 0; j < n; j++) {
    if (!(diagonal[j] > 0 || (diagonal[j] === 0 && sums[j] === 0))) return false;
    shift[j] = diagonal[j] * (1 + settings.limits.convexityShift) || 1;
    dominant &&= shift[j] >= sums[j];
  }
  if (dominant) return true;
  const solver = quasiDefiniteSolver({ size: n, rows, columns, signs: new Int8Array(n).fill(1) }, 1);
  try {
    return solver.isDefinite(values, shift);
  } finally {
    solver.dispose();
  }
}
