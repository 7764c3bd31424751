import type { InnerOutcome, InnerSession, Subproblem } from '../contracts/inner.js';
import type { Lagrangian } from '../contracts/lagrangian.js';
import type { Status } from '../contracts/result.js';
import type { Step } from '../contracts/rules.js';
import type { RunState } from '../method/state.js';
import type { Formulation } from '../transform/formulation.js';
import { copyOf, largest, same, zeros } from '../vectors.js';
import { assess, mayStand, type Assessment } from './assessment.js';
import { isBetter, isClearlyLower, type Candidate, type Cause, type Ending } from './candidate.js';
import { certifyInfeasible, certifyUnbounded, hasCertificates } from './certificates.js';
import { judgeDivergence } from './divergence.js';
import { hasFaded, lessViolated, ViolationTrend, violationSlope } from './infeasibility.js';
import { Iterate } from './iterate.js';
import { LastGoodPoint } from './last-good-point.js';
import { secondOrderErrors } from './optimality.js';
import { offPlateau } from './plateau.js';
import { reassess } from './reassess.js';
import { LocalSizes, StatedUnits } from './sizes.js';
import { StallDetector } from './stall-detector.js';
import { TERMINATION } from './tuning.js';

/** A step whose target the second part of the test may yet lower. */
type OpenStep = Step & { target: number };

/** Decides after each iteration of one attempt whether it goes on, and otherwise how it ends. Nothing else does. */
export class Termination {
  readonly point: Iterate;
  private readonly lastGood: LastGoodPoint;
  assessment!: Assessment;
  private readonly tolerance: number;
  private readonly sizes: LocalSizes;
  private readonly statedUnits: StatedUnits;
  private readonly progress = new StallDetector(TERMINATION.progress.patience);
  private readonly trend = new ViolationTrend();
  private escapes = 0;
  private remoteIterations = 0;
  /** The point last assessed. */
  private current?: Candidate;
  /** The last whose subproblem converged. */
  private converged?: Candidate;
  /** The point with the least gap that has passed the test and met the aims, and the iterations since the first. */
  private refined?: Candidate;
  private gapIterations = 0;
  /** The latest point that has passed the test without meeting the aims. */
  private passed?: Candidate;
  private readonly refinement = new StallDetector(TERMINATION.refinement.patience);
  private firstOrderPasses = 0;
  private target = Infinity;

  constructor(
    private readonly run: RunState,
    formulation: Formulation,
    private readonly lagrangian: Lagrangian,
    private readonly session: InnerSession,
    private readonly start: Float64Array,
  ) {
    this.tolerance = run.settings.tolerance;
    this.point = new Iterate(formulation);
    this.sizes = new LocalSizes(this.point, this.tolerance);
    this.statedUnits = new StatedUnits(this.point);
    this.lastGood = new LastGoodPoint(formulation, start);
  }

  /** Whether the subproblem may go on from the x of an inner step. */
  admits(x: Float64Array): boolean {
    if (!Number.isFinite(largest(x))) return false;
    this.lastGood.keep(x);
    return true;
  }

  /** Assesses xₙ, and returns what the rules are to know of it. */
  assess(index: number, subproblem: Subproblem, outcome: InnerOutcome): OpenStep {
    const { point, sizes, tolerance } = this;
    const { target, finestStated, feasible, amplyFeasible } = TERMINATION.subproblems;
    const { infeasibility, gap, error, refinedError } = this.measure(subproblem, outcome);
    const { x, lambda, c, epsilon } = subproblem;
    const slope = sizes.objective;
    const stated = Math.max(Math.abs(point.form.objectiveScale), finestStated * slope);
    this.target = Math.min(this.target, target * tolerance * Math.min(slope, stated));
    if (sizes.sampled) this.tighten(epsilon, error <= tolerance ? Math.max(refinedError, gap) : error);
    (globalThis as any).DBG?.('it', {
      index,
      outcome,
      c,
      epsilon,
      f: this.assessment.objective,
      error,
      refinedError,
      infeasibility,
      gap,
      st: this.assessment.stationarity,
      V: sizes.objective,
      L: sizes.longest,
      steps: this.run.budget.innerIterations,
    }); //DBG
    return {
      index,
      x,
      lambda,
      c,
      epsilon,
      outcome,
      y: point.y,
      target: this.target,
      estimate: point.mu,
      objective: point.f,
      violation: this.assessment.scaledViolation,
      feasible: infeasibility <= (gap <= tolerance ? feasible : amplyFeasible) * tolerance,
    };
  }

  /** The end of the attempt, if this step is it. Otherwise x may have been moved to a better place to go on from. */
  decide(step: OpenStep): Ending | undefined {
    if (this.lastGood.failed) return this.undefinedForGood();
    const proved = this.certificate();
    if (proved) return proved;
    if (step.outcome === 'unbounded' || step.objective < -TERMINATION.divergence.far) {
      const ending = this.divergence(true);
      if (ending || step.outcome === 'unbounded') return ending;
    }
    this.followProgress(step);
    const solved = this.optimality(step);
    step.target = this.target;
    return (
      solved ?? this.slow(step) ?? this.outgrown() ?? this.misfit(step) ?? this.infeasibility(step) ?? this.stall()
    );
  }

  /** The end of an attempt that can go no further. */
  stalled(cause: Cause): Ending {
    const { refined, passed, run } = this;
    if (refined) return { status: 'optimal', last: refined };
    if (!passed) return { status: 'stalled', last: this.here(), cause };
    // The aims may have been missed because the sizes are wrong, and then the test means little. It is repeated with new ones.
    const earlier = run.unconfirmed;
    const settled = earlier && !isClearlyLower(passed, earlier, this.tolerance);
    if (!settled && run.mayRescale()) return { status: 'stalled', last: (run.unconfirmed = passed), cause: 'misfit' };
    const last = earlier ? settled && this.confirmed(passed, earlier) : passed;
    return last ? { status: 'optimal', last } : { status: 'stalled', last: this.here(), cause };
  }

  /** The end of an attempt at one of the run's limits. */
  atLimit(status: Status, subproblem: Subproblem): Ending {
    if (this.refined) return { status: 'optimal', last: this.refined };
    this.measure(subproblem, 'limit');
    return { status, last: this.here() };
  }

  /** Of two points that have passed, each with its own scales, one that passes with the other's too. */
  private confirmed(later: Candidate, earlier: Candidate): Candidate | undefined {
    const { tolerance } = this;
    const passes = (point: Candidate, { formulation }: Candidate): boolean =>
      reassess(formulation, tolerance, point).assessment.error <= tolerance;
    return passes(later, earlier) ? later : passes(earlier, later) ? earlier : undefined;
  }

  private measure({ x, lambda, c }: Subproblem, outcome: InnerOutcome): Assessment {
    const { point, run, tolerance } = this;
    const { form, mu } = point;
    if (!Number.isFinite(largest(x))) x.set(this.current?.x ?? this.start);
    form.set.project(x, x);
    this.lastGood.check(x, outcome === 'stalled');
    if (this.session.multipliers) mu.set(this.session.multipliers);
    else {
      form.evaluate(x, mu);
      this.lagrangian.phiGradient(mu, lambda, c, mu);
    }
    // A subproblem may have been solved without a step.
    const { current } = this;
    if (current && outcome !== 'stalled' && same(x, current.x) && same(mu, current.mu)) return this.assessment;
    // Noisy differences keep a solver moving where exact slopes would let it stall.
    const { approximate } = point.formulation.stated.evaluator.derivatives;
    const stuck = outcome === 'stalled' || (outcome === 'limit' && approximate);
    this.judge(x, stuck);
    if (outcome === 'converged') this.converged = this.here();
    if (this.assessment.infeasibility <= tolerance) {
      // With a constant objective every feasible point is a solution, and its multipliers are 0. And where x can no
      // longer follow them, the multipliers only gather c times the rounding errors of G.
      if (form.degree().objective === 0) this.tryMultipliers(zeros(form.rows), stuck);
      else if (stuck && this.converged) this.tryMultipliers(this.converged.mu, stuck);
      run.feasible ||= form.rows === 0 || largest(x) <= TERMINATION.divergence.escaped;
    }
    const here = this.here();
    if (isBetter(here, run.best, tolerance)) run.best = here;
    return this.assessment;
  }

  private judge(x: Float64Array, stuck: boolean): void {
    this.point.update(x);
    this.assessment = assess(this.point, this.sizes, this.statedUnits, this.tolerance, stuck);
  }

  /** Takes other multipliers, if x meets every aim with them. */
  private tryMultipliers(other: Float64Array, stuck: boolean): void {
    const { x, mu } = this.point;
    if (same(mu, other)) return;
    const own = copyOf(mu);
    mu.set(other);
    this.judge(x, stuck);
    if (this.assessment.refinedError <= this.tolerance) return;
    mu.set(own);
    this.judge(x, stuck);
  }

  /** Asks for as much more accuracy than `epsilon` as an `error` above the tolerance suggests. */
  private tighten(epsilon: number, error: number): void {
    const { shortfall, finest } = TERMINATION.subproblems;
    const needed = Math.max(
      (shortfall * epsilon * this.tolerance) / error,
      (finest * this.sizes.objective) / this.sizes.longest,
    );
    if (needed < this.target) this.target = needed;
  }

  private certificate(): Ending | undefined {
    const { point, session } = this;
    if (this.assessment.infeasibility > this.tolerance) {
      const ray =
        certifyInfeasible(point, point.mu) ??
        (this.trend.unchanged ? certifyInfeasible(point, point.excess) : undefined);
      return ray && { status: 'infeasible', last: this.here(), ray };
    }
    // Far out, rounding hides whether the point is feasible.
    const near = this.sizes.longest <= TERMINATION.divergence.escaped;
    const ray = near && session.ray ? certifyUnbounded(point, session.ray) : undefined;
    return ray && { status: 'unbounded', last: this.here(), ray };
  }

  private divergence(ranAway: boolean): Ending | undefined {
    const { point } = this;
    const persists = ranAway || this.run.outgrowths >= TERMINATION.divergence.outgrowths;
    const verdict = judgeDivergence(point, this.start, this.tolerance, persists);
    if (verdict === 'unbounded') return { status: verdict, last: this.here(), ray: certifyUnbounded(point, point.x) };
    return verdict === 'far' && this.run.mayRescale()
      ? { status: 'stalled', last: this.here(), cause: 'far' }
      : undefined;
  }

  /** Misjudged sizes can make every subproblem hard, so the problem's own units get their turn early. */
  private slow({ outcome }: Step): Ending | undefined {
    const { run } = this;
    const due =
      outcome === 'limit' &&
      run.asWritten === 'due' &&
      ++run.unfinished >= TERMINATION.restarts.unfinished &&
      !this.refined;
    return due && run.settings.scaling && run.mayRestart()
      ? { status: 'stalled', last: this.here(), cause: 'slow' }
      : undefined;
  }

  /** An objective that falls as slowly as a logarithm takes x far out, but never makes a subproblem run away. */
  private outgrown(): Ending | undefined {
    this.remoteIterations = this.sizes.longest > TERMINATION.divergence.escaped ? this.remoteIterations + 1 : 0;
    // The inner solver gets one more subproblem, in which it may come back or find a ray.
    return this.remoteIterations > 1 && !this.refined ? this.divergence(false) : undefined;
  }

  private followProgress({ objective, violation, c, outcome }: Step): void {
    const { progress, tolerance } = this;
    const { stalledSubproblem, unfinishedSubproblem, record, objectiveRecord } = TERMINATION.progress;
    const feasible = this.assessment.infeasibility <= tolerance;
    progress.step(outcome === 'stalled' ? stalledSubproblem : outcome === 'limit' ? unfinishedSubproblem : 1);
    progress.observe(0, this.assessment.error, record);
    if (!feasible) progress.observe(1, violation, record);
    else if (outcome !== 'stalled') {
      const noticeable = objectiveRecord * tolerance * Math.min(this.sizes.objective, Math.abs(objective));
      progress.observe(2, objective, 1, noticeable + this.point.objectiveNoise);
    }
    this.trend.note(feasible ? 0 : violation, c);
    this.sizes.lenient ||=
      this.trend.unchanged > 1 &&
      this.point.form.degree().rows > 1 &&
      this.point.formulation.stated.evaluator.problem.degree !== undefined;
  }

  /** A point that passes is refined until it meets every aim, or until that no longer succeeds. */
  private optimality({ outcome, epsilon }: Step): Ending | undefined {
    const { assessment, tolerance, refinement, session } = this;
    const aims = TERMINATION.refinement;
    let left = assessment.refinedError;
    if (left <= tolerance && this.point.form.degree().objective === 0) return { status: 'optimal', last: this.here() };
    if (this.passed && assessment.infeasibility <= tolerance && isClearlyLower(this.here(), this.passed, tolerance)) {
      this.passed = undefined;
      refinement.reset();
    }
    // The first point to pass is usually followed by a better one, so the dearer tests wait for that.
    if (
      assessment.error <= tolerance &&
      (left <= tolerance || outcome !== 'converged' || this.firstOrderPasses++ > 0)
    ) {
      const second = secondOrderErrors(this.point, this.sizes, session, this.run);
      (globalThis as any).DBG?.('  second', second); //DBG
      left = Math.max(left, second.refinedError);
      this.tighten(epsilon, left);
      // Away from the exact stationary point, a search for saddles may mistake a slope for one.
      const settled = left <= tolerance || this.passed !== undefined || outcome !== 'converged';
      // A slope that is plain in the user's units is put down to rounding only on good second-order evidence.
      const unproved = second.unproved && assessment.stationarity ** 2 > tolerance;
      if (
        second.error > tolerance ||
        unproved ||
        this.stepsAreTooLong() ||
        (settled && (session.doubts?.() || this.leavesPlateau()))
      )
        this.refined = this.passed = undefined;
      else if (left > tolerance) this.passed = mayStand(assessment, tolerance) ? this.here() : this.passed;
      else if (second.inconclusive && !this.run.unconfirmed && this.run.mayRescale()) {
        this.passed = this.here();
        return this.stalled('misfit');
      } else if (!(this.refined && this.refined.assessment.gap <= assessment.gap)) this.refined = this.here();
    }
    const { refined } = this;
    if (refined) {
      const done =
        refined.assessment.gap <= tolerance || outcome !== 'converged' || ++this.gapIterations > aims.gapIterations;
      return done ? { status: 'optimal', last: refined } : undefined;
    }
    if (!this.passed) return undefined;
    refinement.step(outcome === 'stalled' ? 2 : 1);
    refinement.observe(0, left, aims.progress);
    // A violation that stays put may yet prove the problem infeasible.
    return refinement.stalled && this.trend.unchanged === 0 ? this.stalled('no-progress') : undefined;
  }

  private leavesPlateau(): boolean {
    const { point, sizes, start, tolerance } = this;
    const better = this.escapes < TERMINATION.infeasibility.escapes && offPlateau(point, sizes, start, tolerance);
    if (better) this.escapeTo(better);
    return Boolean(better);
  }

  private escapeTo(x: Float64Array): void {
    this.escapes++;
    this.point.x.set(x);
    this.progress.reset();
  }

  /** Whether finite differences were sized for a much flatter place than this. */
  private stepsAreTooLong(): boolean {
    const { approximate } = this.point.formulation.stated.evaluator.derivatives;
    return (
      approximate &&
      this.sizes.growth > TERMINATION.progress.steepening &&
      this.run.settings.scaling &&
      this.run.mayRestart()
    );
  }

  /** The scales may no longer fit the place that the run has come to. */
  private misfit({ outcome }: Step): Ending | undefined {
    const { sizes, run } = this;
    const { collapse, outgrown } = TERMINATION.progress;
    const unfit =
      (sizes.growth < collapse && run.settings.scaling && run.mayRestart()) ||
      (outcome === 'limit' &&
        sizes.longest > outgrown &&
        !this.passed &&
        run.asWritten !== 'running' &&
        run.mayRescale()) ||
      (this.assessment.infeasibility <= this.tolerance && this.stepsAreTooLong());
    return unfit && !this.refined ? { status: 'stalled', last: this.here(), cause: 'misfit' } : undefined;
  }

  /** A violation that is stuck at a local minimum. Where a certificate must exist, nothing else will do. */
  private infeasibility({ c }: Step): Ending | undefined {
    const { point, sizes, progress } = this;
    const { flat, nearlyFlat, exhaustedPenalty, escapes } = TERMINATION.infeasibility;
    if (!this.trend.isStuck(c, progress.stalled)) return undefined;
    if (this.run.rescalings === 0 && this.run.mayRescale() && hasFaded(point, sizes))
      return { status: 'stalled', last: this.here(), cause: 'misfit' };
    if (violationSlope(point, sizes, c) > (progress.stalled || c > exhaustedPenalty ? nearlyFlat : flat))
      return undefined;
    const better = lessViolated(point, sizes, this.run.budget);
    if (better) {
      if (this.escapes >= escapes) return this.stalled('no-progress');
      this.escapeTo(better);
      this.trend.note(0, c);
      return undefined;
    }
    if (hasCertificates(point) && point.cones.length === 0)
      return progress.stalled ? this.stalled('unproved') : undefined;
    return { status: 'infeasible', last: this.here() };
  }

  private stall(): Ending | undefined {
    return this.progress.stalled ? this.stalled('no-progress') : undefined;
  }

  private undefinedForGood(): Ending {
    const { run, lastGood, tolerance } = this;
    const last = lastGood.candidate(tolerance);
    if (!Number.isFinite(run.best?.assessment.objective) || isBetter(last, run.best, tolerance)) run.best = last;
    return { status: 'evaluation-error', last };
  }

  private here(): Candidate {
    const { point, assessment } = this;
    if (this.current?.assessment !== assessment) {
      this.current = { formulation: point.formulation, x: copyOf(point.x), mu: copyOf(point.mu), assessment };
    }
    return this.current;
  }
}
