import {
  largest,
  zeros,
  type InnerContext,
  type InnerOutcome,
  type InnerSession,
  type Lagrangian,
  type Subproblem,
} from '@alm/core';
import type { SolverFactory } from './solver-cache.js';
import { Centring } from './centring.js';
import { Direction } from './direction.js';
import { Filter } from './filter.js';
import { firstPenalty, startCold, startWarm } from './first-point.js';
import { createHessian } from './hessian.js';
import { keepCurvature, recallCurvature } from './kept-curvature.js';
import { LineSearch } from './line-search.js';
import { Merit, SMOOTH, type Point } from './merit.js';
import type { NewtonOptions } from './options.js';
import { leaveSaddle } from './saddle.js';
import { Secant } from './secant.js';
import { System } from './system.js';
import { findTrueStep } from './true-step.js';
import { MeritHistory } from './merit-history.js';
import { settings } from './settings.js';

/** Newton's method at work on one problem. */
export class Session implements InnerSession {
  readonly firstPenalty: number;
  readonly firstTolerance: number;
  readonly merit: Merit;
  readonly system: System;
  readonly direction: Direction;
  readonly search: LineSearch;
  private readonly centring: Centring;
  private readonly filter: Filter | undefined;
  private steps = 0;
  /** The decrease that the last two steps predicted. */
  private decrease = 0;
  private earlier = 0;
  private escapes = 0;
  private epsilon = 1;
  private readonly history = new MeritHistory();
  private readonly secant: Secant | undefined = undefined;
  /** The quasi-Newton matrix is from an earlier solve. */
  private readonly recalled: boolean;
  /** The loop has found the current point stationary. */
  private passed = false;
  private point: Point;
  private trial: Point;
  /** x as the loop last saw it. If it differs, the loop has moved it. */
  private readonly published: Float64Array;
  private stepLimit = settings.subproblem.firstSteps;
  private readonly farthest: number;
  private activeSetSteps: number;
  /** The next subproblem must take a step, since the loop was not content with this point. */
  private stepRequired = false;
  private outcome: InnerOutcome | undefined = undefined;

  constructor(
    lagrangian: Lagrangian,
    private readonly context: InnerContext,
    private readonly options: Required<NewtonOptions>,
    solverFor: SolverFactory,
  ) {
    const { problem } = lagrangian;
    const { start, warm, tolerance } = context;
    const merit = (this.merit = new Merit(lagrangian, options.slacks));
    const hessian = createHessian(merit, options.hessian === 'exact' ? problem.hessian() : undefined);
    this.system = new System(merit, hessian, solverFor);
    this.direction = new Direction(merit, this.system);
    this.search = new LineSearch(merit, this.system);
    this.filter = Filter.for(merit);

    if (hessian.learn) this.secant = new Secant(merit, hessian);
    this.recalled = recallCurvature(context, problem, hessian);
    this.point = merit.newPoint();
    this.trial = merit.newPoint();
    this.published = zeros(merit.n);
    this.published.set(start);
    this.farthest = settings.subproblem.far * Math.max(1, largest(start));
    this.activeSetSteps = warm ? settings.activeSet.steps : 0;
    this.firstPenalty = firstPenalty(merit, warm !== undefined);
    const accuracy = tolerance * Math.min(1, Math.max(settings.start.finestUnit, Math.abs(problem.objectiveScale)));
    let tau: number;
    try {
      tau = warm
        ? startWarm(merit, this.point, start, warm, accuracy, !this.secant)
        : startCold(merit, this.system, this.point, start);
    } catch (error) {
      // A user's function has thrown, and nobody else will close a session that was never opened.
      this.close();
      throw error;
    }
    // A warm start goes for the run's own accuracy at once, which takes a barrier further below ε than usual.
    this.firstTolerance = warm ? settings.start.warmTolerance * accuracy : tau / settings.barrier.tauShare;
    this.centring = new Centring(merit.barrier, warm ? tau : Infinity);
  }

  get multipliers(): Float64Array {
    return this.point.mu;
  }

  /** The Hessian of the Lagrangian is the same everywhere. */
  private get quadratic(): boolean {
    const { objective, rows } = this.merit.problem.degree();
    return objective <= 2 && rows <= 1;
  }

  *minimize({ x, lambda, c, epsilon }: Subproblem): Generator<void, InnerOutcome, void> {
    const { merit, history, centring, direction } = this;
    const { forcing } = settings.linearSystem;
    this.epsilon = epsilon;
    this.passed = false;
    this.begin(x, lambda, c, epsilon);
    const firstViolation = merit.violation(this.point);
    const runaway = settings.subproblem.runaway * Math.max(1, firstViolation);
    const firstObjective = this.point.f;
    let outcome: InnerOutcome | undefined;
    for (let step = 0; !outcome; step++) {
      const { point } = this;
      let residual = merit.residual(point);
      if (step > 0 && centring.adjust(this.search, direction, residual)) {
        history.reset();
        this.filter?.reset();
        merit.value(point);
        residual = merit.residual(point);
      }
      history.note(point, residual, this.filter?.active ?? false);
      if (step > 0) {
        this.steps++;
        [this.earlier, this.decrease] = [this.decrease, -direction.slope];
        this.stepRequired = false;
      }
      this.system.forcing = Math.min(forcing, Math.max(Math.sqrt(residual), (forcing * epsilon) / residual));
      const violation = merit.violation(point);
      const accurate =
        residual <=
        Math.max(
          epsilon,
          violation < settings.subproblem.violationProgress * firstViolation
            ? settings.subproblem.violationShare * violation
            : 0,
        );

      const diverges = point.f < firstObjective && largest(point.x) > this.farthest;
      if (point.f < -settings.subproblem.far || diverges || (point.f < firstObjective && violation > runaway))
        outcome = 'unbounded';
      else if (accurate && !this.stepRequired && !centring.raised) {
        outcome = 'converged';
        if (step > 0 && this.needsPolish(residual, violation) && this.polish()) {
          this.publish(x);
          yield;
        }
      } else if (step >= Math.min(this.stepLimit, this.options.maxSteps)) outcome = 'limit';
      else if (history.stalled || !this.step()) outcome = 'stalled';
      else {
        this.publish(x);
        yield;
      }
    }
    this.stepRequired = false;
    // The active set is found. From here on only τ falls, which such steps would mistake for bounds that let go.
    if (outcome === 'converged') this.activeSetSteps = 0;
    else this.filter?.fail();
    // It is ∇Φ that has met ε then, and that the multiplier rule is to see.
    if (outcome === 'converged' && !this.options.slacks) this.point.mu.set(merit.pi);
    this.stepLimit =
      outcome === 'limit' ? settings.subproblem.moreSteps * this.stepLimit : settings.subproblem.firstSteps;
    this.publish(x);
    return (this.outcome = outcome);
  }

  private begin(x: Float64Array, lambda: Float64Array, c: number, epsilon: number): void {
    const { merit, point, published } = this;
    let moved = false;
    for (let j = 0; j < x.length && !moved; j++) moved = x[j] !== published[j];
    if (moved) {
      this.system.hessian.forget?.();
      startCold(merit, this.system, point, x);
    }
    merit.lambda.set(lambda);
    merit.c = c;
    merit.barrier.anchor(point.v);
    this.centring.begin(epsilon);
    this.history.reset();
    this.filter?.reset();
    merit.updatePi(point);
    if (moved || (!this.outcome && !this.context.warm)) {
      for (let i = 0; i < merit.m; i++) if (merit.kind[i] === SMOOTH) point.mu[i] = merit.pi[i];
    }
    merit.value(point);
  }

  private publish(x: Float64Array): void {
    x.set(this.point.x);
    this.published.set(x);
  }

  /** One Newton step. When the search fails, it tries shorter and safer directions. */
  private step(): boolean {
    const { merit, system, direction, search, point, trial, secant, filter } = this;
    const { retries, retryLeast, retryGrowth } = settings.regularisation;
    system.load(point);
    secant?.before();
    filter?.add(point);
    for (let attempt = 0; attempt < retries; attempt++) {
      if (!direction.find(point, attempt && Math.max(retryLeast, retryGrowth * direction.delta))) return false;
      const reference = this.reference();
      if (this.activeSetSteps-- <= 0 || !search.activeSetStep(point, direction, trial, reference)) {
        if (!search.search(point, direction, trial, reference, settings.search.trials, filter)) continue;
        merit.barrier.stepDuals(point.v, direction.dv, trial.v, search.share, search.clipped);
      }
      secant?.after(point, trial);
      direction.review(search.alpha, search.backtracks);
      this.accept();
      return true;
    }
    return false;
  }

  /** A warm start aims to end in one subproblem, but the loop wants the constraints met far more closely than ε. */
  private needsPolish(residual: number, violation: number): boolean {
    const { context, epsilon } = this;
    const exact = !this.secant && !this.system.iterative && this.direction.delta === 0;
    return (
      context.warm !== undefined &&
      this.outcome === undefined &&
      exact &&
      residual <= epsilon &&
      violation > settings.start.warmViolation * epsilon
    );
  }

  /** A full step with the last factorisation, which so near a solution is as good as a new one. */
  private polish(): boolean {
    const { merit, direction, search, point, trial } = this;
    this.solveAgain();
    if (!search.search(point, direction, trial, this.reference(), 1)) return false;
    merit.barrier.stepDuals(point.v, direction.dv, trial.v, search.share, search.clipped);
    this.accept();
    return true;
  }

  /** The direction from the current point, by the last factorisation. */
  private solveAgain(): void {
    // Σ must stay as it was, so the new one goes to a spare vector.
    this.merit.barrier.linearise(this.point.v, this.system.barrierGradient, this.trial.v);
    this.direction.solve(this.point);
  }

  /** The merit that a step along the direction at hand must stay below. */
  private reference(): number {
    const { sizePerEpsilon, unresolved, leeway } = settings.search;
    const size = Math.max(Math.abs(this.point.f), Math.min(1, sizePerEpsilon * this.epsilon));
    return this.history.reference + (-this.direction.slope < unresolved * size ? leeway * size : 0);
  }

  private accept(): void {
    [this.point, this.trial] = [this.trial, this.point];
    this.merit.updatePi(this.point);
  }

  newtonStep(out: Float64Array): number | undefined {
    const { system, direction, point } = this;
    this.stepRequired = true;
    this.passed = true;
    const slight = Math.abs(point.f) < settings.quasiNewton.trueStep.slight * this.context.tolerance;
    if (this.secant && (!this.recalled || slight)) return undefined;
    if (this.secant || this.steps === 0 || this.outcome === 'stalled' || this.needsFreshCurvature()) {
      system.load(point);
      if (!direction.find(point, 0)) return undefined;
    } else this.solveAgain();
    // A regularised step is too short along the very directions that are in doubt.
    if (direction.delta > 0 || system.singular) return undefined;
    if (this.secant && !findTrueStep(this, point, this.epsilon)) return undefined;
    for (let j = 0; j < out.length; j++) out[j] = direction.dv[j];
    return Math.abs(direction.slope) / 2;
  }

  /**
   * The last factorisation has the curvature from before the last step, which may have left a far steeper region. It
   * would then make any slope look harmless, so it serves only where the slope is slight beside f whatever the curvature.
   */
  private needsFreshCurvature(): boolean {
    const { merit, point } = this;
    const change = merit.residual(point) * Math.max(1, largest(point.x));
    return !this.quadratic && change > this.context.tolerance * Math.abs(point.f);
  }

  /** Where the Hessian may not be positive definite, looks for a lower point, and moves there. */
  doubts(): boolean {
    const { merit, system, direction, point, trial } = this;
    const { problem } = merit;
    const slow = this.earlier > 0 && this.decrease > settings.saddle.slowConvergence * this.earlier;
    // Where f has no slope at all, the barrier's curvature alone may be what holds the point.
    const level = merit.barrier.count > 0 && largest(merit.gradient) === 0;
    const suspect = direction.delta > 0 || system.singular || slow || level || system.hessian.evaluateTrue;
    if (problem.convex || !(suspect || this.barrierHasFaded()) || this.escapes++ >= settings.saddle.escapes)
      return false;
    const gain =
      Math.min(settings.saddle.gain * this.epsilon, this.context.tolerance) +
      settings.saddle.noise * Math.abs(point.merit);
    if (!leaveSaddle(this, point, trial, gain, Boolean(suspect) && !this.quadratic)) return false;
    const { barrier } = this.merit;
    for (let k = 0; k < barrier.count; k++) barrier.z[k] *= barrier.gap(point.v, k) / barrier.gap(trial.v, k);
    this.accept();
    return (this.stepRequired = true);
  }

  /** The last factorisation may have been definite only by the curvature of bounds that have since let go. */
  private barrierHasFaded(): boolean {
    const { merit, system, point, trial } = this;
    const { masking, fading } = settings.saddle;
    merit.barrier.linearise(point.v, system.barrierGradient, trial.v);
    return system.sigma.some((before, j) => before > masking && trial.v[j] < fading * before);
  }

  close(): void {
    if (this.passed) keepCurvature(this.context, this.merit.problem, this.system.hessian);
    this.system.dispose();
  }
}
