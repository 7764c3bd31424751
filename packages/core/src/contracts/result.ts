import type { InnerOutcome } from './inner.js';
import type { Labels } from './labels.js';

/** How a run ended. `optimal` and `infeasible` are local statements, unless the problem is convex. */
export type Status =
  | 'optimal'
  | 'infeasible'
  | 'unbounded'
  | 'stalled'
  | 'iteration-limit'
  | 'time-limit'
  | 'aborted'
  | 'evaluation-error';

/** A number, a vector or a matrix. */
export type Value = number | number[] | number[][];

/** The first-order conditions at a point, in the problem's own units. Values below 1 count absolutely. */
export interface Residuals {
  /** The largest violation of a constraint, relative to its bound where that exceeds 1 in size. */
  readonly violation: number;
  /** The largest entry of the Lagrangian's projected gradient, relative to its largest term where that exceeds 1. */
  readonly stationarity: number;
  /** How far a multiplier is from vanishing where its constraint is idle. */
  readonly complementarity: number;
}

/** One outer iteration. */
export interface Iteration extends Residuals {
  /** n, from 0. */
  readonly index: number;
  /** How often the method has begun again, with new scales and multipliers. */
  readonly restarts: number;
  /** f(xₙ), in the problem's own units and sense. */
  readonly objective: number;
  /** cₙ and εₙ, which apply to the scaled problem. */
  readonly c: number;
  readonly epsilon: number;
  /** The largest entry of λₙ in size, in the scaled problem. */
  readonly lambdaNorm: number;
  /** The largest entry of xₙ in size. */
  readonly xNorm: number;
  /** A rigorous bound on Θ(λₙ, cₙ), from below (above when maximising), if the inner solver gives one. */
  readonly bound?: number;
  /** With `bound`: how far ℒ at xₙ is from it, which is the εₙ achieved. Both are in the problem's own units. */
  readonly accuracy?: number;
  /** The inner solver's steps in this iteration. */
  readonly innerIterations: number;
  /** How the subproblem ended. */
  readonly outcome: InnerOutcome;
  /** Since the solve began. */
  readonly seconds: number;
  /** xₙ, with the option `trace`. */
  readonly x?: number[];
  /** λₙ, one for each row, with the option `trace`. */
  readonly lambda?: number[];
}

/**
 * A ray that proves a problem with linear constraints to have no solution. It has been checked against the problem's own
 * derivatives, and its scale is arbitrary.
 */
export interface Certificate<Multipliers = Record<string, Value>> {
  /** If infeasible: multipliers, with the signs of a result's, by which the constraints add up to a contradiction. */
  readonly multipliers?: Multipliers;
  /** If unbounded: a direction, flat like `x`, along which `x` stays feasible and the objective improves for ever. */
  readonly direction?: number[];
}

/** A derivative of a {@link Value}. The parameter's dimensions, if it has any, come first, and then the value's own. */
export type Derivative = number | Derivative[];

/** How a solution moves with one parameter. What has no derivative is left out, and `reason` says why. */
export interface Sensitivity {
  /** The derivative of the optimal objective, shaped like the parameter. */
  readonly objective?: Derivative;
  /** The derivatives of the variables, by name. */
  readonly values?: Record<string, Derivative>;
  /** The derivatives of the multipliers, by the constraint's name. */
  readonly multipliers?: Record<string, Derivative>;
  /** Why something is left out, in plain words. */
  readonly reason?: string;
}

/** One row of a constraint, one whole cone constraint, or the bound of one entry of a variable. */
export interface ConflictMember {
  readonly kind: 'constraint' | 'bound';
  /** The name of the constraint or the variable. */
  readonly name: string;
  /** Which entry, by its position in each dimension. Empty for a number and for a cone. */
  readonly index: number[];
  /** Which side takes part. Missing for a cone. */
  readonly side?: 'lower' | 'upper';
  /** The bound on that side. */
  readonly bound?: number;
  /** How far this member alone would have to be relaxed, in its own units, for the set to hold. Missing if unknown. */
  readonly shortfall?: number;
}

/** Constraints and bounds that cannot hold together. Like `infeasible`, that is a local statement unless they are convex. */
export interface Conflict {
  readonly members: ConflictMember[];
  /** The rest was found to hold without any one member, whichever that is. */
  readonly minimal: boolean;
}

/** An entry of a variable that grows without limit as the objective improves. */
export interface Runaway {
  readonly name: string;
  /** Its position in each dimension. Empty for a number. */
  readonly index: number[];
  readonly direction: 'up' | 'down';
}

/** Factors R of semidefinite matrices. Each has a row for each row of its matrix, and few columns. */
export interface Factors {
  /** By the constraint's name. Its multiplier is −RRᵀ, or RRᵀ if it asks for a negative semidefinite matrix. */
  readonly multipliers?: Record<string, number[][]>;
  /** Likewise for the multipliers of a certificate. */
  readonly certificate?: Record<string, number[][]>;
  /** By the name of a symmetric variable, which is RRᵀ. */
  readonly values?: Record<string, number[][]>;
}

/** The end of a run: the solution, or else the best point found. It is plain data. */
export interface Result<Values = Record<string, Value>, Multipliers = Record<string, Value>> {
  /** How the run ended. Read it before trusting the rest. */
  readonly status: Status;
  /** The status in plain words. */
  readonly message: string;
  /** f at `x`, in the problem's own units and sense. */
  readonly objective: number;
  /** All variables, flat. They satisfy their bounds exactly. */
  readonly x: number[];
  /** The variables by name. */
  readonly values: Values;
  /**
   * The Lagrange multipliers by constraint name, for ∇f + Σ λᵢ∇Gᵢ = 0 (with −f when maximising): at least 0 at an upper
   * bound, at most 0 at a lower one, and in the polar of a cone.
   */
  readonly multipliers: Multipliers;
  /**
   * If the method worked with factors. A large sparse constraint's `multipliers` and `constraintValues` are then formed
   * only when they are read. JSON and copies leave out those values, and also multipliers of over 20 million entries.
   */
  readonly factors?: Factors;
  /** Each constraint's rows at `x`, shaped like `multipliers`. `solve` of `@alm/solver` fills it in. */
  readonly constraintValues?: Multipliers;
  /**
   * The multipliers of the variables' bounds, or reduced costs. They are shaped like `values` and signed like `multipliers`,
   * and are 0 where no bound holds a variable. `solve` of `@alm/solver` fills it in, unless the problem has a `set`.
   */
  readonly boundMultipliers?: Values;
  /** The labels of whatever ranges over a table or a list. `solve` of `@alm/solver` fills it in. */
  readonly labels?: Labels;
  /** With the option `sensitivities`, by the parameter's name. */
  readonly sensitivities?: Record<string, Sensitivity>;
  /** With `infeasible`, a small set of constraints and bounds that cannot hold together, if one was found. */
  readonly conflict?: Conflict;
  /** With `unbounded`, the variables that grow without limit, the fastest first. */
  readonly runaway?: Runaway[];
  /** The model's named sub-expressions at `x`, if it has any. `solve` of `@alm/solver` fills it in. */
  readonly defined?: Record<string, Value>;
  /** With the option `standardErrors`, shaped like `values`. An entry is NaN if it has none, and `warnings` say why. */
  readonly standardErrors?: Values;
  /** How nearly `x` and the multipliers meet the first-order conditions. */
  readonly residuals: Residuals;
  /** With `infeasible` or `unbounded`, if a proof was found. */
  readonly certificate?: Certificate<Multipliers>;
  /** How many subproblems were solved. */
  readonly iterations: number;
  /** The inner solver's steps, over all subproblems. */
  readonly innerIterations: number;
  /** How long the solve took, by the clock. */
  readonly seconds: number;
  /** The names of the Φ families used. */
  readonly phi: string[];
  /** The name of the inner solver that ran last. Missing if none did. */
  readonly inner?: string;
  /** The names of the rewrites that were applied, in order. Missing if the solver was composed without any. */
  readonly rewrites?: string[];
  /** Whatever was not done as asked. */
  readonly warnings: string[];
  /** One entry for each outer iteration. */
  readonly history: Iteration[];
  /** No feasible point has a better objective than this. It is rigorous, and set only if the inner solver proves bounds. */
  readonly bound?: number;
  /**
   * With `bound`: how far from `objective` the global optimum can be. Infinite unless the point meets the constraints to
   * the tolerance, and some point is proved to meet them exactly.
   */
  readonly gap?: number;
  /** With `bound`: the status is `optimal`, and `gap` is at most ten times the tolerance, relative to an objective above 1. */
  readonly certified?: boolean;
  /** What may lie behind a status other than `optimal`, or a duality gap behind that one. `solve` of `@alm/solver` fills it in. */
  readonly findings?: Finding[];
}

/** Something that a run or an analysis shows about a problem. */
export interface Finding {
  /** Codes are stable, and later releases may add to them. */
  readonly code:
    | 'duality-gap'
    | 'no-dual-solution'
    | 'no-multiplier'
    | 'subproblem-unbounded'
    | 'locally-infeasible'
    | 'saddle-point'
    | 'missing-axiom'
    | 'kink';
  /** What was seen, in plain words. */
  readonly message: string;
  /** What to do about it. */
  readonly advice: string;
  /** The result of the paper that it rests on. Missing if Φ does not claim the axioms for that, which the message then names. */
  readonly theorem?: string;
  /** The figures behind it. */
  readonly evidence: Readonly<Record<string, Value | string[]>>;
  /**
   * It follows from rigorous bounds. Otherwise it rests on numerical evidence. A result's `certificate` counts as that,
   * since it is checked in floating-point arithmetic.
   */
  readonly certified: boolean;
}

/** What may differ from one solve to the next. */
export interface SolveOptions {
  /** The accuracy at an optimum, relative to how much f and each constraint vary. Default 1e-6. */
  readonly tolerance?: number;
  /** In seconds. Default none. */
  readonly timeLimit?: number;
  /** @internal The `performance.now()` from which `timeLimit` and `seconds` count, if the caller has worked since. */
  readonly began?: number;
  /** Outer iterations. Default 500. */
  readonly maxIterations?: number;
  /** Inner steps, over the whole run. Default 1,000,000. */
  readonly maxInnerIterations?: number;
  /** No function of the problem is called more often, finite differences included. It ends as `iteration-limit`. Default none. */
  readonly maxEvaluations?: number;
  /** λ₀: one number for each row, or one for all. */
  readonly lambda?: number | readonly number[];
  /** c₀, for f and G as they are written unless those are very steep or very faint. */
  readonly c?: number;
  /** Solve the problem in units that suit its variables, its rows and f. Default true. */
  readonly scaling?: boolean;
  /** How often a run that stalls, or ends at an infeasible point, may begin again. Default 3. */
  readonly restarts?: number;
  /**
   * An earlier result to start from, or just its `x` or its `values`. Variables and multipliers are matched by name. An
   * `x` that stands alone, or was edited to differ from `values`, is taken by position.
   */
  readonly warmStart?: {
    readonly x?: readonly number[];
    readonly values?: object;
    readonly multipliers?: object;
    readonly factors?: Factors;
  };
  /** Keep x and λ of every iteration in the history. Default false. */
  readonly trace?: boolean;
  /** Ends the run with the status `aborted`. */
  readonly signal?: AbortSignal;
  /** Called after each outer iteration. */
  readonly onIteration?: (iteration: Iteration) => void;
  /** Called about ten times a second during a long solve, within subproblems too. */
  readonly onProgress?: (progress: Progress) => void;
}

/** How far a run has come. */
export interface Progress {
  readonly iterations: number;
  readonly innerIterations: number;
  readonly seconds: number;
}
