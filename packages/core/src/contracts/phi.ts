import type { Arithmetic } from './arithmetic.js';
import type { Cone } from './cone.js';
import type { Curvature } from './curvature.js';

/** The paper's axioms (section 2). `s` marks the strong form, and `r` the one restricted to bounded y (Remark 1). */
export type Axiom =
  | `A${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15}`
  | `A${9 | 12 | 13 | 14}s`
  | `A${13 | 14 | 15}r`
  | `A${13 | 14}sr`;

/** A family of functions Φ(y, λ, c). The augmented Lagrangian is ℒ(x, λ, c) = f(x) + Φ(G(x), λ, c). */
export interface Phi {
  /** What messages and a result's `phi` call it. */
  readonly name: string;
  /** The cones that it serves, in words for messages: "inequalities". */
  readonly supports: string;
  /** Φ for one cone, with any workspace it needs, or undefined if it does not serve that cone. */
  bind(cone: Cone): BoundPhi | undefined;
}

/**
 * Φ on one cone. Every vector has the cone's dimension, and no method changes or keeps its inputs.
 * Derivatives are the plain partial derivatives of `value`, so on a cone with weights they include the weights.
 */
export interface BoundPhi {
  /** Φ(y, λ, c), which is +∞ outside its domain. */
  value(y: Float64Array, lambda: Float64Array, c: number): number;
  /** Writes ∇ᵧΦ, or a subgradient at a kink. */
  gradient(y: Float64Array, lambda: Float64Array, c: number, out: Float64Array): void;
  /** The set Λ of admissible multipliers: every vector, or the polar cone K*. */
  readonly admissible: 'all' | 'polar';
  /** Writes a λ ∈ Λ to begin with when nothing is known. */
  firstMultiplier(out: Float64Array): void;
  /** The axioms that its author claims. */
  readonly axioms: readonly Axiom[];

  /** Axioms that are known to fail, and with them their stronger forms. One in neither list counts as not checked. */
  readonly lacks?: readonly Axiom[];
  /** Set if λ multiplies Φ's slope, so that a λ on the boundary of K* would never leave it. */
  readonly interior?: boolean;
  /** Set if Φ does not depend on λ. Only a growing c then brings the iterates to K. */
  readonly multiplierFree?: boolean;
  /** Set if Φ is not differentiable in y. */
  readonly kinked?: boolean;
  /** ∇²ᵧΦ. Newton's method needs this or `slack`. */
  readonly curvature?: Curvature<[y: Float64Array, lambda: Float64Array, c: number]>;
  /**
   * Set if Φ is the infimum over s ∈ K of ⟨λ, y − s⟩ + c·σ(y − s) (Example 1), with σ = ½‖·‖² (`quadratic`) or
   * σ = ‖·‖ (`norm`), in the cone's inner product. A solver may then keep s as a variable.
   */
  readonly slack?: 'quadratic' | 'norm';
  /** Writes Φ₀(λ), the Lagrange multiplier that λ stands for (A11), without quadrature weights. `out` may be the input. */
  toLagrange?(lambda: Float64Array, out: Float64Array): void;
  /** Writes Φ₀⁻¹(μ). `out` may be the input. */
  fromLagrange?(mu: Float64Array, out: Float64Array): void;
  /** The least upper bound of the c for which `y` lies in Φ's domain. */
  largestPenalty?(y: Float64Array): number;
  /**
   * Φ as a formula in y, not defined where Φ is +∞. Rigorous bounds need this, or else `slack` on a cone that has an
   * `interval` or encloses its eigenvalues.
   */
  enclose?<T>(arithmetic: Arithmetic<T>, y: readonly T[], lambda: Float64Array, c: number): T;
}
