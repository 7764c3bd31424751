import { zeros } from '@alm/core';
import type { Plan } from './plan.js';
import type { Point } from './point.js';
import type { Program } from './program.js';

/** The entries of the matrix variables. Each has a row aᵢ·xⱼ of its own, and the equation of xⱼ gives Δz on that row. */
export class MatrixVariables {
  readonly rows: Int32Array;
  private readonly variables: Int32Array;
  private readonly coefficients: Float64Array;

  constructor({ a }: Program, { matrixVariables }: Plan) {
    const rows: number[] = [];
    for (const { start, end } of matrixVariables) for (let i = start; i < end; i++) rows.push(i);
    this.rows = new Int32Array(rows);
    this.variables = this.rows.map((i) => a.index[a.start[i]]);
    this.coefficients = zeros(rows.length).map((_, e) => a.values[a.start[rows[e]]]);
  }

  /** Writes the Δz on these rows for which AᵀΔz = α·sums. */
  balance(alpha: number, sums: Float64Array, z: Float64Array): void {
    const { rows, variables, coefficients } = this;
    for (let e = 0; e < rows.length; e++) z[rows[e]] = (alpha * sums[variables[e]]) / coefficients[e];
  }

  /** Takes Δz from `z`, and finds the Δx with AΔx = α·v − δΔz, which it also writes in place of Δs. */
  place(z: Float64Array, alpha: number, v: Float64Array, delta: Float64Array, step: Point): void {
    const { rows, variables, coefficients } = this;
    for (let e = 0; e < rows.length; e++) {
      const i = rows[e];
      step.z[i] = z[i];
      step.s[i] = alpha * v[i] - delta[i] * z[i];
      step.x[variables[e]] = step.s[i] / coefficients[e];
    }
  }
}
