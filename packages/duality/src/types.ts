import type { Finding, Solver, SolverParts } from '@alm/core';
import type { LocalSolvers } from '@alm/inner-global';

/** What an analysis is made with. `phi` is the Φ under study. */
export interface DualityParts extends Pick<SolverParts, 'phi' | 'cones' | 'registry'> {
  /** Solves the constrained problem locally, with whatever Φ it likes. */
  readonly solver: Solver;
  /** Minimises ℒ locally. */
  readonly local: LocalSolvers;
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
  /** |f* − Θ*| */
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

/** Whether a pair (x, λ) is a saddle point of ℒ at some c. */
export interface SaddleTest {
  /** x is feasible, and f(x) and ℒ(x, λ, c) are both within ε of Θ(λ, c). */
  readonly holds: boolean;
  /** The verdict rests on rigorous bounds on Θ. */
  readonly certified: boolean;
  /** The least ε that the bounds allow to be claimed. Infinite if x is not feasible. */
  readonly epsilon: number;
  /** Θ(λ, c). */
  readonly theta: Minimum;
  /** Of Theorem 4, by which x and (λ, c) then solve the two problems. */
  readonly hypotheses: Hypotheses;
}

/** The least exact penalty parameter c*(λ), from which on Θ(λ, c) = f* to within the tolerance. */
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
  /** Tests for an ε-saddle point. The default ε is ten times the tolerance, relative to an objective above 1. */
  saddlePoint(x: readonly number[], lambda: Lambda, c: number, epsilon?: number): SaddleTest;
  /** c*(λ), and whether λ is an augmented Lagrange multiplier. */
  penaltyMap(lambda: Lambda): PenaltyMap;
  /** The gap, with findings on what it and the dual solutions mean for a solve. */
  analyze(): Analysis;
}
