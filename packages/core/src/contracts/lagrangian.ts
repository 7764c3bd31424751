import type { Enclosure } from './arithmetic.js';
import type { Cone, SimpleSet } from './cone.js';
import type { BoundPhi } from './phi.js';
import type { Metric, SparseHessian, SparseJacobian, SumOfSquares } from './problem.js';

/**
 * A problem as plugins see it: scaled, to be minimised, with its rows grouped so that each group lies in one cone.
 * The methods are those of `Problem`. Evaluating twice in a row at the same x costs nothing the second time.
 */
export interface StandardForm {
  /** How many variables there are. */
  readonly size: number;
  /** How many rows G has. */
  readonly rows: number;
  /** f is this multiple of the problem's objective. It is negative if that is to be maximised. */
  readonly objectiveScale: number;
  /** The problem is declared to be convex. */
  readonly convex: boolean;
  /** The degree of f, and the largest among the rows, as `Problem.degree` counts them. 3 if unknown. */
  degree(): { objective: number; rows: number };
  /** Q. All of ℝⁿ is a box with infinite bounds. */
  readonly set: SimpleSet;
  /** The inner product on the variables, if it is not the dot product. Gradients stay plain partial derivatives. */
  readonly metric?: Metric & Required<Pick<Metric, 'riesz'>>;
  /** Set if the problem has one. */
  readonly enclose?: Enclosure;
  /** Returns f(x) and writes G(x) to `y`. */
  evaluate(x: Float64Array, y: Float64Array): number;
  /** Writes σ∇f(x) + J(x)ᵀw. */
  gradient(x: Float64Array, sigma: number, w: Float64Array, out: Float64Array): void;
  /** Always there, though dense if the problem states no pattern. A matrix-free solver never calls it. */
  jacobian(): SparseJacobian;
  /** Undefined if the problem has no second derivatives. */
  hessian(): SparseHessian | undefined;
  /** By differences of gradients if the problem has no second derivatives. */
  hessianProduct(x: Float64Array, sigma: number, w: Float64Array, v: Float64Array, out: Float64Array): void;
  /** The residuals, scaled so that f is the sum of their squares plus a constant, if the problem has any. */
  squares?(): SumOfSquares | undefined;
}

/** One summand of Φ (Theorem 1). It covers the rows from `start` up to `end`. */
export interface Term {
  readonly start: number;
  readonly end: number;
  readonly cone: Cone;
  readonly phi: BoundPhi;
  /** The name of the Φ family. */
  readonly family: string;
}

/** ℒ(x, λ, c) = f(x) + Φ(G(x), λ, c) for one problem. */
export interface Lagrangian {
  readonly problem: StandardForm;
  /** The summands of Φ, in the order of the rows. */
  readonly terms: readonly Term[];
  /** The product K of the terms' cones. */
  readonly cone: Cone;
  /** ℒ(x, λ, c), or +∞ where f or G is not finite. */
  value(x: Float64Array, lambda: Float64Array, c: number): number;
  /** Writes ∇ₓℒ = ∇f + Jᵀ∇ᵧΦ. */
  gradient(x: Float64Array, lambda: Float64Array, c: number, out: Float64Array): void;
  /** Φ(y, λ, c), summed over the terms. */
  phi(y: Float64Array, lambda: Float64Array, c: number): number;
  /** Writes ∇ᵧΦ(y, λ, c). */
  phiGradient(y: Float64Array, lambda: Float64Array, c: number, out: Float64Array): void;
  /**
   * Writes Φ₀⁻¹(μ), brought into Λ. A term without Φ₀ takes μ itself. `out` may be `mu`.
   * Like ∇ᵧΦ, μ includes any quadrature weights, and λ does not.
   */
  fromLagrange(mu: Float64Array, out: Float64Array): void;
  /** Moves `lambda` to the nearest point of Λ. */
  admit(lambda: Float64Array): void;
}
