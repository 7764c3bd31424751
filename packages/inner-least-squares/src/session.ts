import { same, zeros } from '@alm/core';
import type { InnerContext, InnerOutcome, InnerSession, Lagrangian, Subproblem, SumOfSquares } from '@alm/core';
import { descend, type DescentOutcome, type Goal } from './descent.js';
import { Iteration } from './iteration.js';
import type { Model } from './model.js';
import { Residuals } from './residuals.js';
import { SETTINGS } from './settings.js';

/** The Levenberg–Marquardt method at work on one problem. */
export class Session implements InnerSession {
  readonly firstPenalty: number;
  private readonly residuals: Residuals;
  private iteration: Iteration;
  /** x as the loop last saw it. */
  private readonly shown: Float64Array;
  /** The last subproblem ended because no step lowered ℒ. */
  private failed = false;
  private subproblems = 0;
  /** Variable projection serves nonlinear fits with a dense Jacobian and no constraints. */
  private readonly mayProject: boolean;

  constructor(
    lagrangian: Lagrangian,
    squares: SumOfSquares,
    private readonly context: InnerContext,
    private readonly maxSteps: number,
  ) {
    this.residuals = new Residuals(lagrangian, squares);
    this.iteration = new Iteration(this.residuals);
    this.mayProject = this.iteration.dense && !this.iteration.linear && lagrangian.problem.rows === 0;
    this.firstPenalty = lagrangian.problem.degree().rows <= 1 ? SETTINGS.linearPenalty : SETTINGS.curvedPenalty;
    this.shown = zeros(lagrangian.problem.size).fill(NaN);
  }

  *minimize({ x, lambda, c, epsilon }: Subproblem): Generator<void, InnerOutcome, void> {
    const { residuals, iteration, shown, context, maxSteps } = this;
    // `doubts` may have found a lower point since the last subproblem.
    if (same(x, shown)) x.set(iteration.point.x);
    shown.set(x);
    residuals.setSubproblem(lambda, c);
    if (!iteration.begin(x)) return 'stalled';
    // If the loop comes back to a problem without constraints, the usual accuracy was not enough.
    const offset = this.subproblems++ > 0 && lambda.length === 0 ? 0 : SETTINGS.offset * context.tolerance;
    const goal: Goal = { start: context.start, tolerance: context.tolerance, epsilon, offset, steps: maxSteps };
    const steps =
      this.subproblems === 1 && this.mayProject ? this.descendTwoWays(goal) : descend(residuals, iteration, goal);
    for (;;) {
      const state = steps.next();
      x.set(this.iteration.point.x);
      shown.set(x);
      if (state.done) {
        this.failed = state.value === 'failed';
        return state.value === 'failed' ? 'stalled' : state.value;
      }
      yield;
    }
  }

  newtonStep(out: Float64Array): number | undefined {
    const { iteration } = this;
    const { point } = iteration;
    if (point.cost === Infinity) return undefined;
    let decrease = this.undampedStep(iteration.gaussNewton, false, out);
    if (iteration.linear || decrease <= point.noise || (!this.failed && iteration.model === iteration.gaussNewton)) {
      return decrease < Infinity ? decrease : undefined;
    }
    // Where J is singular at a minimum, only the second-order term bounds the step. Finite differences hide that J is.
    const other = zeros(out.length);
    const exact = iteration.exactNewton();
    const less = this.undampedStep(exact ?? iteration.model, !exact, other);
    if (less < decrease) {
      decrease = less;
      out.set(other);
    }
    return decrease < Infinity ? decrease : undefined;
  }

  doubts(): boolean {
    return this.iteration.leaveSaddle();
  }

  close(): void {
    this.iteration.dispose();
  }

  /**
   * If plain steps are slow, fail, or end where a variable is redundant, it begins again from the start with variable
   * projection. That is far quicker where an amplitude must cross orders of magnitude, but lets like terms merge more
   * often. So the lower of the two ends counts.
   */
  private *descendTwoWays(goal: Goal): Generator<void, DescentOutcome, void> {
    const { residuals, iteration: plain } = this;
    const first = Math.min(goal.steps, SETTINGS.stepsBeforeProjection);
    let outcome = yield* descend(residuals, plain, { ...goal, steps: first });
    if (isSettled(plain, outcome) || (outcome === 'limit' && first === goal.steps)) return outcome;
    const projected = new Iteration(residuals);
    const isLower = (): boolean =>
      residuals.decrease(plain.point, projected.point) > plain.point.noise && !hasCancelled(projected, goal.tolerance);
    try {
      const applies = projected.begin(goal.start) && projected.startProjection();
      const steps = Math.min(goal.steps, SETTINGS.projectionSteps);
      const other = applies ? yield* descend(residuals, projected, { ...goal, steps }) : undefined;
      if (outcome === 'limit' && !(other && isSettled(projected, other) && isLower())) {
        outcome = yield* descend(residuals, plain, { ...goal, steps: goal.steps - first });
      }
      if (!other || !isLower()) return outcome;
      this.iteration = projected;
      return other;
    } finally {
      (this.iteration === plain ? projected : plain).dispose();
    }
  }

  /** Writes the step to a model's minimiser, and returns its decrease, or +∞ if there is no minimiser. */
  private undampedStep(model: Model, noisy: boolean, out: Float64Array): number {
    const { point } = this.iteration;
    model.begin(point, noisy);
    if (!model.solveDamped(0, point.norms)) return Infinity;
    out.set(model.target);
    if (model.solveWithinBounds()) out.set(model.step);
    return Math.abs(model.decrease(out));
  }
}

/** Whether a descent has come to a minimum at which every variable has an effect of its own, or to residuals of 0. */
function isSettled({ point, gaussNewton }: Iteration, outcome: DescentOutcome): boolean {
  if (outcome !== 'converged') return false;
  gaussNewton.begin(point);
  return point.cost <= point.noise || (gaussNewton.system.independence ?? 1) > SETTINGS.degeneracy;
}

/** Whether two terms have merged and grown until they cancel, so that rounding hides whether this is a minimum. */
function hasCancelled({ point, gaussNewton }: Iteration, tolerance: number): boolean {
  if (point.noise <= tolerance * point.cost || point.cost <= point.noise) return false;
  gaussNewton.begin(point);
  return gaussNewton.system.independence === 0;
}
