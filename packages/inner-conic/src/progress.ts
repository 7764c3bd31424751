import type { Iterate } from './iterate.js';
import { settings } from './settings.js';
import { stallTest } from './stall.js';

/** The subproblem is solved, the point looks like a ray, the steps are too short, or they lead nowhere. */
export type Verdict = 'converged' | 'ray' | 'short-steps' | 'stalled';

/** Follows the steps of the subproblems, and says when to pause. */
export class Progress {
  private hasStalled!: ReturnType<typeof stallTest>;
  private shortfall = Infinity;
  private shortSteps = 0;
  private stepsNearSolution = 0;

  constructor(private readonly iterate: Iterate) {}

  /** Begins a subproblem, whose first point has been measured. */
  begin(): void {
    this.hasStalled = stallTest(this.iterate.tolerance);
    this.shortfall = this.iterate.measures.shortfall;
  }

  /** To be called after each step. `drift` is ‖μ − λ‖/c, by which the subproblem's solution may miss the constraints. */
  judge(accuracy: number, drift: number, seeksRays: boolean): Verdict | undefined {
    const { termination, diagnosis, step } = settings;
    const { measures, tolerance, quality, length, embedding, matrices, system } = this.iterate;
    const { primal, shortfall, dual, gap, infeasibility, unboundedness } = measures;
    const error = Math.max(primal, dual, gap);
    const negligible = termination.negligibleShortfall * tolerance;
    const improves = shortfall > negligible && shortfall < termination.shortfallFactor * this.shortfall;
    this.shortfall = shortfall;
    if (error <= termination.nearSolution * tolerance) {
      this.stepsNearSolution += quality === 'poor' ? termination.poorStep : 1;
      if (this.stepsNearSolution > termination.maxStepsNearSolution) return 'stalled';
      if (this.stepsNearSolution > termination.stepsBeforePivoting) system.startPivoting();
      if (!improves) return 'converged';
    }
    // While a new λ would change nothing, it costs less to go on beyond ε than to have the loop assess the point.
    if (error <= accuracy && drift > negligible) return 'converged';
    // Once δ holds z back, its ray gets no better.
    const rayTolerance = drift > tolerance ? diagnosis.trigger : diagnosis.rayTolerance;
    if (seeksRays && (infeasibility <= rayTolerance || unboundedness <= diagnosis.rayTolerance)) return 'ray';
    if (this.hasStalled(measures)) return 'stalled';
    this.shortSteps = length < step.shortStep ? this.shortSteps + 1 : 0;
    return this.shortSteps >= step.maxShortSteps && !embedding && !matrices.length ? 'short-steps' : undefined;
  }
}
