// The homogeneous self-dual embedding (Ye, Todd and Mizuno; Andersen and Ye) multiplies q and b by a variable τ, and has
// one more equation, κ + ⟨q, x⟩ + ⟨b − δz₀, z⟩ + (xᵀPx + zᵀδz)/τ = 0, with κ complementary to τ. Its iterates can change
// their scale freely, so they may start anywhere on the central path, and they tend to a ray if there is no solution.
// Each is divided by its τ, so the rest of the method sees ordinary points.
import { dot } from '@alm/core';
import { addPoint, newPoint, scalePoint, type Point, type Residuals } from './point.js';
import type { System } from './system.js';

/** The pair (τ, κ) at τ = 1, and its part of a step. */
export class Embedding {
  kappa = 1;
  dTau = 0;
  dKappa = 0;
  /** The step that goes with Δτ = ½, and the slope of the added equation in τ. */
  private readonly direction: Point;
  private slope = -1;
  private gap = 0;

  constructor(
    private readonly point: Point,
    private readonly residuals: Residuals,
  ) {
    this.direction = newPoint(point.x.length, point.s.length);
  }

  /** Makes τκ the mean of the other products. */
  centre(degree: number): void {
    this.kappa = dot(this.point.s, this.point.z) / degree;
  }

  /**
   * Newton's equations with q and b on the right are solved by the point itself, plus twice the predictor for half the
   * residuals. That form keeps its accuracy near the solution.
   */
  prepare(system: System, gap: number, accuracy: number): void {
    const { direction } = this;
    system.solve(this.residuals, 0.5, 0, undefined, accuracy, direction);
    this.gap = gap;
    this.slope = Math.min(0, 2 * this.change(direction) + gap) - this.kappa;
    addPoint(direction, 0.5, this.point);
  }

  /** What a step that meets the other equations does to the added one, in terms that do not cancel. */
  private change({ x, s, z }: Point): number {
    const { point, residuals } = this;
    return dot(residuals.dual, x) + dot(residuals.primal, z) + dot(point.s, z) + dot(point.z, s);
  }

  /** Adds Δτ and Δκ to a step for this `share` of the residuals, such that τκ moves to `target`. */
  complete(step: Point, share: number, target: number): void {
    const { kappa } = this;
    this.dTau = -(share * (this.gap + kappa) + this.change(step) + target - kappa) / this.slope;
    this.dKappa = target - kappa - kappa * this.dTau;
    addPoint(step, 2 * this.dTau, this.direction);
  }

  maxStep(limit: number): number {
    return Math.min(limit, 1 / Math.max(0, -this.dTau, -this.dKappa / this.kappa));
  }

  /** Follows a step of length α that the point has taken. */
  advance(alpha: number): void {
    const tau = 1 + alpha * this.dTau;
    scalePoint(this.point, 1 / tau);
    this.kappa = (this.kappa + alpha * this.dKappa) / tau;
  }
}
