import { zeros } from '@alm/core';
import { switchBounds } from './active-set.js';
import type { Direction } from './direction.js';
import type { Filter } from './filter.js';
import { SLACK, type Merit, type Point } from './merit.js';
import type { System } from './system.js';
import { settings } from './settings.js';

const tuning = settings.search;

/** A backtracking search that bends each rejected trial point back towards the linearised constraints. */
export class LineSearch {
  /** The length of the last accepted step, and how often it was shortened. */
  alpha = 0;
  backtracks = 0;
  /** It went past the nearest bound, with the entries clipped. */
  clipped = false;
  private readonly rhs: Float64Array;
  private readonly correction: Float64Array;
  /** The trial slacks before `relaxSlacks`. */
  private readonly slacks: Float64Array;
  private forces: Float64Array | undefined = undefined;

  constructor(
    private readonly merit: Merit,
    private readonly system: System,
  ) {
    this.rhs = zeros(merit.n + merit.m);
    this.correction = zeros(merit.n + merit.m);
    this.slacks = zeros(merit.m);
  }

  /** The share of each gap that a step may use. */
  get share(): number {
    return Math.max(settings.barrier.fractionToBoundary, 1 - this.merit.barrier.tau);
  }

  /**
   * Looks for a `trial` with a merit below `reference`, or one that `filter` accepts. On success the merit function is
   * differentiated there.
   */
  search(
    point: Point,
    direction: Direction,
    trial: Point,
    reference: number,
    trials: number,
    filter?: Filter,
  ): boolean {
    const { merit } = this;
    const { dv, slope } = direction;
    let alpha = merit.barrier.longestStep(point.v, dv, this.share);

    this.backtracks = 0;
    if ((this.clipped = this.searchClipped(point, direction, trial, alpha))) return true;
    for (let attempt = 0; attempt < trials; attempt++) {
      move(point, direction, alpha, trial);
      const enough = reference + tuning.armijo * alpha * slope;
      const first = this.assess(trial);
      const passes = first <= enough || filter?.accepts(trial);
      if (passes || (Number.isFinite(trial.f) && this.correct(point, direction, trial, alpha, enough, filter))) {
        this.alpha = alpha;
        this.backtracks = attempt;
        if (merit.differentiate(trial)) return true;
        merit.differentiate(point);
      }
      // The minimiser of the parabola through what is known, kept between a tenth and a half.
      const parabola = (-slope * alpha) / (2 * (first - point.merit - slope * alpha));
      alpha *= parabola > 0.1 ? Math.min(parabola, 0.5) : attempt < 2 ? 0.25 : 0.1;
    }
    return false;
  }

  /** Tries the full step with the active set changed to suit it, and if that is accepted takes the new z too. */
  activeSetStep(point: Point, direction: Direction, trial: Point, reference: number): boolean {
    const { merit } = this;
    const forces = (this.forces ??= zeros(merit.barrier.count));
    move(point, direction, 1, trial);
    switchBounds(merit.barrier, point.v, direction.dv, trial.v, forces);
    if (!(this.assess(trial) <= reference)) return false;
    if (!merit.differentiate(trial)) {
      merit.differentiate(point);
      return false;
    }
    merit.barrier.z.set(forces);
    this.alpha = 1;
    this.backtracks = 0;
    return true;
  }

  /** Looks for a clipped step that gains more than the one of length `cut` could. Many bounds can be reached at once so. */
  private searchClipped(point: Point, direction: Direction, trial: Point, cut: number): boolean {
    const { merit } = this;
    for (const alpha of tuning.clippedLengths) {
      if (alpha <= tuning.beyondCut * cut) break;
      move(point, direction, alpha, trial);
      merit.barrier.clip(point.v, trial.v, tuning.clippedShare);
      if (!(this.assess(trial) <= point.merit + cut * direction.slope)) continue;
      this.alpha = alpha;
      if (merit.differentiate(trial)) return true;
      merit.differentiate(point);
    }
    return false;
  }

  private assess(trial: Point): number {
    const { merit } = this;
    merit.barrier.keepInside(trial.v);
    if (!merit.evaluate(trial)) {
      trial.f = NaN;
      return Infinity;
    }
    this.relaxSlacks(trial);
    return merit.value(trial);
  }

  /** Moves each slack to where it minimises the merit function, unless that is much nearer its bound. */
  private relaxSlacks({ v, y, mu }: Point): void {
    const { n, m, kind, upper, weights, lambda, c } = this.merit;
    const { tau } = this.merit.barrier;
    for (let i = 0, j = n; i < m; i++, j++) {
      this.slacks[i] = v[j];
      if (kind[i] !== SLACK) continue;
      // With s = −sign·t, the minimiser solves 2c·t² + b·t − τ = 0.
      const sign = upper[j] === 0 ? 1 : -1;
      const b = sign * (2 * c * y[i] + 2 * lambda[i] - mu[i] / weights[j]);
      const root = Math.sqrt(b * b + 8 * c * tau);
      const best = b > 0 ? (2 * tau) / (b + root) : (root - b) / (4 * c);
      if (best > 0.5 * -sign * v[j]) v[j] = -sign * best;
    }
  }

  /** Second-order corrections, with the factorisation at hand. Tells whether they made `trial` acceptable. */
  private correct(
    point: Point,
    { dr }: Direction,
    trial: Point,
    alpha: number,
    enough: number,
    filter?: Filter,
  ): boolean {
    const { merit, rhs, correction, slacks } = this;
    const { n, m, kind } = merit;
    for (let round = 0, last = Infinity; round < tuning.corrections; round++) {
      let departure = 0;
      let size = 0;
      rhs.fill(0, 0, n);
      for (let i = 0, j = n; i < m; i++, j++) {
        rhs[j] = point.y[i] - point.v[j] + alpha * dr[i] - (trial.y[i] - slacks[i]);
        departure = Math.max(departure, Math.abs(rhs[j]));
        size = Math.max(size, Math.abs(point.y[i]), Math.abs(alpha * dr[i]));
        trial.v[j] = slacks[i];
      }
      if (!(departure > 1e-13 * size && departure < tuning.correctionGain * last)) return false;
      last = departure;
      if (!(this.system.solve(rhs, correction, tuning.correctionAccuracy) < 1)) return false;
      for (const j of merit.fixed) correction[j] = 0;
      for (let i = 0, j = n; i < m; i++, j++) {
        rhs[i] = correction[j];
        correction[j] = kind[i] === SLACK ? correction[j] / this.system.sigma[j] : 0;
      }
      const beta = merit.barrier.longestStep(trial.v, correction, tuning.correctionShare);
      for (let j = 0; j < n + m; j++) trial.v[j] += beta * correction[j];
      for (let i = 0; i < m; i++) trial.mu[i] += beta * rhs[i];
      if (this.assess(trial) <= enough || filter?.accepts(trial)) return true;
      if (Number.isNaN(trial.f)) return false;
    }
    return false;
  }
}

function move(from: Point, { dv, dmu }: Direction, alpha: number, to: Point): void {
  for (let j = 0; j < dv.length; j++) to.v[j] = from.v[j] + alpha * dv[j];
  for (let i = 0; i < dmu.length; i++) to.mu[i] = from.mu[i] + alpha * dmu[i];
}
