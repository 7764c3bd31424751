import { zeros } from '@alm/core';
import { multiplyByP, type Program } from './program.js';
import { settings } from './settings.js';

/** What counts as 1 in the errors, in the equilibrated program's terms. */
export interface Units {
  /** For each entry of v = (x, Ax). */
  readonly values: Float64Array;
  /** For each entry of the Lagrangian's gradient. */
  readonly slopes: Float64Array;
  readonly objective: number;
}

/**
 * An interior point with its residuals. With δ = 1/c, and the centres taken from λ, the subproblem's conditions are
 *
 *     Px + q + Aᵀy − Σ sign·z = 0       over the bounds on x; for a row with sides, y = −Σ sign·z
 *     Ax − b − δ(y − centre) = 0        on the equalities
 *     sign·(v − bound) + δ(z − centre) = s,   s·z = 0      on the sides, with δ = 0 for the bounds on x.
 */
export class Iterate {
  /** x, followed by y. */
  readonly xy: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
  readonly equalityDelta: Float64Array;
  readonly equalityCentre: Float64Array;
  readonly sideDelta: Float64Array;
  readonly sideCentre: Float64Array;
  /** x, followed by Ax. */
  readonly v: Float64Array;
  /** The Lagrangian's gradient, followed by the residuals of the equalities, and zeros. */
  readonly residual: Float64Array;
  readonly sideResidual: Float64Array;
  /** What turns each entry of `residual`, or a row's violation, into an error. */
  readonly weights: Float64Array;
  /** Px. */
  readonly curvature: Float64Array;
  /** The errors, each to be compared with the run's tolerance. */
  primal = Infinity;
  dual = Infinity;
  gap = Infinity;
  /** About Σ s·z, and its mean. */
  absoluteGap = NaN;
  mu = NaN;
  objective = NaN;
  dualObjective = NaN;
  /** The root mean squares of x and of y, and the least that they count as. */
  primalSize = NaN;
  dualSize = NaN;
  leastPrimalSize = 1;
  leastDualSize = 1;

  constructor(
    readonly program: Program,
    readonly units: Units,
    readonly tolerance: number,
  ) {
    const size = program.n + program.m;
    const sides = program.at.length;
    this.xy = zeros(size);
    this.s = zeros(sides);
    this.z = zeros(sides);
    this.equalityDelta = zeros(program.b.length);
    this.equalityCentre = zeros(program.b.length);
    this.sideDelta = zeros(sides);
    this.sideCentre = zeros(sides);
    this.v = zeros(size);
    this.residual = zeros(size);
    this.sideResidual = zeros(sides);
    this.weights = zeros(size);
    this.curvature = zeros(program.n);
  }

  get error(): number {
    return Math.max(this.primal, this.dual, this.gap);
  }

  /** The size of the multipliers over that of x, which is what z/s is on a side that neither holds nor is idle. */
  get ratio(): number {
    return (this.dualSize + this.leastDualSize) / (this.primalSize + this.leastPrimalSize);
  }

  save(to: Float64Array): void {
    const { xy, s, z } = this;
    to.set(xy);
    to.set(s, xy.length);
    to.set(z, xy.length + s.length);
  }

  restore(from: Float64Array): void {
    const { xy, s, z } = this;
    xy.set(from.subarray(0, xy.length));
    s.set(from.subarray(xy.length, xy.length + s.length));
    z.set(from.subarray(xy.length + s.length));
    this.measure();
  }

  /** Works out the residuals and the errors, after the point has moved. */
  measure(): void {
    this.measureObjective();
    this.gatherSides();
    this.measureRows();
    this.measureGradient();
    this.measureSides();
    if (!Number.isFinite(this.dualObjective)) this.gap = Infinity;
  }

  /** Begins the gradient with Px + q, and `weights` with the size of those terms. */
  private measureObjective(): void {
    const { xy, v, curvature, residual, weights, program } = this;
    const { n, q } = program;
    if (!program.linear) multiplyByP(program, xy, curvature);
    let objective = program.constant;
    for (let j = 0; j < n; j++) {
      const slope = q[j] + curvature[j];
      objective += (q[j] + 0.5 * curvature[j]) * (v[j] = xy[j]);
      residual[j] = slope;
      weights[j] = Math.abs(slope);
    }
    this.objective = objective;
  }

  private gatherSides(): void {
    const { xy, z, residual } = this;
    const { n, b, at, sign, boxSides } = this.program;
    for (let k = 0; k < boxSides; k++) residual[at[k]] -= sign[k] * z[k];
    for (let i = n + b.length; i < xy.length; i++) xy[i] = 0;
    for (let k = boxSides; k < at.length; k++) xy[at[k]] -= sign[k] * z[k];
  }

  /** One pass over A gives Ax and Aᵀy. */
  private measureRows(): void {
    const { xy, v, residual, weights, equalityDelta, equalityCentre } = this;
    const { n, m, a, b } = this.program;
    const { start, index, values } = a;
    const units = this.units.values;
    const rounding = settings.errors.rounding / this.tolerance;
    const share = settings.errors.primal;
    let primal = 0;
    let correction = 0;
    for (let i = 0, k = 0; i < m; i++) {
      const y = xy[n + i];
      let sum = 0;
      let terms = 0;
      for (const end = start[i + 1]; k < end; k++) {
        const j = index[k];
        const term = values[k] * xy[j];
        const force = values[k] * y;
        sum += term;
        terms += Math.abs(term);
        residual[j] += force;
        weights[j] += Math.abs(force);
      }
      v[n + i] = sum;
      const weight = (weights[n + i] = 1 / (share * units[n + i] + rounding * terms));
      if (i >= b.length) continue;
      const left = (residual[n + i] = sum - b[i] - equalityDelta[i] * (y - equalityCentre[i]));
      if (Math.abs(left) * weight > primal) primal = Math.abs(left) * weight;
      correction += y * (sum - b[i]);
    }
    this.primal = primal;
    this.dualObjective = this.objective + correction;
  }

  private measureGradient(): void {
    const { xy, residual, weights } = this;
    const { n } = this.program;
    const { slopes } = this.units;
    const share = settings.errors.dual;
    let dual = 0;
    let correction = 0;
    let primalSquares = 0;
    let dualSquares = 0;
    for (let j = 0; j < n; j++) {
      const weight = (weights[j] = 1 / (share * (slopes[j] + weights[j])));
      if (Math.abs(residual[j]) * weight > dual) dual = Math.abs(residual[j]) * weight;
      correction += xy[j] * residual[j];
      primalSquares += xy[j] * xy[j];
    }
    for (let i = n; i < xy.length; i++) dualSquares += xy[i] * xy[i];
    this.dual = dual;
    this.dualObjective -= correction;
    this.primalSize = Math.sqrt(primalSquares / n);
    this.dualSize = Math.sqrt(dualSquares / (xy.length - n || 1));
  }

  private measureSides(): void {
    const { v, s, z, sideResidual, sideDelta, sideCentre, weights, units } = this;
    const { at, sign, bound, boxSides } = this.program;
    const { values } = units;
    const rounding = settings.errors.rounding / this.tolerance;
    const share = settings.errors.primal;
    let { primal } = this;
    let product = 0;
    let loss = 0;
    let correction = 0;
    for (let k = 0; k < at.length; k++) {
      const i = at[k];
      const room = sign[k] * (v[i] - bound[k]);
      const left = (sideResidual[k] = room + sideDelta[k] * (z[k] - sideCentre[k]) - s[k]);
      // A residual that is smaller than the slack leaves the side met.
      if (-left > s[k]) {
        const error =
          (-left - s[k]) * (k < boxSides ? 1 / (share * values[i] + rounding * Math.abs(v[i])) : weights[i]);
        if (error > primal) primal = error;
      }
      product += s[k] * z[k];
      correction += room * z[k];
      loss += Math.abs(s[k] + left) * z[k];
    }
    this.primal = primal;
    this.mu = product / (at.length || 1);
    this.dualObjective -= correction;
    this.absoluteGap = Math.max(product, loss);
    this.gap = this.absoluteGap / (settings.errors.gap * Math.max(units.objective, Math.abs(this.objective)));
  }
}
