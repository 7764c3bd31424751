import { symmetricSolver } from '@alm/linalg';
import { settings } from './settings.js';

/** The lower triangle of a symmetric matrix P. Entries at the same place add up. */
export interface Quadratic {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Whether P is positive semidefinite, by the inertia of its factorisation. */
export function isConvex({ rows, columns, values }: Quadratic, size: number): boolean {
  if (values.every((value, k) => rows[k] === columns[k] && value >= 0)) return true;
  const solver = symmetricSolver({ size, rows, columns, signs: new Int8Array(size).fill(1) });
  const negatives = solver.factor(
    values.map((v, k) => (rows[k] === columns[k] ? v + settings.limits.convexityShift * Math.abs(v) : v)),
  );
  solver.dispose();
  return negatives === 0;
}
