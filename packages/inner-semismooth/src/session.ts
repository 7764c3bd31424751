import { dot, largest } from '@alm/core';
import type { Finished, InnerOutcome, InnerSession, Subproblem, Term } from '@alm/core';
import { AugmentedLagrangian } from './augmented-lagrangian.js';
import type { Prices } from './cost.js';
import { NewtonDirection } from './direction.js';
import { searchLine } from './line-search.js';
import type { Program } from './program.js';
import { settings } from './settings.js';
import { sizesOf, type Sizes } from './sizes.js';

/** Minimises each ℒ by damped Newton steps, and says which c and ε should come next. */
export class Session implements InnerSession {
  readonly multipliers: Float64Array;
  readonly firstPenalty: number;
  readonly firstTolerance: number;
  dualObjective = -Infinity;
  private readonly lagrangian: AugmentedLagrangian;
  private readonly newton: NewtonDirection;
  private readonly sizes: Sizes;
  /** The shift of the Hessian, over the length of the gradient. */
  private damping: number;
  /** The last linear system was solved as accurately as the subproblem needs. */
  private wasAccurate = false;
  /** The residual and the count of products at the start of the latest subproblem. */
  private earlier = { residual: NaN, products: 0 };
  /** How many subproblems have gone unsolved, or have left the residual where it was. */
  private setbacks = 0;
  private stuckInARow = 0;

  /** With a finite `budget` it gives up once it has spent that at these `prices`, or when it makes no headway. */
  constructor(
    private readonly program: Program,
    terms: readonly Term[],
    start: Float64Array,
    private readonly prices: Prices,
    private readonly budget: number,
  ) {
    const sizes = (this.sizes = sizesOf(program, start));
    this.multipliers = new Float64Array(program.b.length);
    this.firstPenalty = (settings.penalty.first * sizes.multipliers) / sizes.rows;
    this.firstTolerance = sizes.gradient;
    this.damping = (settings.newton.firstDamping * sizes.column) / sizes.rows;
    this.lagrangian = new AugmentedLagrangian(program, terms);
    this.newton = new NewtonDirection(program, this.lagrangian, prices.product);
  }

  *minimize(subproblem: Subproblem): Generator<void, InnerOutcome, void> {
    const { lagrangian } = this;
    if (this.hasGivenUp) return 'stalled';
    this.earlier = { residual: lagrangian.residual, products: lagrangian.products };
    let taken = 0;
    if (lagrangian.residual > 0) {
      lagrangian.predict(subproblem);
      taken = this.step(subproblem, 1);
    } else this.standAt(subproblem);
    if (taken) yield;
    for (let steps = 0; !this.isSolved(subproblem, taken === 1); steps++) {
      if (lagrangian.value < settings.newton.unbounded) return 'unbounded';
      if (this.hasGivenUp) return 'stalled';
      if (steps === settings.newton.steps) return 'limit';
      lagrangian.linearise();
      taken = this.step(subproblem, settings.search.trials);
      if (!taken) return 'stalled';
      yield;
    }
    return 'converged';
  }

  /** No c is usable once it has given up, which ends the attempt. */
  nextPenalty({ c, feasible, outcome }: Finished): number {
    const { growth, slowRate, fastRate, stuckRate, fewProducts } = settings.penalty;
    const { lagrangian, earlier } = this;
    const isStuck = !feasible && lagrangian.residual > stuckRate * earlier.residual;
    if (isStuck || outcome !== 'converged') this.setbacks++;
    this.stuckInARow = isStuck ? this.stuckInARow + 1 : 0;
    if (this.hasGivenUp) return Infinity;
    const wasCheap = lagrangian.products - earlier.products <= fewProducts;
    const isSlow = lagrangian.residual > (wasCheap ? fastRate : slowRate) * earlier.residual;
    return outcome === 'unbounded' || (isSlow && !feasible) ? growth * c : c;
  }

  /** A subproblem need be no more accurate than the last update of λ was large. */
  nextTolerance({ c, epsilon, target }: Finished): number {
    return Math.min(epsilon, Math.max(target, this.updateSize(c) || 0));
  }

  /** The problem is convex, so it has no saddles to look for. */
  doubts(): boolean {
    return false;
  }

  close(): void {
    this.newton.dispose();
  }

  private get hasGivenUp(): boolean {
    const { lagrangian, prices, budget } = this;
    const spent = lagrangian.evaluations * prices.evaluation + lagrangian.products * prices.product;
    const { setbacks, troubledShare, stuckInARow } = settings.cost;
    const share = this.setbacks + this.newton.unfinished >= setbacks ? troubledShare : 1;
    return spent > share * budget || (budget < Infinity && this.stuckInARow >= stuckInARow);
  }

  /** ‖μ − λ‖, in the units of the gradient. */
  private updateSize(c: number): number {
    return c * this.lagrangian.residual * this.sizes.column;
  }

  /** Only after a full and accurate step does a gradient that is small beside the update show that little is left to gain. */
  private isSolved({ c, epsilon }: Subproblem, afterFullStep: boolean): boolean {
    const { slope } = this.newton;
    const { ample, relativeError } = settings.newton;
    const isAccurate =
      afterFullStep && this.wasAccurate && Math.sqrt(dot(slope, slope)) <= relativeError * this.updateSize(c);
    return largest(slope) <= (isAccurate ? epsilon : ample * epsilon);
  }

  /** Takes a Newton step on the present linearisation, and returns the share of it that was taken. */
  private step(subproblem: Subproblem, trials: number): number {
    const { lagrangian, newton } = this;
    const { slope, direction } = newton;
    const { relaxation, stiffening } = settings.newton;
    const { x, c, epsilon } = subproblem;
    newton.takeGradient(x);
    const steepness = Math.sqrt(dot(slope, slope));
    // A residual r leaves a decrease of r²/h, for a curvature h that may be as slight as that of c₀.
    const beside = settings.cg.updateShare * this.updateSize(Math.sqrt(c * this.firstPenalty));
    const goal = Math.min(settings.cg.epsilonShare * epsilon, beside);
    this.wasAccurate = newton.solve(c, this.damping * steepness, goal) <= goal;
    const taken = searchLine(lagrangian, newton, this.program.box, subproblem, trials);
    if (taken === 1) this.damping /= relaxation;
    else if (taken) {
      const curvature = -dot(slope, direction) / dot(direction, direction);
      this.damping = Math.max(this.damping, (stiffening * curvature) / (taken * steepness));
    }
    if (taken) this.publish(x);
    else this.standAt(subproblem);
    return taken;
  }

  private standAt(subproblem: Subproblem): void {
    this.lagrangian.evaluate(subproblem.x, subproblem);
    this.publish(subproblem.x);
  }

  private publish(x: Float64Array): void {
    const { lagrangian, newton } = this;
    newton.takeGradient(x);
    this.multipliers.set(lagrangian.mu);
    this.dualObjective = lagrangian.objective + lagrangian.product - dot(newton.slope, x);
  }
}
