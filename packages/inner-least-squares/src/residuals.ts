import { dot, vectors, zeros, type Box, type Lagrangian, type StandardForm, type SumOfSquares } from '@alm/core';
import { SETTINGS } from './settings.js';

/** A point with its rows and, once it has been differentiated, all that follows from their Jacobian J. */
export interface Point {
  readonly x: Float64Array;
  /** The rows z, and the residuals R, which are the rows' distances from their intervals. */
  readonly rows: Float64Array;
  readonly residuals: Float64Array;
  /** ‖R‖², or +∞ where something is not finite. */
  cost: number;
  readonly jacobian: Float64Array;
  /** JᵀR, which is ½∇ℒ. */
  readonly gradient: Float64Array;
  /** The length of each column of J. */
  readonly norms: Float64Array;
  /** A bound on the rounding error of `cost`. */
  noise: number;
  /** Tells this Jacobian from every other that has been computed. */
  revision: number;
}

/**
 * ℒ as ‖R‖² plus a constant. The objective's residuals are the first rows. For hpr, Φ = Σ ½cwᵢ·dist(yᵢ + λᵢ/c, Kᵢ)² plus
 * a constant, so each constraint adds the row zᵢ = √(½cwᵢ)·(yᵢ + λᵢ/c), of which only the part outside Kᵢ counts.
 */
export class Residuals {
  readonly problem: StandardForm;
  readonly box: Box;
  readonly size: number;
  /** The number of all rows, and of those that are the objective's. */
  readonly count: number;
  readonly objectiveCount: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  /** The interval of each row, whose ends are 0 or infinite. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** For each constraint: √(½cw), and λ/c. */
  private readonly factors: Float64Array;
  private readonly shifts: Float64Array;
  private readonly y: Float64Array;
  private readonly unusedGradient: Float64Array;
  private revisions = 0;

  constructor(
    private readonly lagrangian: Lagrangian,
    private readonly squares: SumOfSquares,
  ) {
    const problem = (this.problem = lagrangian.problem);
    this.box = problem.set.box as Box;
    this.size = problem.size;
    this.rowStart = squares.pattern().rowStart;
    this.columns = squares.pattern().columns;
    const first = (this.objectiveCount = this.rowStart.length - 1);
    this.count = first + problem.rows;
    [this.lower, this.upper] = vectors(2, this.count);
    [this.factors, this.shifts, this.y] = vectors(3, problem.rows);
    this.unusedGradient = zeros(problem.size);
    if (problem.rows === 0) return;
    const { rowStart, columns } = problem.jacobian();
    const offset = this.columns.length;
    this.rowStart = concat(
      this.rowStart.subarray(0, first),
      rowStart.map((start) => start + offset),
    );
    this.columns = concat(this.columns, columns);
    for (const { cone, start, end } of lagrangian.terms) {
      this.lower.fill(cone.interval?.[0] ?? 0, first + start, first + end);
      this.upper.fill(cone.interval?.[1] ?? 0, first + start, first + end);
    }
  }

  newPoint(): Point {
    const [x, gradient, norms] = vectors(3, this.size);
    const [rows, residuals] = vectors(2, this.count);
    const jacobian = zeros(this.columns.length);
    return { x, rows, residuals, cost: Infinity, jacobian, gradient, norms, noise: 0, revision: 0 };
  }

  setSubproblem(lambda: Float64Array, c: number): void {
    for (const { cone, start, end } of this.lagrangian.terms) {
      for (let i = start; i < end; i++) {
        this.factors[i] = Math.sqrt(0.5 * c * (cone.weights?.[i - start] ?? 1));
        this.shifts[i] = lambda[i] / c;
      }
    }
  }

  /** The residual of row i if that has the value z. */
  excess(i: number, z: number): number {
    return z >= this.lower[i] && z <= this.upper[i] ? 0 : z;
  }

  /** Whether row i has curvature at the value z. */
  isActive(i: number, z: number): boolean {
    return z < this.lower[i] || z > this.upper[i] || this.lower[i] === this.upper[i];
  }

  /** Evaluates `out` at the point of the box nearest to x + t·step. */
  move(x: Float64Array, t: number, step: Float64Array, out: Point): void {
    const { lower, upper } = this.box;
    for (let j = 0; j < x.length; j++) {
      const change = t * step[j];
      // x + (bound − x) may round to just inside the bound.
      if (change <= lower[j] - x[j]) out.x[j] = lower[j];
      else out.x[j] = change >= upper[j] - x[j] ? upper[j] : Math.min(upper[j], Math.max(lower[j], x[j] + change));
    }
    this.evaluate(out);
  }

  evaluate(point: Point): void {
    const { objectiveCount: first, y } = this;
    const { x, rows, residuals } = point;
    this.squares.evaluate(x, y.length ? rows.subarray(0, first) : rows);
    if (y.length) this.problem.evaluate(x, y);
    for (let i = 0; i < y.length; i++) rows[first + i] = this.factors[i] * (y[i] + this.shifts[i]);
    for (let i = 0; i < rows.length; i++) residuals[i] = Number.isFinite(rows[i]) ? this.excess(i, rows[i]) : Infinity;
    point.cost = dot(residuals, residuals);
  }

  /** Completes a point that has been evaluated, and returns whether its Jacobian is finite. */
  differentiate(point: Point): boolean {
    const { rowStart, columns, objectiveCount: first, box } = this;
    const { x, rows, residuals, jacobian, gradient, norms } = point;
    this.squares.differentiate(x, jacobian.subarray(0, rowStart[first]));
    if (this.y.length) this.problem.jacobian().evaluate(x, this.unusedGradient, jacobian.subarray(rowStart[first]));
    gradient.fill(0);
    norms.fill(0);
    point.noise = 0;
    point.revision = ++this.revisions;
    for (let i = 0; i < rows.length; i++) {
      const factor = i < first ? 1 : this.factors[i - first];
      const active = this.isActive(i, rows[i]);
      let terms = Math.abs(rows[i]);
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
        const j = columns[e];
        // A fixed variable may sit where its slope is infinite.
        const entry = (jacobian[e] = box.lower[j] < box.upper[j] ? factor * jacobian[e] : 0);
        gradient[j] += entry * residuals[i];
        if (active) norms[j] += entry * entry;
        terms += Math.abs(entry * x[j]);
      }
      const error = SETTINGS.rounding * terms;
      if (active) point.noise += error * (2 * Math.abs(residuals[i]) + error);
    }
    let sum = 0;
    for (let j = 0; j < norms.length; j++) sum += (norms[j] = Math.sqrt(norms[j])) + 0 * gradient[j];
    return Number.isFinite(sum);
  }

  /** ℒ(from) − ℒ(to), row by row, so that rows which do not change add no rounding error. */
  decrease({ residuals: from }: Point, { residuals: to }: Point): number {
    let sum = 0;
    for (let i = 0; i < from.length; i++) sum += (from[i] - to[i]) * (from[i] + to[i]);
    return sum;
  }

  /** The largest entry of the projected gradient of ℒ. */
  stationarity({ x, gradient }: Point): number {
    const { lower, upper } = this.box;
    let most = 0;
    for (let j = 0; j < x.length; j++) {
      most = Math.max(most, Math.min(2 * Math.abs(gradient[j]), gradient[j] > 0 ? x[j] - lower[j] : upper[j] - x[j]));
    }
    return most;
  }

  /** The squared change of the constraints' residuals that the next first-order update of λ stands for. */
  violation({ residuals }: Point): number {
    let sum = 0;
    for (let i = 0; i < this.y.length; i++) {
      sum += (residuals[this.objectiveCount + i] - this.factors[i] * this.shifts[i]) ** 2;
    }
    return sum;
  }

  /** ∇ᵧΦ. The array is reused. */
  multipliers({ residuals }: Point): Float64Array {
    const { y } = this;
    for (let i = 0; i < y.length; i++) y[i] = 2 * this.factors[i] * residuals[this.objectiveCount + i];
    return y;
  }

  /** Writes J·v for the first `count` rows. */
  multiply({ jacobian }: Point, v: Float64Array, out: Float64Array, count = this.count): void {
    const { rowStart, columns } = this;
    for (let i = 0; i < count; i++) {
      let sum = 0;
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) sum += jacobian[e] * v[columns[e]];
      out[i] = sum;
    }
  }

  /** Adds factor·Jᵀw over the rows from `begin` up to `end`. */
  addTransposed(
    { jacobian }: Point,
    factor: number,
    w: Float64Array,
    out: Float64Array,
    begin = 0,
    end = this.count,
  ): void {
    const { rowStart, columns } = this;
    for (let i = begin; i < end; i++) {
      const weight = factor * w[i];
      if (weight !== 0) for (let e = rowStart[i]; e < rowStart[i + 1]; e++) out[columns[e]] += weight * jacobian[e];
    }
  }
}

function concat(head: Int32Array, tail: Int32Array): Int32Array {
  const whole = new Int32Array(head.length + tail.length);
  whole.set(head);
  whole.set(tail, head.length);
  return whole;
}
