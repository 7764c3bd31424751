import {
  zeros,
  type InnerContext,
  type InnerOutcome,
  type InnerSession,
  type Lagrangian,
  type Subproblem,
} from '@alm/core';
import type { Lender } from './analyses.js';
import { BARRIER_SHARE, Centring } from './centring.js';
import { Direction } from './direction.js';
import { firstPenalty, startCold, startWarm } from './first-point.js';
import { createHessian } from './hessian.js';
import { LineSearch } from './line-search.js';
import { Merit, SMOOTH, type Point } from './merit.js';
import type { NewtonOptions } from './newton.js';
import { leaveSaddle } from './saddle.js';
import { Secant } from './secant.js';
import { System } from './system.js';
import { Trend } from './trend.js';
import { largest } from './vectors.js';

/** A subproblem needs no more accuracy than this share of the violation that it leaves, unless that is stuck. */
const VIOLATION_SHARE = 0.1;
const STUCK = 0.99;
/** A hard subproblem is handed back after this many steps, so that the rules can ease it. Each time it gets more. */
const FIRST_STEPS = 25;
const MORE_STEPS = 1.3;
/** A subproblem has run away when f is this low or still falls at an x this large, or has fallen while the violation grew by this factor. */
const HUGE = 1e20;
const RUNAWAY = 1e4;
/** A sum may have cancelled far more than its size shows, so a step that predicts less than this, relative to f, gets leeway. */
const BLUR = 1e-10;
const LEEWAY = 1e-8;
/** A warm start begins with active-set steps. They can cycle, so there are only so many. */
const WARM_LEAPS = 8;
const WARM_TOLERANCE = 0.5;

/** Newton's method at work on one problem. */
export class Session implements InnerSession {
  readonly firstPenalty: number;
  readonly firstTolerance: number;
  readonly merit: Merit;
  readonly system: System;
  readonly direction: Direction;
  readonly search: LineSearch;
  private readonly centring: Centring;
  private steps = 0;
  private decrease = 0;
  private earlier = 0;
  private escapes = 0;
  private epsilon = 1;
  private readonly trend = new Trend();
  private readonly secant?: Secant;
  private point: Point;
  private trial: Point;
  /** x as the loop last saw it. If it differs, the loop has moved it. */
  private readonly shown: Float64Array;
  private allowance = FIRST_STEPS;
  private readonly farthest: number;
  private leaps: number;
  /** The next subproblem must go on until its steps predict little decrease. */
  private insisting = false;
  private outcome?: InnerOutcome;

  constructor(
    lagrangian: Lagrangian,
    private readonly context: InnerContext,
    private readonly options: Required<NewtonOptions>,
    lend: Lender,
  ) {
    const { problem } = lagrangian;
    const { start, warm, tolerance } = context;
    const merit = (this.merit = new Merit(lagrangian));
    const hessian = createHessian(merit, options.hessian === 'exact' ? problem.hessian() : undefined);
    this.system = new System(merit, hessian, lend);
    this.direction = new Direction(merit, this.system);
    this.search = new LineSearch(merit, this.system);

    if (hessian.learn) this.secant = new Secant(merit, hessian);
    this.point = merit.newPoint();
    this.trial = merit.newPoint();
    this.shown = zeros(merit.n);
    this.shown.set(start);
    this.farthest = HUGE * Math.max(1, largest(start));
    this.leaps = warm ? WARM_LEAPS : 0;
    this.firstPenalty = firstPenalty(merit);
    const accuracy = tolerance * Math.min(1, Math.max(1e-3, Math.abs(problem.objectiveScale)));
    const tau = warm
      ? startWarm(merit, this.point, start, warm, accuracy)
      : startCold(merit, this.system, this.point, start);
    // A warm start goes for the run's own accuracy at once, which takes a barrier further below ε than usual.
    this.firstTolerance = warm ? WARM_TOLERANCE * accuracy : tau / BARRIER_SHARE;
    this.centring = new Centring(merit.barrier, warm ? tau : Infinity);
  }

  get multipliers(): Float64Array {
    return this.point.mu;
  }

  *minimize({ x, lambda, c, epsilon }: Subproblem): Generator<void, InnerOutcome, void> {
    const { merit, trend, centring, direction } = this;
    this.epsilon = epsilon;
    this.begin(x, lambda, c, epsilon);
    const firstViolation = merit.violation(this.point);
    const runaway = RUNAWAY * Math.max(1, firstViolation);
    const firstObjective = this.point.f;
    let outcome: InnerOutcome | undefined;
    for (let step = 0; !outcome; step++) {
      const { point } = this;
      let residual = merit.residual(point);
      if (step > 0 && centring.adjust(this.search, direction, residual)) {
        trend.reset();
        merit.value(point);
        residual = merit.residual(point);
      }
      trend.note(point, residual);
      if (step > 0) {
        this.steps++;
        [this.earlier, this.decrease] = [this.decrease, -direction.slope];
        this.insisting = false;
      }
      this.system.forcing = Math.min(0.1, Math.max(Math.sqrt(residual), (0.1 * epsilon) / residual));
      const violation = merit.violation(point);
      const accurate =
        residual <= Math.max(epsilon, violation < STUCK * firstViolation ? VIOLATION_SHARE * violation : 0);

      const diverges = point.f < firstObjective && largest(point.x) > this.farthest;
      if (point.f < -HUGE || diverges || (point.f < firstObjective && violation > runaway)) outcome = 'unbounded';
      else if (accurate && !this.insisting && !centring.raised) outcome = 'converged';
      else if (step >= Math.min(this.allowance, this.options.maxSteps)) outcome = 'limit';
      else if (trend.stalled || !this.step()) outcome = 'stalled';
      else {
        this.show(x);
        yield;
      }
    }
    this.insisting = false;
    this.allowance = outcome === 'limit' ? MORE_STEPS * this.allowance : FIRST_STEPS;
    this.show(x);
    return (this.outcome = outcome);
  }

  private begin(x: Float64Array, lambda: Float64Array, c: number, epsilon: number): void {
    const { merit, point, shown } = this;
    let moved = false;
    for (let j = 0; j < x.length && !moved; j++) moved = x[j] !== shown[j];
    if (moved) {
      this.system.hessian.forget?.();
      startCold(merit, this.system, point, x);
    }
    merit.lambda.set(lambda);
    merit.c = c;
    merit.barrier.anchor(point.v);
    this.centring.begin(epsilon);
    this.trend.reset();
    merit.updatePi(point);
    if (moved || (!this.outcome && !this.context.warm)) {
      for (let i = 0; i < merit.m; i++) if (merit.kind[i] === SMOOTH) point.mu[i] = merit.pi[i];
    }
    merit.value(point);
  }

  private show(x: Float64Array): void {
    x.set(this.point.x);
    this.shown.set(x);
  }

  /** One Newton step. When the search fails, it tries shorter and safer directions. */
  private step(): boolean {
    const { merit, system, direction, search, point, trial, secant } = this;
    system.load(point);
    secant?.before();
    for (let attempt = 0; attempt < 3; attempt++) {
      if (!direction.find(point, attempt && Math.max(1e-2, 1e3 * direction.delta))) return false;
      const size = Math.max(Math.abs(point.f), Math.min(1, 1e7 * this.epsilon));
      const leeway = -direction.slope < BLUR * size ? LEEWAY * size : 0;
      const ceiling = this.trend.ceiling + leeway;
      if (this.leaps-- <= 0 || !search.leap(point, direction, trial, ceiling)) {
        if (!search.search(point, direction, trial, ceiling)) continue;
        merit.barrier.stepDuals(point.v, direction.dv, trial.v, search.share, search.clipped);
      }
      secant?.after(point, trial);
      direction.review(search.alpha, search.backtracks);
      this.accept();
      return true;
    }
    return false;
  }

  private accept(): void {
    [this.point, this.trial] = [this.trial, this.point];
    this.merit.updatePi(this.point);
  }

  newtonStep(out: Float64Array): number | undefined {
    const { merit, system, direction, point } = this;
    this.insisting = true;
    if (this.secant) return undefined;
    if (this.steps === 0 || this.outcome === 'stalled') {
      system.load(point);
      if (!direction.find(point, 0)) return undefined;
    } else {
      // The last factorisation is near enough. Σ must stay as it was, so the new one goes to a spare vector.
      merit.barrier.linearise(point.v, system.push, this.trial.v);
      direction.solve(point);
    }
    // A regularised step is too short along the very directions that are in doubt.
    if (direction.delta > 0 || system.singular) return undefined;
    for (let j = 0; j < out.length; j++) out[j] = direction.dv[j];
    return Math.abs(direction.slope) / 2;
  }

  doubts(): boolean {
    const { merit, system, direction, point, trial } = this;
    const { problem } = merit;
    const slow = this.earlier > 0 && this.decrease > 0.05 * this.earlier;
    // Where f has no slope at all, the barrier's curvature alone may be what holds the point.
    const level = merit.barrier.count > 0 && largest(merit.gradient) === 0;
    const suspect = direction.delta > 0 || system.singular || slow || level || system.hessian.evaluateTrue;
    if (!suspect || problem.convex || this.escapes++ >= 10) return false;
    const degree = problem.degree();
    const gain = Math.min(20 * this.epsilon, this.context.tolerance) + 1e-12 * Math.abs(point.merit);
    if (!leaveSaddle(this, point, trial, gain, degree.objective > 2 || degree.rows > 1)) return false;
    const { barrier } = this.merit;
    for (let k = 0; k < barrier.count; k++) barrier.z[k] *= barrier.gap(point.v, k) / barrier.gap(trial.v, k);
    this.accept();
    return (this.insisting = true);
  }

  close(): void {
    this.system.dispose();
  }
}
