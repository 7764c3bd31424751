import type { Arithmetic } from './arithmetic.js';
import type { Curvature } from './curvature.js';
import type { MatrixPattern, PatternCone, SemidefiniteSet } from './semidefinite.js';

/**
 * A closed convex cone K. The projection is enough for `hpr` with `lbfgs`; each further member lets more parts use it.
 * Multipliers lie in the polar cone K* = {λ : ⟨λ, y⟩ ≤ 0 for all y ∈ K}.
 */
export interface Cone {
  /** What messages call it. */
  readonly name: string;
  /** How many numbers a point has. */
  readonly dimension: number;
  /** Writes the point of K nearest to `y`. `out` may be `y`. */
  project(y: Float64Array, out: Float64Array): void;

  /**
   * Set if K asks only that each entry lie in this interval, whose ends are 0 or infinite.
   * Such a cone is preserved when each entry is scaled on its own; any other is scaled as a whole.
   */
  readonly interval?: readonly [lower: number, upper: number];
  /** Quadrature weights w of a cone with an `interval`: the inner product is Σ wᵢuᵢvᵢ (§3.6 of the paper). */
  readonly weights?: Float64Array;
  /**
   * Set if the points are symmetric matrices of this order. They are packed as the lower triangle, column by column,
   * with entries off the diagonal times √2, so that the dot product is the trace inner product.
   */
  readonly order?: number;
  /** Set if K is the product of these cones, in order. Each then gets a Φ and a scale of its own. */
  readonly factors?: readonly Cone[];
  /** The derivative of the projection (where it has a kink, any limit of derivatives). */
  readonly derivative?: Curvature<[y: Float64Array]>;
  /** Set if points have eigenvalues, as those of second-order and semidefinite cones do. */
  readonly spectral?: Spectral;
  /** Set if K is one of the symmetric cones, whose algebra lets an interior method keep its points inside. */
  readonly symmetric?: SymmetricStructure;
  /** Lets an interior method keep its points inside a cone that is not symmetric. */
  readonly barrier?: Barrier;
  /** @internal The α of a cone that bounds the norm of its other entries by a multiple of Π yᵢ^αᵢ over its first ones. */
  readonly exponents?: readonly number[];
  /** @internal For a cone of matrices: its members that have entries only on a pattern, with a row for each entry. */
  onPattern?(pattern: MatrixPattern): Cone & PatternCone;
  /** Set if the points are symmetric matrices with entries only on this pattern, and a row for each of those. */
  readonly pattern?: MatrixPattern;
}

/**
 * A self-concordant barrier F for the interior of K, with F(t·y) = F(y) − degree·log t.
 * The dual cone is {z : ⟨z, y⟩ ≥ 0 for all y ∈ K}, which is minus the polar one.
 */
export interface Barrier {
  readonly degree: number;
  /** Writes a point inside K, ideally the one with y = −∇F(y). */
  centre(out: Float64Array): void;
  /** F(y), or +∞ if y is not strictly inside K. */
  value(y: Float64Array): number;
  /** Writes ∇F(y). */
  gradient(y: Float64Array, out: Float64Array): void;
  /** Writes all dimension × dimension entries of ∇²F(y). */
  hessian(y: Float64Array, out: Float64Array): void;
  /** Whether z is strictly inside the dual cone. */
  insideDual(z: Float64Array): boolean;
  /** Writes the vector ∇³F(y)[u, v], which saves steps. */
  third?(y: Float64Array, u: Float64Array, v: Float64Array, out: Float64Array): void;
  /** Writes the y with −∇F(y) = z, for z inside the dual cone. Without it, Newton's method finds y. */
  conjugate?(z: Float64Array, out: Float64Array): void;
}

/** Says that y ∈ K exactly if sign·y lies in a standard cone. */
export interface SymmetricStructure {
  /** t ≥ ‖w‖ for (t, w); 2·t·u ≥ ‖w‖² and t, u ≥ 0 for (t, u, w); or positive semidefinite, of the cone's `order`. */
  readonly standard: 'second-order' | 'rotated-second-order' | 'semidefinite';
  readonly sign: 1 | -1;
}

/**
 * The decomposition y = Σ σᵢeᵢ, with the eᵢ orthogonal, of equal length and in K*, so that y ∈ K exactly if every
 * σᵢ ≤ 0. It carries a scalar function ψ over to Löwner's operator Ψ(y) = Σ ψ(σᵢ)eᵢ (Examples 15 and 17).
 * The methods number the eigenvalues of one y in the same order.
 */
export interface Spectral {
  /** How many eigenvalues a point has. */
  readonly rank: number;
  /** Writes Σ eᵢ, which is the same for every y and lies inside K*. */
  identity(out: Float64Array): void;
  /** Writes the σᵢ. */
  eigenvalues(y: Float64Array, out: Float64Array): void;
  /** The σᵢ as formulas, for rigorous bounds. */
  enclose?<T>(arithmetic: Arithmetic<T>, y: readonly T[]): T[];
  /** Writes the numbers ⟨λ, eᵢ⟩. */
  components(y: Float64Array, lambda: Float64Array, out: Float64Array): void;
  /** Writes ∇ᵧ⟨λ, Ψ(y)⟩. */
  gradient(y: Float64Array, lambda: Float64Array, psi: DividedDifferences, out: Float64Array): void;
  /** ∇²ᵧ⟨λ, Ψ(y)⟩. */
  readonly hessian: Curvature<[y: Float64Array, lambda: Float64Array, psi: DividedDifferences]>;
}

/** A function ψ at the eigenvalues of a point. Each table has its entry (i, j) at i + j·rank. */
export interface DividedDifferences {
  /** ψ[σᵢ, σⱼ], which is ψ′(σᵢ) where the two are equal. */
  readonly first: Float64Array;
  /** ψ[σᵢ, σᵢ, σⱼ], which is ψ″(σᵢ)/2 where the two are equal. */
  readonly second: Float64Array;
  /** 1 where σᵢ and σⱼ are too close, on the scale of ψ, to divide by their difference, and otherwise 0. */
  readonly close: Uint8Array;
}

/** Makes the cone that a formula or a file names. */
export interface ConeFamily {
  /** `size` is the order if the family is one of matrices, and otherwise the dimension. */
  (size: number, parameters?: Readonly<Record<string, number | string | boolean>>): Cone;
  /** The names of the parameters that it takes. They are given after its own name, as in `'power:alpha=0.3'`. */
  readonly parameters?: readonly string[];
}

/** What `equals`, `upper` and `lower` mean: the cones that hold value − bound. */
export interface ScalarCones {
  /** value − equals = 0 */
  readonly equals: ConeFamily;
  /** value − upper ≤ 0 */
  readonly upper: ConeFamily;
  /** value − lower ≥ 0 */
  readonly lower: ConeFamily;
}

/** A closed set Q, convex or not, that is simple enough to be kept out of the augmented Lagrangian. */
export interface SimpleSet {
  /** Writes a point of Q nearest to `x`. `out` may be `x`. */
  project(x: Float64Array, out: Float64Array): void;
  /** Set if Q is a box. Bounds may be infinite. */
  readonly box?: Box;
  /** Set if x holds some entries of a semidefinite matrix. Only an inner solver with `factored` meets such a set. */
  readonly semidefinite?: SemidefiniteSet;
}

/** Bounds on each entry of a vector. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}
