import type { InnerOutcome, InnerSession, Subproblem } from '../contracts/inner.js';
import type { Lagrangian } from '../contracts/lagrangian.js';
import type { RunState } from '../method/state.js';
import type { Formulation } from '../transform/formulation.js';
import { copyOf, largest, same, zeros } from '../vectors.js';
import { assess, type Assessment } from './assessment.js';
import { isBetter, type Candidate } from './candidate.js';
import { Iterate } from './iterate.js';
import { LastGoodPoint } from './last-good-point.js';
import { LocalSizes, StatedUnits } from './sizes.js';
import * as DIVERGENCE from './tuning/divergence.js';
import * as PROGRESS from './tuning/progress.js';
import { target, finestStated, shortfall, finest } from './tuning/subproblems.js';

/** Measures the iterates of one attempt, keeps the run's best point, and works out how accurate subproblems must be. */
export class Monitor {
  readonly point: Iterate;
  readonly sizes: LocalSizes;
  readonly lastGood: LastGoodPoint;
  readonly tolerance: number;
  /** Finite differences are involved in the first derivatives. */
  readonly approximate: boolean;
  assessment!: Assessment;
  /** The ε that should be enough for the test to pass. */
  target = Infinity;
  /** How often x has been moved to a better place than the inner solver's. */
  escapes = 0;
  readonly #statedUnits: StatedUnits;
  readonly #lagrangian: Lagrangian;
  /** The point last assessed, and the last whose subproblem converged. */
  #current: Candidate | undefined = undefined;
  #converged?: Candidate;

  constructor(
    readonly run: RunState,
    formulation: Formulation,
    lagrangian: Lagrangian,
    readonly session: InnerSession,
    readonly start: Float64Array,
    private readonly warm?: Float64Array,
  ) {
    this.#lagrangian = lagrangian;
    this.tolerance = run.settings.tolerance;
    this.approximate = formulation.stated.evaluator.derivatives.approximate;
    this.point = new Iterate(formulation);
    this.sizes = new LocalSizes(this.point, this.tolerance);
    this.#statedUnits = new StatedUnits(this.point);
    this.lastGood = new LastGoodPoint(formulation, start);
  }

  get feasible(): boolean {
    return this.assessment.infeasibility <= this.tolerance;
  }

  /** The latest Lagrange multipliers that are known to be whole, which the session's may not be within a step. */
  get multipliers(): Float64Array | undefined {
    return this.#current?.mu ?? this.warm;
  }

  /** Assesses the point at which a subproblem has ended. */
  measure({ x, lambda, c, epsilon }: Subproblem, outcome: InnerOutcome): void {
    const { point, session, sizes, tolerance } = this;
    const current = this.#current;
    const { form, mu } = point;
    if (!Number.isFinite(largest(x))) x.set(current?.x ?? this.start);
    form.set.project(x, x);
    this.lastGood.check(x, outcome === 'stalled');
    if (session.multipliers) mu.set(session.multipliers);
    else {
      form.evaluate(x, mu);
      this.#lagrangian.phiGradient(mu, lambda, c, mu);
    }
    // A subproblem may have been solved without a step.
    if (!current || outcome === 'stalled' || !same(x, current.x) || !same(mu, current.mu)) this.#take(x, outcome);

    const { error, refinedError, gap } = this.assessment;
    const stated = Math.max(Math.abs(form.objectiveScale), finestStated * sizes.objective);
    this.target = Math.min(this.target, target * tolerance * Math.min(sizes.objective, stated));
    if (sizes.sampled) this.tighten(epsilon, error <= tolerance ? Math.max(refinedError, gap) : error);
  }

  /** Asks for as much more accuracy than `epsilon` as an `error` above the tolerance suggests. */
  tighten(epsilon: number, error: number): void {
    const { objective, longest } = this.sizes;
    const needed = Math.max((shortfall * epsilon * this.tolerance) / error, (finest * objective) / longest);
    if (needed < this.target) this.target = needed;
  }

  /** The point last assessed. */
  here(): Candidate {
    const { point, assessment } = this;
    if (this.#current?.assessment !== assessment) {
      this.#current = { formulation: point.formulation, x: copyOf(point.x), mu: copyOf(point.mu), assessment };
    }
    return this.#current;
  }

  /** Makes the next subproblem begin at `x`, unless that has been done too often. Tells whether it will. */
  escapeTo(x: Float64Array): boolean {
    if (this.escapes >= PROGRESS.escapes) return false;
    this.escapes++;
    this.point.x.set(x);
    return true;
  }

  /** Whether finite differences were sized for a much flatter place than this. */
  stepsAreTooLong(): boolean {
    return this.approximate && this.sizes.growth > PROGRESS.steepening && this.run.mayChangeUnits();
  }

  #take(x: Float64Array, outcome: InnerOutcome): void {
    const { run } = this;
    const { form } = this.point;
    // Noisy differences keep a solver moving where exact slopes would let it stall.
    const stuck = outcome === 'stalled' || (outcome === 'limit' && this.approximate);
    this.#assess(x, stuck);
    if (outcome === 'converged') this.#converged = this.here();
    if (this.feasible) {
      // With a constant objective every feasible point is a solution, and its multipliers are 0. And where x can no
      // longer follow them, the multipliers only gather c times the rounding errors of G.
      if (form.degree().objective === 0) this.#tryMultipliers(zeros(form.rows), stuck);
      else if (stuck && this.#converged) this.#tryMultipliers(this.#converged.mu, stuck);
      run.feasible ||= form.rows === 0 || largest(x) <= DIVERGENCE.escaped;
    }
    const here = this.here();
    if (isBetter(here, run.best, this.tolerance)) run.best = here;
  }

  #assess(x: Float64Array, stuck: boolean): void {
    this.point.update(x);
    this.assessment = assess(this.point, this.sizes, this.#statedUnits, this.tolerance, stuck);
  }

  /** Takes other multipliers, if x meets every aim with them. */
  #tryMultipliers(other: Float64Array, stuck: boolean): void {
    const { x, mu } = this.point;
    if (same(mu, other)) return;
    const own = copyOf(mu);
    mu.set(other);
    this.#assess(x, stuck);
    if (this.assessment.refinedError <= this.tolerance) return;
    mu.set(own);
    this.#assess(x, stuck);
  }
}
