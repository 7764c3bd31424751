import { dot, largest, zeros } from '@alm/core';
import { SLACK, SMOOTH, type Merit, type Point } from './merit.js';
import type { System } from './system.js';
import { settings } from './settings.js';

const tuning = settings.regularisation;

/** A primal-dual Newton direction for the merit function, made a descent direction by the least δ that will do. */
export class Direction {
  readonly dv: Float64Array;
  readonly dmu: Float64Array;
  /** The change in G − s that the linearised constraints predict. */
  readonly dr: Float64Array;
  /** The merit function's derivative along it. */
  slope = 0;
  /** The δ of this direction, and the last that was not 0. */
  delta = 0;
  private lastDelta = 0;
  private failures = 0;
  /** The least δ that the last steps call for. */
  private leastDelta = 0;
  private readonly rhs: Float64Array;
  private readonly base: Float64Array;

  constructor(
    private readonly merit: Merit,
    private readonly system: System,
  ) {
    const { n, m } = merit;
    this.dv = zeros(n + m);
    this.rhs = zeros(n + m);
    this.dmu = zeros(m);
    this.dr = zeros(m);
    this.base = zeros(m);
  }

  /** Finds the direction for the loaded system, with δ at least `wanted`. Returns false if no δ gives one. */
  find(point: Point, wanted: number): boolean {
    const least = Math.max(wanted, this.leastDelta);
    const first = this.failures >= tuning.failures ? Math.max(least, tuning.decay * this.lastDelta) : least;
    for (let delta = first; delta < tuning.largest; delta = this.raise(delta)) {
      if (!this.system.factor(delta) || !(this.solve(point) <= tuning.trustedError)) continue;
      if (!(this.slope <= 1e-13 * Math.abs(point.merit))) continue;
      const reach = delta === 0 && this.system.singular ? tuning.singularReach : tuning.reach;
      if (largest(this.dv, 0, this.merit.n) > reach * Math.max(1, largest(point.x))) continue;
      this.failures =
        delta === least ? 0 : delta === first ? this.failures - 1 : Math.min(this.failures + 1, tuning.failures + 1);
      this.delta = delta;
      this.lastDelta = delta || this.lastDelta;
      return true;
    }
    return false;
  }

  /** Takes in how far the line search went along this direction. */
  review(alpha: number, backtracks: number): void {
    const curvature = -this.slope / dot(this.dv, this.dv, this.merit.n);
    if (backtracks >= tuning.backtracks && curvature < Infinity)
      this.leastDelta = (tuning.curvatureShare * curvature) / Math.max(alpha, tuning.shortest);
    else if (backtracks === 0)
      this.leastDelta = this.leastDelta < tuning.relief * curvature ? 0 : tuning.relief * this.leastDelta;
  }

  private raise(delta: number): number {
    const { lastDelta } = this;
    if (lastDelta === 0) return delta === 0 ? tuning.first : tuning.firstGrowth * delta;
    return Math.max(tuning.growth * delta, tuning.decay * lastDelta, tuning.smallest);
  }

  /** Works out the direction with the factorisation at hand, and returns the backward error. */
  solve({ mu }: Point): number {
    const { merit, rhs, base, dv, dmu, dr } = this;
    const { n, m, kind, weights, gradient, pi, c } = merit;
    const { barrierGradient, sigma } = this.system;
    for (let j = 0; j < n; j++) rhs[j] = -gradient[j] - barrierGradient[j];
    for (let i = 0, j = n; i < m; i++, j++) {
      // A smooth row's unknown is measured from π, since its D may be huge.
      base[i] = kind[i] === SMOOTH ? -pi[i] : -mu[i];
      rhs[j] = kind[i] === SMOOTH ? 0 : (mu[i] - pi[i]) / (c * weights[j]);
      if (kind[i] === SLACK) rhs[j] += (mu[i] - barrierGradient[j]) / sigma[j];
    }
    merit.addTransposed(base, rhs);
    const error = this.system.solve(rhs, dv);
    for (const j of merit.fixed) dv[j] = 0;
    merit.multiply(dv, dr);
    let slope = 0;
    for (let j = 0; j < n; j++) slope += (gradient[j] + barrierGradient[j]) * dv[j];
    for (let i = 0, j = n; i < m; i++, j++) {
      dmu[i] = dv[j];
      dv[j] = 0;
      if (kind[i] === SMOOTH) {
        dmu[i] += pi[i] - mu[i];
        slope += pi[i] * dr[i];
        continue;
      }
      const inversePenalty = 1 / (c * weights[j]);
      if (kind[i] === SLACK) {
        // Two equations give Δs. Each cancels badly where the other does not.
        const tight = sigma[j] * inversePenalty > 1e-8;
        dv[j] = tight
          ? (dmu[i] + mu[i] - barrierGradient[j]) / sigma[j]
          : dr[i] - (dmu[i] + mu[i] - pi[i]) * inversePenalty;
        dr[i] -= dv[j];
      }
      slope += barrierGradient[j] * dv[j] + (2 * pi[i] - mu[i]) * dr[i] + (mu[i] - pi[i]) * dmu[i] * inversePenalty;
    }
    this.slope = slope;
    return error;
  }

  /** Completes a solution (Δx, ν) of the homogeneous equations in `dv` to a direction. */
  adopt(): void {
    const { merit, dv, dmu, dr } = this;
    const { n, m, kind } = merit;
    merit.multiply(dv, dr);
    for (let i = 0, j = n; i < m; i++, j++) {
      dv[j] = kind[i] === SLACK ? dv[j] / this.system.sigma[j] : 0;
      dr[i] -= dv[j];
    }
    dmu.fill(0);
    this.slope = 0;
  }
}
