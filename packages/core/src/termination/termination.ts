import type { InnerOutcome, Subproblem } from '../contracts/inner.js';
import type { Status } from '../contracts/result.js';
import type { Step } from '../contracts/rules.js';
import { largest } from '../vectors.js';
import { isBetter, type Cause, type Ending } from './candidate.js';
import { certifyInfeasible, certifyUnbounded, hasCertificates } from './certificates.js';
import { judgeDivergence } from './divergence.js';
import { hasFaded, lessViolated, ViolationTrend, violationSlope } from './infeasibility.js';
import type { Monitor } from './monitor.js';
import { Refinement } from './refinement.js';
import { StallDetector } from './stall-detector.js';
import * as DIVERGENCE from './tuning/divergence.js';
import { flat, nearlyFlat, exhaustedPenalty } from './tuning/infeasibility.js';
import {
  weights,
  record,
  objectiveRecord,
  nearlyFeasible,
  collapse,
  outgrown,
  earlyRescalings,
  patience,
} from './tuning/progress.js';
import * as RESTARTS from './tuning/restarts.js';
import * as SUBPROBLEMS from './tuning/subproblems.js';

/** A step whose target the second part of the test may yet lower. */
type OpenStep = Step & { target: number };

/** Decides after each iteration of one attempt whether it goes on, and otherwise how it ends. Nothing else does. */
export class Termination {
  readonly #refinement: Refinement;
  private readonly progress = new StallDetector(patience);
  readonly #trend = new ViolationTrend();
  #escapes = 0;

  constructor(readonly monitor: Monitor) {
    this.#refinement = new Refinement(monitor);
  }

  /** Whether the subproblem may go on from the x of an inner step. */
  admits(x: Float64Array): boolean {
    if (!Number.isFinite(largest(x))) return false;
    this.monitor.lastGood.keep(x);
    return true;
  }

  /** Assesses xₙ, and returns what the rules are to know of it. */
  assess(index: number, subproblem: Subproblem, outcome: InnerOutcome): OpenStep {
    const { monitor } = this;
    monitor.measure(subproblem, outcome);
    const { point, assessment, tolerance, target } = monitor;
    const { x, lambda, c, epsilon } = subproblem;
    return {
      index,
      x,
      lambda,
      c,
      epsilon,
      outcome,
      target,
      error: Math.max(assessment.error * monitor.sizes.objective, assessment.scaledViolation),
      y: point.y,
      estimate: point.mu,
      objective: point.f,
      violation: assessment.scaledViolation,
      feasible:
        assessment.infeasibility <=
        (assessment.gap <= tolerance ? SUBPROBLEMS.feasible : SUBPROBLEMS.amplyFeasible) * tolerance,
    };
  }

  /** The end of the attempt, if this step is it. Otherwise x may have been moved to a better place to go on from. */
  decide(step: OpenStep): Ending | undefined {
    const { monitor } = this;
    if (monitor.lastGood.failed) return this.#atLastGoodPoint('evaluation-error');
    const proved = this.#certificate();
    if (proved) return proved;
    if (step.outcome === 'unbounded' || step.objective < -DIVERGENCE.far) {
      const ending = this.#divergence(true);
      if (ending || step.outcome === 'unbounded') return ending;
    }
    this.#followProgress(step);
    const solved = this.#refinement.decide(step);
    step.target = monitor.target;
    // An inner solver that has a ray will come back to show it from a feasible point.
    const patient = this.#refinement.refined ?? monitor.session.ray;
    return (
      solved ??
      (patient ? undefined : (this.#slow(step) ?? this.#outgrown() ?? this.#misfit(step))) ??
      this.#infeasibility(step) ??
      (this.progress.stalled ? this.stalled('no-progress') : undefined)
    );
  }

  /** The end of an attempt that can go no further. */
  stalled(cause: Cause): Ending {
    return this.#refinement.conclude() ?? this.#stop(cause);
  }

  /** The end of an attempt at one of the run's limits. */
  atLimit(status: Status, subproblem: Subproblem): Ending {
    const { refined } = this.#refinement;
    if (refined) return { status: 'optimal', last: refined };
    this.monitor.measure(subproblem, 'limit');
    return { status, last: this.monitor.here() };
  }

  /** The end of an attempt whose step has outlasted a limit, so that there is no time for derivatives. */
  brokenOff(status: Status): Ending {
    const { refined } = this.#refinement;
    return refined ? { status: 'optimal', last: refined } : this.#atLastGoodPoint(status, this.monitor.multipliers);
  }

  #stop(cause: Cause): Ending {
    return { status: 'stalled', last: this.monitor.here(), cause };
  }

  #followProgress({ objective, violation, c, outcome }: Step): void {
    const { progress, monitor } = this;
    const trend = this.#trend;
    const { point, sizes, feasible, tolerance } = monitor;
    if (monitor.escapes > this.#escapes) progress.reset();
    this.#escapes = monitor.escapes;
    progress.step(weights[outcome]);
    progress.observe(0, monitor.assessment.error, record);
    if (!feasible) progress.observe(1, violation, record);
    if ((feasible || violation <= nearlyFeasible) && outcome !== 'stalled') {
      const noticeable = objectiveRecord * tolerance * Math.min(sizes.objective, Math.abs(objective));
      progress.observe(2, objective, 1, noticeable + point.objectiveNoise);
    }
    trend.note(feasible ? 0 : violation, c);
    // Plain functions do not tell their degree, and may well be linear.
    const { problem } = point.formulation.stated.evaluator;
    if (trend.unchanged > 1 && problem.degree && point.form.degree().rows > 1) sizes.lenient = true;
  }

  #certificate(): Ending | undefined {
    const { monitor } = this;
    const { point, session } = monitor;
    if (!monitor.feasible) {
      const ray =
        certifyInfeasible(point, point.mu) ??
        (this.#trend.unchanged ? certifyInfeasible(point, point.excess) : undefined);
      return ray && { status: 'infeasible', last: monitor.here(), ray };
    }
    // Far out, rounding hides whether the point is feasible.
    const near = monitor.sizes.longest <= DIVERGENCE.escaped;
    const ray = near && session.ray ? certifyUnbounded(point, session.ray) : undefined;
    return ray && { status: 'unbounded', last: monitor.here(), ray };
  }

  #divergence(ranAway: boolean): Ending | undefined {
    const { monitor } = this;
    const { point, run } = monitor;
    const persists = ranAway || run.outgrowths >= DIVERGENCE.outgrowths;
    const verdict = judgeDivergence(point, monitor.start, monitor.tolerance, persists);
    if (verdict === 'unbounded') {
      const ray = certifyUnbounded(point, point.x);
      // The iterates of a primal-dual method also run off where f is level, so there only a ray will do.
      return ray || monitor.session.dualObjective === undefined
        ? { status: verdict, last: monitor.here(), ray }
        : undefined;
    }
    return verdict === 'far' && run.mayRescale() ? this.#stop('far') : undefined;
  }

  /** Misjudged sizes can make every subproblem hard, so the problem's own units get their turn early. */
  #slow({ outcome }: Step): Ending | undefined {
    const { run } = this.monitor;
    if (outcome !== 'limit' || run.asWritten !== 'due') return undefined;
    return ++run.unfinished >= RESTARTS.unfinished && run.mayChangeUnits() ? this.#stop('slow') : undefined;
  }

  /** An objective that falls as slowly as a logarithm takes x far out, but never makes a subproblem run away. */
  #outgrown(): Ending | undefined {
    return this.monitor.sizes.longest > DIVERGENCE.escaped ? this.#divergence(false) : undefined;
  }

  /** The scales may no longer fit the place that the run has come to. */
  #misfit({ outcome }: Step): Ending | undefined {
    const { monitor } = this;
    const { sizes, run } = monitor;
    const struggles = outcome === 'limit' && !this.#refinement.passed && run.asWritten !== 'running';
    const unfit =
      (sizes.growth < collapse && run.mayChangeUnits()) ||
      (struggles && sizes.longest > outgrown && run.rescalings < earlyRescalings && run.mayRescale()) ||
      (monitor.feasible && monitor.stepsAreTooLong());
    return unfit ? this.#stop('misfit') : undefined;
  }

  /** A violation that is stuck at a local minimum. Where a certificate must exist, nothing else will do. */
  #infeasibility({ c }: Step): Ending | undefined {
    const { monitor, progress } = this;
    const trend = this.#trend;
    const { point, sizes, run } = monitor;
    if (!trend.isStuck(c, progress.stalled)) return undefined;
    if (run.rescalings === 0 && run.mayRescale() && hasFaded(point, sizes)) return this.#stop('misfit');
    const allowed = progress.stalled || c > exhaustedPenalty ? nearlyFlat : flat;
    if (violationSlope(point, sizes, c) > allowed) return undefined;
    const better = lessViolated(point, sizes, run.budget);
    if (better) {
      if (!monitor.escapeTo(better)) return this.stalled('no-progress');
      progress.reset();
      trend.note(0, c);
      return undefined;
    }
    if (!hasCertificates(point) || point.cones.length > 0) return { status: 'infeasible', last: monitor.here() };
    return progress.stalled ? this.stalled('unproved') : undefined;
  }

  #atLastGoodPoint(status: Status, mu?: Float64Array): Ending {
    const { run, lastGood, tolerance } = this.monitor;
    const last = lastGood.candidate(tolerance, mu);
    if (!Number.isFinite(run.best?.assessment.objective) || isBetter(last, run.best, tolerance)) run.best = last;
    return { status, last };
  }
}
