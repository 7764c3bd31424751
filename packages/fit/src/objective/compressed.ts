// A fit's residuals in a form whose size does not grow with the rows. With J = QR, the n + 1 numbers (Qᵀe, ‖e − QQᵀe‖)
// and the matrix (R, 0) have the same cost, gradient and Gauss–Newton matrix as e and J.
import { same, zeros, type SumOfSquares } from '@alm/core';
import { SETTINGS } from '../settings.js';
import type { Objective, RowForm } from './objective.js';
import { columnLength } from './triangle.js';

/** What one pass over the rows finds. */
export interface Factored {
  readonly x: Float64Array;
  readonly cost: number;
  /** The triangular factor of [J e], with n + 1 rows and columns. */
  readonly triangle: Float64Array;
}

export function densePattern(count: number, size: number): ReturnType<SumOfSquares['pattern']> {
  const [rowStart, columns] = [new Int32Array(count + 1), new Int32Array(count * size)];
  for (let i = 0; i <= count; i++) rowStart[i] = i * size;
  for (let e = 0; e < columns.length; e++) columns[e] = e % size;
  return { rowStart, columns };
}

export class Compressed implements SumOfSquares {
  readonly count: number;
  private readonly dense: ReturnType<SumOfSquares['pattern']>;
  private readonly recent: Factored[] = [];

  constructor(
    readonly objective: Objective,
    private readonly form: RowForm = 'root',
  ) {
    this.count = objective.size + 1;
    this.dense = densePattern(this.count, objective.size);
  }

  /** The pass at `x`, which is not repeated for a recent point. */
  at(x: Float64Array): Factored {
    const { recent } = this;
    for (let k = recent.length - 1; k >= 0; k--) if (same(recent[k].x, x)) return recent[k];
    const triangle = zeros(this.count ** 2);
    const cost = this.objective.triangle(x, triangle, this.form);
    const copy = zeros(x.length);
    copy.set(x);
    if (recent.push({ x: copy, cost, triangle }) > SETTINGS.rememberedPoints) recent.shift();
    return recent[recent.length - 1];
  }

  pattern(): ReturnType<SumOfSquares['pattern']> {
    return this.dense;
  }

  evaluate(x: Float64Array, residuals: Float64Array): void {
    const { cost, triangle } = this.at(x);
    if (Number.isFinite(triangle[triangle.length - 1])) this.writeMixed(triangle, x.length, residuals, 0, 1);
    // The values may be finite where a slope is not.
    else residuals.fill(Math.sqrt(cost / this.count));
  }

  differentiate(x: Float64Array, values: Float64Array): void {
    const { triangle } = this.at(x);
    for (let j = 0; j < x.length; j++) this.writeMixed(triangle, j, values, j, x.length);
  }

  /** Column j of JᵀJ or, for j = n, Jᵀe, times column k of the same. */
  product(x: Float64Array, j: number, k: number): number {
    const { triangle } = this.at(x);
    let sum = 0;
    for (let i = 0; i <= j && i <= k; i++) sum += triangle[i * this.count + j] * triangle[i * this.count + k];
    return sum;
  }

  /** The share of the residuals' length that a Gauss–Newton step could remove: the relative offset of Bates and Watts. */
  relativeOffset(x: Float64Array): number {
    const { cost, triangle } = this.at(x);
    let sum = 0;
    for (let i = 0; i < x.length; i++) sum += triangle[i * this.count + x.length] ** 2;
    return sum === 0 ? 0 : Math.sqrt(sum / cost);
  }

  /** The sine of the least angle between a free parameter's slopes and those of the parameters before it. */
  independence(x: Float64Array): number {
    const { triangle } = this.at(x);
    const { lower, upper } = this.objective.box;
    let least = 1;
    for (let j = 0; j < x.length; j++) {
      if (lower[j] === upper[j]) continue;
      least = Math.min(least, triangle[j * (this.count + 1)] / columnLength(triangle, this.count, j) || 0);
    }
    return least;
  }

  /**
   * Writes a column of the triangle, reflected so that the last row is spread evenly over all. The solver estimates
   * rounding errors row by row, from residual times slope. It would find too little if, as in the triangle, the one row
   * with a large residual had no slopes.
   */
  private writeMixed(triangle: Float64Array, j: number, out: Float64Array, first: number, stride: number): void {
    const { count } = this;
    const last = count - 1;
    // The reflection along v = (s, …, s, 1 + s), for which vᵀv = 2(1 + s).
    const s = 1 / Math.sqrt(count);
    let along = triangle[last * count + j];
    for (let i = 0; i <= j; i++) along += s * triangle[i * count + j];
    for (let i = 0; i < last; i++) out[first + i * stride] = triangle[i * count + j] - (s * along) / (1 + s);
    out[first + last * stride] = triangle[last * count + j] - along;
  }
}
