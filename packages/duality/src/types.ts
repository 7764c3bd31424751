import type { Choice, Finding, InnerSolver, Result, SolveOptions, Solver, SolverParts } from '@alm/core';
import type { LocalSolvers } from '@alm/inner-global';

/** What an analysis is made with. `phi` is the Φ under study. */
export interface DualityParts extends Pick<SolverParts, 'phi' | 'cones' | 'registry'> {
  /** Solves the constrained problem locally, with whatever Φ it likes. */
  readonly solver: Solver;
  /** Minimises ℒ locally. */
  readonly local: LocalSolvers;
  /** Fills in the parts that `checkRun` is not given. Without it, all but `schedule` must be. */
  readonly method?: (given: RunOptions) => Pick<SolverParts, 'inner' | 'multipliers' | 'penalty' | 'schedule'>;
}

/** How hard to search. */
export interface SearchOptions {
  /** The width at which an interval is narrow enough, relative to a value above 1. Default 1e-7. */
  readonly tolerance?: number;
  /** In seconds, for each call. A search that runs out of time returns the bounds that it has. Default 20. */
  readonly timeLimit?: number;
}

/** λ: one number for each row of the constraints, or one for all. */
export type Lambda = number | readonly number[];

/** A quantity, in the problem's own units and sense. */
export interface Figure {
  readonly lower: number;
  readonly upper: number;
  /** The best guess. NaN if there is none. */
  readonly estimate: number;
  /** The quantity is proved to lie between the ends, and they are both finite or both the same infinity. */
  readonly certified: boolean;
  /** The ends are certified, and within the tolerance of each other. */
  readonly converged: boolean;
  /** The bounds on x for which all this holds. They are infinite where a variable has none, or Q is not a box. */
  readonly box: { readonly lower: number[]; readonly upper: number[] };
  /** Why it has not converged. */
  readonly note?: string;
}

/** A least value, with the best point found. */
export interface Minimum extends Figure {
  /** The best point, if one was found. */
  readonly x?: number[];
}

/** Whether a result of the paper may be used with the Φ at hand. */
export interface Hypotheses {
  /** As the paper has it: `Theorem 3`. */
  readonly theorem: string;
  /** Φ has the axioms that it asks for. */
  readonly applies: boolean;
  /** The remark whose weaker form of the axioms is met. Those of Remark 10 are tested by search, and not proved. */
  readonly through?: string;
  /** The axioms that it asks for and Φ does not claim. */
  readonly missing: string[];
  /** Those of `missing` that Φ does not say it lacks either, so that they may hold. Left out if there are none. */
  readonly unchecked?: string[];
}

/** The two optimal values, and what is known of the distance between them. */
export interface Gap {
  /** f* */
  readonly primal: Minimum;
  /** Θ* */
  readonly dual: Figure;
  /** |f* − Θ*|. It is certified only if some point is proved to be feasible. */
  readonly gap: Figure;
  /** The condition of Corollary 2 or 3 that is proved to make β lower semicontinuous at 0, if one is. */
  readonly semicontinuous?: 'bounded-box' | 'no-escape';
  /** Θ(λ, c) is proved to be finite for some λ and c. */
  readonly finite: boolean;
  /** Of Theorem 3. */
  readonly hypotheses: Hypotheses;
}

/** The best pair that was found for the dual problem, and Θ there. */
export interface DualPoint extends Figure {
  readonly lambda: number[];
  readonly c: number;
}

/** The dual problem at a fixed c, which is problem (23). The figure is its value, the supremum of Θ(·, c) over Λ. */
export interface FixedPenaltyDual extends Figure {
  /** The best λ found. Θ there gives `estimate`, and the end of the interval that is further from f*. */
  readonly lambda: number[];
  readonly c: number;
  /** `lambda` appears to be a maximiser. Only `converged` proves that, which needs Θ to reach f*. */
  readonly solved: boolean;
  /** Φ claims (A9), so that Θ(·, c) is concave and a local maximiser is a global one. */
  readonly concave: boolean;
  /** How far `estimate` falls short of f*, or 0 if that is within the tolerance. */
  readonly gap: number;
}

/** Whether a pair (x, λ) is a saddle point of ℒ at some c. */
export interface SaddleTest {
  /** x is feasible to the tolerance, and f(x) and ℒ(x, λ, c) are both within ε of Θ(λ, c). */
  readonly holds: boolean;
  /** The verdict is proved. One that `holds` then has an x that is exactly feasible, or within rounding of such a point. */
  readonly certified: boolean;
  /** The least ε that the bounds allow to be claimed. Infinite if x is not feasible. */
  readonly epsilon: number;
  /** Θ(λ, c). */
  readonly theta: Minimum;
  /** Of Theorem 4, by which x and (λ, c) then solve the two problems. */
  readonly hypotheses: Hypotheses;
  /** Why x is refused, or the verdict is not certified. */
  readonly note?: string;
}

/**
 * The least exact penalty parameter c*(λ). Below `lower`, Θ(λ, c) is proved to fall short of f*. From `upper` on, it is
 * proved to be within three tolerances of it.
 */
export interface PenaltyMap extends Omit<Figure, 'estimate'> {
  /** Infinite if no c closes the gap, or Θ only tends to f* as c grows. */
  readonly value: number;
  /** λ is an augmented Lagrange multiplier: for larger c, every solution minimises ℒ(·, λ, c) (Proposition 4). */
  readonly exact: boolean;
  /** Of Corollary 6, which makes this the penalty map. */
  readonly hypotheses: Hypotheses;
}

/** All that can be said about a problem's duality. */
export interface Analysis extends Gap {
  /** f* and Θ* have both converged. */
  readonly certified: boolean;
  /** How the problem is known to be convex. */
  readonly convex?: 'declared' | 'proved';
  readonly findings: Finding[];
}

/** The run that is to be checked. It is never scaled, restarted or rewritten, so that its λ and c are those of the paper. */
export interface RunOptions
  extends
    Partial<Pick<SolverParts, 'multipliers' | 'penalty' | 'schedule'>>,
    Pick<SolveOptions, 'lambda' | 'c' | 'tolerance' | 'maxIterations'> {
  /** The solver of the subproblems. Only `global` is sure to solve them as Step 1 asks. */
  readonly inner?: Choice<InnerSolver>;
  /** The parts that are not given are those of the method as printed. Default true. */
  readonly textbook?: boolean;
}

/** One hypothesis of a theorem, as the problem and the end of a run show it. */
export interface HypothesisCheck {
  /** `epsilon` is εₙ → 0, and `phi-bounded` is the fourth condition of Theorem 6. Later releases may add names. */
  readonly name:
    | 'axioms'
    | 'feasible'
    | 'convex'
    | 'continuous'
    | 'phi-bounded'
    | 'objective-bounded'
    | 'B1'
    | 'B2'
    | 'B3'
    | 'B4'
    | 'epsilon';
  /** Missing if it could not be told. */
  readonly holds?: boolean;
  /** What was seen. */
  readonly says: string;
}

/** A theorem, set against a run. A finite run proves nothing about a limit, so no verdict is certified. */
export interface TheoremCheck {
  /** As the paper has it: `Theorem 7`. */
  readonly theorem: string;
  /** The conclusion that is tested. */
  readonly says: string;
  /** `vacuous`: it speaks of a limit or a multiplier that the run does not have. `undecided`: the run was too short. */
  readonly verdict: 'holds' | 'fails' | 'vacuous' | 'undecided';
  readonly hypotheses: HypothesisCheck[];
  /** The names of those that fail. */
  readonly failed: HypothesisCheck['name'][];
  /** The verdict in words, with the hypotheses that explain it. */
  readonly message: string;
}

/** A run, set against the convergence theorems. */
export interface RunCheck {
  /** The run itself, with its trace. */
  readonly result: Result;
  /** f* and Θ*, with which its end is compared. */
  readonly primal: Minimum;
  readonly dual: Figure;
  /** ε*: how far ℒ is above its global minimum in the last subproblems, as a search of its own measures it. */
  readonly epsilon: number;
  /** Theorem 5 with Corollaries 7 and 8, Theorem 7 with Corollary 11, Corollary 12, and Theorems 10 and 11. */
  readonly theorems: TheoremCheck[];
}

/** Questions about one problem. Each call searches afresh, and blocks until it is done or out of time. */
export interface Duality {
  /** Θ(λ, c), the least value of ℒ(·, λ, c) on Q. */
  dualFunction(lambda: Lambda, c: number): Minimum;
  /** β(p), the optimal value subject to G(x) − p ∈ K, with one number for each row or one for all. β(0) is f*. */
  optimalValue(p?: number | readonly number[]): Minimum;
  /** The lower limit of β at 0, with p = 0 included. */
  lowerLimit(): Figure;
  /** f*, Θ* and the gap (Theorems 2 and 3). */
  gap(): Gap;
  /** Climbs Θ in λ and c. */
  maximizeDual(): DualPoint;
  /** Maximises Θ(·, c) at a fixed c (Remark 20). */
  dualAtPenalty(c: number): FixedPenaltyDual;
  /** Tests for an ε-saddle point. The default ε is ten times the tolerance, relative to an objective above 1. */
  saddlePoint(x: readonly number[], lambda: Lambda, c: number, epsilon?: number): SaddleTest;
  /** c*(λ), and whether λ is an augmented Lagrange multiplier. */
  penaltyMap(lambda: Lambda): PenaltyMap;
  /** The gap, with findings on what it and the dual solutions mean for a solve. */
  analyze(): Analysis;
  /** Runs the method with this Φ, and tests the conclusions of the convergence theorems on the run. */
  checkRun(options?: RunOptions): RunCheck;
}
