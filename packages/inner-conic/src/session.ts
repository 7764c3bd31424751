import { largest, zeros, type InnerContext, type InnerOutcome, type InnerSession, type Subproblem } from '@alm/core';
import { diagnose, type DiagnosisResult } from './diagnosis.js';
import { shiftByResidual, startCold, startWarm } from './first-point.js';
import { Iterate } from './iterate.js';
import type { StatedProgram } from './program.js';
import { Progress } from './progress.js';
import { settings } from './settings.js';
import { takeStep } from './step.js';
import { Substitution } from './substitution.js';
import { clearAt, largestDifference, scale } from './vectors.js';

/** The interior method at work on one problem. It keeps its point from one subproblem to the next. */
export class Session implements InnerSession {
  readonly firstPenalty = settings.subproblem.firstPenalty;
  readonly firstTolerance = settings.subproblem.firstTolerance;
  readonly multipliers: Float64Array;
  ray: Float64Array | undefined = undefined;
  private readonly substitution: Substitution;
  private readonly iterate: Iterate;
  /** The iterate's z on the stated rows. */
  private readonly z: Float64Array;
  private readonly diagnosis: Generator<DiagnosisResult, void, void>;
  private readonly progress: Progress;
  private phase: 'new' | 'solving' | 'diagnosing' | 'failed' = 'new';
  private diagnosed = false;
  /** How far μ was from λ after the last step. The next subproblem is expected to take it as far. */
  private multiplierChange = 0;

  constructor(
    private readonly program: StatedProgram,
    private readonly context: InnerContext,
    private readonly maxSteps: number,
  ) {
    this.substitution = new Substitution(program);
    this.iterate = new Iterate(this.substitution.program, context);
    this.z = zeros(program.m);
    this.progress = new Progress(this.iterate);
    this.diagnosis = diagnose(this.iterate);
    this.multipliers = context.warm?.slice() ?? zeros(program.problem.rows);
  }

  *minimize(subproblem: Subproblem): Generator<void, InnerOutcome, void> {
    if (this.phase === 'new') this.start(subproblem.x);
    while (this.phase !== 'failed') {
      const outcome = yield* this.phase === 'solving' ? this.solve(subproblem) : this.continueDiagnosis(subproblem.x);
      if (outcome) return outcome;
    }
    return 'stalled';
  }

  private start(x: Float64Array): void {
    const { iterate, program, z } = this;
    const { warm } = this.context;
    if (warm) {
      z.set(warm);
      scale(-1, z, z);
      program.reflect(z);
    }
    const free = zeros(x.length);
    free.set(x);
    clearAt(free, program.fixed);
    this.substitution.forward(free, z, iterate.point);
    if (warm) startWarm(iterate);
    else startCold(iterate);
    this.phase = 'solving';
  }

  /** Steps towards the subproblem's solution. Returns nothing if the phase has changed. */
  private *solve({ x, lambda, c, epsilon }: Subproblem): Generator<void, InnerOutcome | undefined, void> {
    const { iterate, context, progress } = this;
    const accuracy = Math.max(epsilon, settings.termination.nearSolution * context.tolerance);
    this.setSubproblem(lambda, c);
    this.regulariseIfNeeded(c, accuracy, this.multiplierChange);
    iterate.measure();
    if (iterate.regularised && this.multiplierChange > 0) shiftByResidual(iterate);
    progress.begin();
    for (let step = 0; step < this.maxSteps; step++) {
      if (!takeStep(iterate)) return context.interrupted() ? 'limit' : this.handleFailure();
      if (this.regulariseIfNeeded(c, accuracy, 0)) iterate.measure();
      this.publish(x);
      yield;

      const verdict = progress.judge(accuracy, this.multiplierChange / c, !this.diagnosed);
      if (verdict === 'converged') return verdict;
      if (verdict === 'stalled') return this.handleFailure();
      if (verdict === 'short-steps') iterate.embed();
      if (verdict === 'ray') {
        // The loop may accept this ray as it is. If not, the diagnosis follows.
        if (iterate.measures.unboundedness < iterate.measures.infeasibility) this.proposeRay();
        if (this.ray && largest(x) > settings.diagnosis.farPoint) this.publishOrigin(x);
        this.phase = 'diagnosing';
        return 'limit';
      }
    }
    return 'limit';
  }

  private handleFailure(): undefined {
    const { primal, dual } = this.iterate.measures;
    this.phase = this.diagnosed || Math.max(primal, dual) <= settings.diagnosis.trigger ? 'failed' : 'diagnosing';
    return undefined;
  }

  /** Goes on with the diagnosis until it has a ray for the loop to check. */
  private *continueDiagnosis(x: Float64Array): Generator<void, InnerOutcome | undefined, void> {
    for (let next = this.diagnosis.next(); !next.done; next = this.diagnosis.next()) {
      const result = next.value;
      if (result === 'primal-ray') this.proposeRay();
      else if (result !== 'nothing') this.publish(x);
      if (result === 'lone-dual-ray') this.publishOrigin(x);
      yield;
      if (result !== 'point' && result !== 'nothing' && (result !== 'feasible' || this.ray)) return 'limit';
    }
    this.diagnosed = true;
    this.phase = 'solving';
    return undefined;
  }

  /** Takes λ and c. The bounds on x are no part of Φ, and have δ = 0. */
  private setSubproblem(lambda: Float64Array, c: number): void {
    const { residuals, matrices } = this.iterate;
    const { centre, delta } = this.substitution;
    weigh(lambda, c, this.program.weights, centre, delta);
    this.program.reflect(centre);
    this.substitution.forwardSubproblem(residuals.delta, this.iterate.centre);
    for (const { start, end } of matrices) residuals.delta.fill(0, start, end);
    this.iterate.regularised = false;
  }

  /** Matrices leave 1/c out for as long as the subproblem's accuracy cannot tell. Returns whether that has changed. */
  private regulariseIfNeeded(c: number, accuracy: number, expected: number): boolean {
    const { iterate } = this;
    const { centre, point, residuals, program } = iterate;
    const most = largestDifference(point.z, centre, program.firstBound);
    this.multiplierChange = expected || most;
    if (iterate.regularised || Math.max(most, expected) / c <= settings.subproblem.regularisationThreshold * accuracy)
      return false;
    for (const { start, end } of iterate.matrices) residuals.delta.fill(1 / c, start, end);
    return (iterate.regularised = true);
  }

  /** Within the method a bound is a row like any other, which x meets only in the end, so the loop sees x projected. */
  private publish(x: Float64Array): void {
    const { program, multipliers, z } = this;
    this.substitution.backward(this.iterate.point, x, z, this.phase === 'solving' ? 'subproblem' : 'feasibility');
    program.problem.set.project(x, x);
    scale(-1, z, multipliers);
    program.reflect(multipliers);
  }

  /** In place of an x so far out that rounding would hide what a ray proves. */
  private publishOrigin(x: Float64Array): void {
    this.program.problem.set.project(x.fill(0), x);
  }

  private proposeRay(): void {
    this.ray = zeros(this.program.n);
    this.substitution.backward(this.iterate.point, this.ray, this.z, 'ray');
  }

  get dualObjective(): number {
    return this.iterate.measures.dualObjective;
  }

  /** The point of a diagnosis belongs to another problem. */
  doubts(): boolean {
    return this.phase === 'diagnosing';
  }

  close(): void {
    this.iterate.system.dispose();
  }
}

/** Writes z₀ and δ. On a row with the weight w, μ = w·(λ + c·r). */
function weigh(
  lambda: Float64Array,
  c: number,
  weights: Float64Array,
  centre: Float64Array,
  delta: Float64Array,
): void {
  for (let i = 0; i < weights.length; i++) {
    centre[i] = -weights[i] * lambda[i];
    delta[i] = 1 / (c * weights[i]);
  }
}
