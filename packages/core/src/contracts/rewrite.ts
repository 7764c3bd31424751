import type { Cone } from './cone.js';
import type { InnerSolver } from './inner.js';
import type { Problem } from './problem.js';
import type { Status } from './result.js';
import type { Factor } from './semidefinite.js';

/** Turns a problem into an equivalent one that is easier to solve. */
export interface Rewrite {
  /** What `result.rewrites` calls it. */
  readonly name: string;
  /**
   * It is also offered problems whose large matrix inequalities have rows only on a pattern, as a cone's `pattern` tells.
   * It must then replace all of those, and give their multipliers by `backward.factors`.
   */
  readonly sparse?: boolean;
  /** The easier problem, or undefined if it has none to offer. It is asked at every solve, and must not change `problem`. */
  apply(problem: Problem, context: RewriteContext): Rewritten | undefined;
}

/** What a rewrite is told about the solve. */
export interface RewriteContext {
  /** The relative accuracy at which the run ends. */
  readonly tolerance: number;
  /** The run starts from an earlier result. */
  readonly warm?: boolean;
  /** The inner solvers from which one will be chosen. */
  readonly inner: readonly InnerSolver[];
  /** A cone of a registered family, if there is one and a Φ serves it. */
  cone(family: string, size: number): Cone | undefined;
}

/**
 * A problem in place of another, with the way to it and the way back. At points that correspond, the two objectives have
 * one value and one sense. A status is confirmed on the problem as the user stated it.
 */
export interface Rewritten {
  readonly problem: Problem;
  /** Carries a warm start to the new problem. A feasible point must stay feasible, and multipliers may be a guess. */
  readonly forward: RewriteMap;
  /** Carries a solution, an iterate or a certificate back. */
  readonly backward: RewriteMap;
  /** The new problem is equivalent only near some points, so its bounds and certificates prove nothing of the old one. */
  readonly local?: boolean;
  /** It leaves out feasible points that others do as well as, so that a point may come back as another that is no worse. */
  readonly dropsDominated?: boolean;
  /** @internal Rows of the new problem stand for kinks of the old one, so that meeting them exactly shows in x. */
  readonly liftsKinks?: boolean;
  /**
   * @internal Asked while subproblems keep ending unsolved, with the status `stalled`. Returning true ends the solve there, for
   * `review` to go on from. If that finds no solution, the solve is made again and runs to its end.
   */
  givesUp?(outcome: RewriteOutcome): boolean;
  /** Called when the new problem's solve has ended, unless a limit ended it. Returning nothing lets the run end. */
  review?(outcome: RewriteOutcome): RewriteReview | undefined;
}

/** Carries vectors from one problem to another. Each method returns a new vector. */
export interface RewriteMap {
  point(x: Float64Array): Float64Array;
  /** One for each row, as a result has them. `x` is their point, in the problem that they come from. */
  multipliers(lambda: Float64Array, x: Float64Array): Float64Array;
  /** A ray. If the way back has this, it must carry certificates of infeasibility too; if not, a result has none. */
  direction?(d: Float64Array): Float64Array;
  /** The multipliers that prove infeasibility, in which f has no part. Without it, `multipliers` carries them. */
  certificate?(lambda: Float64Array, x: Float64Array): Float64Array;
  /**
   * The bounds' multipliers, from those of the bounds (`z`) and of the rows at `x`. Without it a result has them only if
   * the old variables are the first of the new ones, with the same bounds.
   */
  boundMultipliers?(z: Float64Array, lambda: Float64Array, x: Float64Array): Float64Array;
  /** For each block whose cone has a `pattern`, by its name: R, with −RRᵀ the whole matrix of its multipliers. */
  factors?(lambda: Float64Array): Record<string, Factor>;
}

/** How the solve of a rewritten problem ended, in that problem's variables and rows. */
export interface RewriteOutcome {
  readonly status: Status;
  readonly x: Float64Array;
  readonly multipliers: Float64Array;
  readonly objective: number;
  /** The size of each variable and of f, to which the tolerance refers. */
  readonly sizes: Float64Array;
  readonly objectiveSize: number;
}

/**
 * Asks for another solve in place of this one, which starts from the best point so far. Or else withholds `optimal` and
 * `unbounded`, with a reason that follows "Stalled: ". Without a doubt, the best solution of all the solves stands.
 */
export type RewriteReview = { readonly next: Rewritten } | { readonly doubt: string };
