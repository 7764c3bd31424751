import type { Box, Lagrangian, ProblemMatrices, StandardForm } from '@alm/core';
import { quasiDefiniteSolver } from '@alm/linalg';
import { settings } from './settings.js';

/** min ½xᵀPx + qᵀx + constant over a box, with G(x) = Ax + b. Most rows of a large matrix are constant. */
export interface Program extends ProblemMatrices {
  readonly box: Box;
  /** The rows of G that have entries, ascending. `a` has these rows only, and `b` has all. */
  readonly varying: Int32Array;
}

/** Reads the data from the values and derivatives at the origin. */
export function readProgram({ problem }: Lagrangian): Program {
  const origin = new Float64Array(problem.size);
  const b = new Float64Array(problem.rows);
  const constant = problem.evaluate(origin, b);
  const jacobian = problem.jacobian();
  const q = new Float64Array(problem.size);
  const values = new Float64Array(jacobian.columns.length);
  jacobian.evaluate(origin, q, values);
  const varying: number[] = [];
  const rowStart = [0];
  for (let i = 0; i < problem.rows; i++) {
    if (jacobian.rowStart[i] === jacobian.rowStart[i + 1]) continue;
    varying.push(i);
    rowStart.push(jacobian.rowStart[i + 1]);
  }
  const p = readQuadratic(problem);
  const a = { rowStart: Int32Array.from(rowStart), columns: jacobian.columns, values };
  return { p, q, constant, a, b, box: problem.set.box as Box, varying: Int32Array.from(varying) };
}

export function readQuadratic(problem: StandardForm): Program['p'] {
  const hessian = problem.degree().objective === 2 ? problem.hessian() : undefined;
  const { rows, columns } = hessian ?? { rows: new Int32Array(0), columns: new Int32Array(0) };
  const values = new Float64Array(rows.length);
  hessian?.evaluate(new Float64Array(problem.size), 1, new Float64Array(problem.rows), values);
  return { rows, columns, values };
}

/** Whether P is positive semidefinite, but for rounding. */
export function isConvex({ rows, columns, values }: Program['p'], size: number): boolean {
  if (values.every((value, k) => value === 0 || (value > 0 && rows[k] === columns[k]))) return true;
  const shift = new Float64Array(size).fill(settings.convexity.leastShift);
  values.forEach((value, k) => {
    if (rows[k] === columns[k]) shift[rows[k]] += settings.convexity.shift * Math.abs(value);
  });
  const solver = quasiDefiniteSolver({ size, rows, columns, signs: new Int8Array(size).fill(1) }, 1);
  try {
    return solver.isDefinite(values, shift);
  } finally {
    solver.dispose();
  }
}

/** out ← Av, over the varying rows. */
export function timesA({ a: { rowStart, columns, values } }: Program, v: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) {
    let sum = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) sum += values[k] * v[columns[k]];
    out[i] = sum;
  }
}

/** out ← out + α·Aᵀw, for w over the varying rows. */
export function addTransposed({ a }: Program, alpha: number, w: Float64Array, out: Float64Array): void {
  const { rowStart, columns, values } = a;
  for (let i = 0; i < w.length; i++) {
    const weight = alpha * w[i];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) out[columns[k]] += weight * values[k];
  }
}

/** out ← Pv. */
export function timesP({ p: { rows, columns, values } }: Program, v: Float64Array, out: Float64Array): void {
  out.fill(0);
  for (let k = 0; k < values.length; k++) {
    out[rows[k]] += values[k] * v[columns[k]];
    if (rows[k] !== columns[k]) out[columns[k]] += values[k] * v[rows[k]];
  }
}
