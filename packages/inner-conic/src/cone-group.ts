import type { Point } from './point.js';
import type { ReducedMatrix } from './reduced-matrix.js';

/** Which cone a vector belongs to: K, as s does, or its dual, as z does. A symmetric cone is its own dual. */
export type Side = 'primal' | 'dual';

/**
 * Some of the cones of K. Vectors run over all rows, and a group reads and writes only its own.
 * With the scaling W, the condition s∘z = τe is linearised as Δs + W²Δz = t. The rows ask that
 * AΔx − Δs + δΔz = −r, where δ = 1/c.
 */
export interface ConeGroup {
  /** ⟨s, z⟩/τ on the central path. */
  readonly degree: number;
  /** Takes the scaling at a point, which must stay as it is until the next call. False if it is not inside K. */
  updateScaling(point: Point, delta: Float64Array): boolean;
  assemble(matrix: ReducedMatrix): void;
  /**
   * Writes t − r on kept rows, and H(t − r) on condensed ones. A `predicted` step adds Mehrotra's second-order term
   * to t. A matrix variable is given Δz in place of r, and writes Δs.
   */
  rightHandSide(tau: number, predicted: Point | undefined, r: Float64Array, out: Float64Array): void;
  /** Writes (W² + δ)v on kept rows, Hv on condensed ones, and W²v on a matrix variable's. */
  applyScaling(v: Float64Array, out: Float64Array): void;
  /** The largest α ≤ `limit` with v + α·dv in K. It may fall short by the share `tolerance`. */
  maxStep(v: Float64Array, dv: Float64Array, limit: number, tolerance: number, side: Side): number;
  /**
   * Whether a step of these lengths, which takes the mean of ⟨s, z⟩ from `before` to `after`, ends near enough the central
   * path. Symmetric cones need not be asked, since their scaling is as good far from it.
   */
  staysCentral?(step: Point, primal: number, dual: number, before: number, after: () => number): boolean;
  /** The largest t with v − t·e in K, once the rows of v are multiplied by `scales`. */
  minEigenvalue(v: Float64Array, scales: Float64Array, side: Side): number;
  /** Writes the identity e. Those of the two sides are a point of the central path, with τ = 1. */
  identity(out: Float64Array, side: Side): void;
  /** Gives back the memory that it holds in the kernels. */
  dispose?(): void;
}
