import type { Point } from './residuals.js';

/**
 * Minimises ‖z + Jp‖² + pᵀSp + ‖d∘p‖² + 2gᵀp over the free variables, with only the active rows counted.
 * S is the second-order term if the system has one, and otherwise 0.
 */
export interface LinearSystem {
  /** Takes J from `point`. With `noisy`, directions that only exact derivatives could resolve are left out. */
  load(point: Point, active: Uint8Array, free: Uint8Array, noisy: boolean): void;
  /** Takes the damping d, and returns whether there is a minimum. */
  factor(damping: Float64Array): boolean;
  /** Writes p, which is 0 for variables that are not free. A missing z or g is 0. `out` may be g. */
  solve(z: Float64Array | undefined, g: Float64Array | undefined, out: Float64Array): void;
  /** After `load`, if the system can tell: 1 for orthogonal columns, falling to 0 for dependent ones. */
  readonly independence?: number;
  dispose?(): void;
}
