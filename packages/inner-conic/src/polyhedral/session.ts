import {
  zeros,
  type InnerContext,
  type InnerOutcome,
  type InnerSession,
  type Lagrangian,
  type Subproblem,
} from '@alm/core';
import { ActiveSet } from './active-set.js';
import { diagnose, type Finding } from './diagnosis.js';
import { completeGuess, makeRoom, startCold } from './first-point.js';
import { Iterate } from './iterate.js';
import { Link } from './link.js';
import { InteriorMethod } from './method.js';
import type { Program } from './program.js';
import { Progress } from './progress.js';
import { dualExcess } from './residuals.js';
import { settings } from './settings.js';
import { System } from './system.js';

const { activeSet: ACTIVE, subproblem: SUBPROBLEM, termination: END } = settings;

/** The interior method at work on a linear or quadratic program. It keeps its point from one subproblem to the next. */
export class PolyhedralSession implements InnerSession {
  readonly firstPenalty = SUBPROBLEM.firstPenalty;
  readonly firstTolerance: number;
  readonly multipliers: Float64Array;
  ray: Float64Array | undefined = undefined;
  private readonly link: Link;
  private readonly iterate: Iterate;
  private readonly method: InteriorMethod;
  private readonly activeSet: ActiveSet;
  private readonly progress: Progress;
  private phase: 'new' | 'solving' | 'diagnosing' | 'failed' = 'new';
  private diagnosis: Generator<Finding, void, void> | undefined = undefined;
  /** The interior point from which the active set was last guessed, and whether the iterate is that guess's solution. */
  private readonly interior: Float64Array;
  private exact = false;
  /** The interior point with the least error so far. */
  private readonly best: Float64Array;
  private leastError = Infinity;
  /** The error at which the active set is guessed next. */
  private nextGuess: number = ACTIVE.firstGuess;
  private stepsPastTolerance = 0;
  private recovered = false;
  private raysProposed = 0;
  /** The diagnosis has had a ray that got better, or has found no feasible point where the steps ran away. */
  private unsolvable = false;

  constructor(
    lagrangian: Lagrangian,
    program: Program,
    private readonly context: InnerContext,
    private readonly maxSteps: number,
  ) {
    this.firstTolerance = context.tolerance;
    this.multipliers = context.warm?.slice() ?? zeros(lagrangian.problem.rows);
    this.link = new Link(lagrangian, program, context);
    this.iterate = new Iterate(program, this.link.units, context.tolerance);
    this.method = new InteriorMethod(this.iterate, new System(program, context.kept));
    this.activeSet = new ActiveSet(this.method);
    this.progress = new Progress(this.method);
    this.interior = zeros(program.n + program.m + 2 * program.at.length);
    this.best = zeros(this.interior.length);
    this.forgetSteps();
  }

  *minimize({ x, lambda, c, epsilon }: Subproblem): Generator<void, InnerOutcome, void> {
    const { iterate, method, context } = this;
    const accuracy = Math.max(epsilon, context.tolerance);
    this.link.setSubproblem(iterate, lambda, c);
    method.coupled = c < SUBPROBLEM.couplingPenalty;
    if (this.phase === 'solving') this.resume(accuracy);
    else if (this.phase === 'new') {
      this.phase = 'solving';
      if (context.warm) {
        this.link.takeGuess(iterate, x, context.warm);
        completeGuess(iterate);
        this.activeSet.guessFromPoint();
        if (yield* this.tryActiveSet(x, accuracy, ACTIVE.warmRounds)) return 'converged';
        makeRoom(iterate);
      } else startCold(iterate, method.system);
    }
    while (this.phase !== 'failed') {
      const outcome = yield* this.phase === 'solving' ? this.solve(x, accuracy) : this.continueDiagnosis(x);
      if (outcome) return outcome;
    }
    return 'stalled';
  }

  /** Goes on from the last interior point, with more room if the new λ and c have moved the solution. */
  private resume(accuracy: number): void {
    const { iterate } = this;
    const before = Math.max(accuracy, iterate.error, this.exact ? this.leastError : 0);
    if (this.exact) iterate.restore(this.interior);
    else iterate.measure();
    this.exact = false;
    if (iterate.error <= SUBPROBLEM.jump * before && this.leastError < Infinity) return;
    makeRoom(iterate);
    this.forgetSteps();
  }

  private forgetSteps(): void {
    this.progress.reset();
    this.leastError = Infinity;
    this.nextGuess = ACTIVE.firstGuess;
    this.stepsPastTolerance = 0;
  }

  /** Steps towards the subproblem's solution. Returns nothing if the phase has changed. */
  private *solve(x: Float64Array, accuracy: number): Generator<void, InnerOutcome | undefined, void> {
    const { iterate, link } = this;
    const { tolerance } = iterate;
    for (let step = 0; step < this.maxSteps; step++) {
      if (!this.method.step()) return this.handleFailure(x);
      link.publish(iterate, x, this.multipliers);
      yield;
      const { error } = iterate;
      if (error < this.leastError) {
        this.leastError = error;
        iterate.save(this.best);
      }
      if (error <= this.nextGuess && iterate.mu > 0) {
        this.nextGuess = ACTIVE.nextGuess * error;
        this.activeSet.guessFromStep();
        if (yield* this.tryActiveSet(x, accuracy, ACTIVE.rounds)) return 'converged';
      }
      if (error <= tolerance && ++this.stepsPastTolerance > END.mostStepsPastTolerance) {
        this.phase = 'failed';
        return undefined;
      }
      if (error <= accuracy && (accuracy > tolerance || link.complementarity(iterate) <= tolerance)) return 'converged';
      const advice = this.progress.afterStep();
      if (advice === 'propose') return 'limit';
      if (advice === 'stalled') return this.handleFailure(x);
      if (advice === 'diagnose') {
        this.phase = 'diagnosing';
        return undefined;
      }
    }
    return 'limit';
  }

  /** Solves for the guessed sides, and mends the guess while that helps. If it fails, the iterate is as it was. */
  private *tryActiveSet(x: Float64Array, accuracy: number, rounds: number): Generator<void, boolean, void> {
    const { iterate, activeSet } = this;
    iterate.save(this.interior);
    for (let round = 0, most = ACTIVE.mostChanges * iterate.s.length + ACTIVE.fewChanges; round < rounds; round++) {
      activeSet.solve();
      this.exact = iterate.error <= accuracy;
      if (this.exact) this.link.publish(iterate, x, this.multipliers);
      yield;
      if (this.exact) return true;
      if (!(activeSet.changes > 0 && activeSet.changes <= most)) break;
      most = activeSet.changes;
    }
    iterate.restore(this.interior);
    return false;
  }

  /** Goes back to the best point. The diagnosis comes next if that is far from a solution, and then pivoting. */
  private handleFailure(x: Float64Array): undefined {
    const { iterate, method, progress } = this;
    if (this.leastError < Infinity) iterate.restore(this.best);
    this.link.publish(iterate, x, this.multipliers);
    progress.reset();
    if (!progress.diagnosed && Math.max(iterate.primal, iterate.dual) > END.farFromSolution) this.phase = 'diagnosing';
    else if (this.recovered) this.phase = 'failed';
    else {
      this.recovered = true;
      method.system.startPivoting();
      if (this.context.warm) startCold(iterate, method.system);
    }
    return undefined;
  }

  /** Goes on with the diagnosis until it has a ray for the loop to check. */
  private *continueDiagnosis(x: Float64Array): Generator<void, InnerOutcome | undefined, void> {
    if (!this.diagnosis) this.unsolvable = this.progress.ranAway;
    const diagnosis = (this.diagnosis ??= diagnose(this.iterate, this.progress.proposals > 0));
    for (let next = diagnosis.next(); !next.done; next = diagnosis.next()) {
      const { kind, iterate } = next.value;
      if (kind === 'primal-ray') this.ray = this.link.direction(iterate);
      else if (kind !== 'nothing') this.link.publish(iterate, x, this.multipliers);
      if (kind === 'feasible') this.unsolvable = false;
      yield;
      if (kind !== 'primal-ray' && kind !== 'dual-ray') continue;
      // An ill-conditioned problem has rays that are nearly proofs, but they get no better.
      this.unsolvable ||= ++this.raysProposed > 1;
      return 'limit';
    }
    this.ray = undefined;
    this.progress.diagnosed = true;
    // Further steps would follow the ray, to where rounding makes any point look like a solution.
    this.phase = this.unsolvable ? 'failed' : 'solving';
    return undefined;
  }

  get dualObjective(): number {
    return this.iterate.objective + dualExcess(this.iterate);
  }

  /** The point of a diagnosis belongs to another problem. */
  doubts(): boolean {
    return this.phase === 'diagnosing' || this.unsolvable;
  }

  close(): void {
    this.diagnosis?.return();
    this.method.system.dispose();
  }
}
