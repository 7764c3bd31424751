import { dot, zeros } from '@alm/core';
import { multiplyByP, type Program } from './program.js';
import {
  beginGradient,
  gatherSides,
  lossAtSides,
  measureEqualities,
  measureGradient,
  measureSides,
  multiplyByRows,
  sumOfSquares,
  type Point,
  type Units,
} from './residuals.js';
import { settings } from './settings.js';

/**
 * An interior point with its residuals. With δ = 1/c, and the centres taken from λ, the subproblem's conditions are
 *
 *     Px + q + Aᵀy − Σ sign·z = 0       over the bounds on x; for a row with sides, y = −Σ sign·z
 *     Ax − b − δ(y − centre) = 0        on the equalities
 *     sign·(v − bound) + δ(z − centre) = s,   s·z = 0      on the sides, with δ = 0 for the bounds on x.
 */
export class Iterate implements Point {
  readonly xy: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
  readonly equalityDelta: Float64Array;
  readonly equalityCentre: Float64Array;
  readonly sideDelta: Float64Array;
  readonly sideCentre: Float64Array;
  readonly v: Float64Array;
  readonly residual: Float64Array;
  readonly sideResidual: Float64Array;
  readonly weights: Float64Array;
  readonly curvature: Float64Array;
  // No number below begins as a whole one, since V8 would throw its compiled loops away when that changed.
  /** The errors, each to be compared with the run's tolerance. */
  primal = Infinity;
  dual = Infinity;
  gap = Infinity;
  /** About Σ s·z, and its mean. */
  absoluteGap = NaN;
  mu = NaN;
  objective = NaN;
  /** The root mean squares of x and of y, and the least that they count as. */
  primalSize = NaN;
  dualSize = NaN;
  leastPrimalSize: number = settings.start.leastSize;
  leastDualSize: number = settings.start.leastSize;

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
    const { xy, s, z, residual, curvature, program } = this;
    const { n, m } = program;
    if (!program.linear) multiplyByP(program, xy, curvature);
    this.objective = program.constant + beginGradient(this);
    xy.fill(0, n + program.b.length);
    gatherSides(program, z, 0, program.boxSides, residual);
    gatherSides(program, z, program.boxSides, z.length, xy);
    multiplyByRows(this);
    this.primal = Math.max(measureEqualities(this), measureSides(this));
    this.dual = measureGradient(this);

    const product = dot(s, z);
    this.mu = product / (s.length || 1);
    this.absoluteGap = Math.max(product, lossAtSides(this));
    const size = settings.errors.gap * Math.max(this.units.objective, Math.abs(this.objective));
    const squares = dot(xy, xy, n);
    this.primalSize = Math.sqrt(squares / n);
    this.dualSize = Math.sqrt(sumOfSquares(xy, n) / (m || 1));
    this.gap = Number.isFinite(squares + this.dualSize + this.absoluteGap) ? this.absoluteGap / size : Infinity;
  }
}
