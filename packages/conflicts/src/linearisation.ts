import type { Limits } from './limits.js';
import { effort } from './settings.js';

/** A matrix by compressed rows. */
export interface Rows {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** The derivatives at one point. A row that is `linear` is its constant plus its slopes times x, everywhere. */
export interface Linearisation extends Rows {
  readonly gradient: Float64Array;
  readonly linear: Uint8Array;
  readonly constants: Float64Array;
}

/** Nothing, if the problem has no Jacobian or it may be dear. */
export function linearise(limits: Limits, x: Float64Array, formulas: boolean): Linearisation | undefined {
  const { problem, rows, variables } = limits;
  const linear = problem.degree?.().rows.map((degree) => Number(degree <= 1)) ?? new Uint8Array(rows);
  const dear = variables * Math.max(rows, problem.approximate ? variables : 0) > effort.denseJacobian;
  if (!problem.jacobian || (dear && !formulas && (problem.approximate || linear.includes(0)))) return undefined;
  const jacobian = problem.jacobian();
  const { rowStart, columns } = jacobian;
  const [gradient, values] = [new Float64Array(variables), new Float64Array(columns.length)];
  jacobian.evaluate(x, gradient, values);

  // A constant keeps the most digits if it is read near 0.
  const constants = new Float64Array(rows);
  const origin = limits.set ? x : limits.clamped(new Float64Array(variables));
  if (linear.includes(1)) problem.evaluate(origin, constants);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; linear[i] && k < rowStart[i + 1]; k++) constants[i] -= values[k] * origin[columns[k]];
    if (!Number.isFinite(constants[i])) linear[i] = 0;
  }
  return { rowStart, columns, values, gradient, linear, constants };
}

/** Jᵀy, and the sum of the sizes of the terms of each entry. */
export function combine({ rowStart, columns, values }: Rows, y: Float64Array, width: number): Float64Array[] {
  const [sums, sizes] = [new Float64Array(width), new Float64Array(width)];
  for (let i = 0; i < y.length; i++) {
    for (let k = rowStart[i]; y[i] !== 0 && k < rowStart[i + 1]; k++) {
      sums[columns[k]] += y[i] * values[k];
      sizes[columns[k]] += Math.abs(y[i] * values[k]);
    }
  }
  return [sums, sizes];
}
