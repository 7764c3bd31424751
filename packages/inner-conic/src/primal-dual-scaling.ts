// A nonsymmetric cone has no scaling point. With the shadows z̃ = −∇F(s) and s̃ = −∇F*(z), it has matrices H = W⁻² with
// Hs = z and Hs̃ = z̃ (Tunçel), and the BFGS update of μ∇²F(s) is one (Dahl and Andersen), where μ = ⟨s, z⟩/ν.
// With δs = s − μs̃, δz = z − μz̃, the frame's C and p = Cᵀδs/‖Cᵀδs‖, that update is UUᵀ for
//   U = [z/√⟨s, z⟩, √μ·C + (δz/√⟨δs, δz⟩ − √μ·Cp)·pᵀ].
import { vectors, zeros, type Barrier } from '@alm/core';
import { BarrierDefaults } from './barrier-defaults.js';
import { BarrierFrames } from './barrier-frame.js';
import type { Point } from './point.js';
import { settings } from './settings.js';
import { invertTransposed, regulariseFactor, shortDot } from './small-matrices.js';

/** The scalings of some nonsymmetric cones of one dimension d. Cone k has its rows from `start` on. */
export class PrimalDualScalings {
  /** From k·d² on, by columns: a factor of (W² + δ)⁻¹ for a condensed cone, and one of W² for a kept one. */
  readonly factors: Float64Array;
  /** z̃ and s̃, from k·d on. */
  readonly dualShadows: Float64Array;
  readonly primalShadows: Float64Array;
  /** ν/⟨s̃, z̃⟩, which is μ on the central path, and less off it. */
  readonly harmonicGaps: Float64Array;
  private readonly frames: BarrierFrames;
  private readonly defaults: BarrierDefaults;
  private readonly s: Float64Array;
  private readonly z: Float64Array;
  private readonly first: Float64Array;
  private readonly second: Float64Array;
  private readonly square: Float64Array;

  constructor(
    private readonly d: number,
    count: number,
  ) {
    this.frames = new BarrierFrames(d, count);
    this.defaults = new BarrierDefaults(d);
    this.factors = zeros(count * d * d);
    this.dualShadows = this.frames.shadows;
    this.primalShadows = zeros(count * d);
    this.harmonicGaps = zeros(count);
    [this.s, this.z, this.first, this.second] = vectors(4, d);
    this.square = zeros(d * d);
  }

  /** Takes U at a point. False if that has left the cone. */
  update(k: number, barrier: Barrier, allS: Float64Array, allZ: Float64Array, start: number): boolean {
    const { d, s, z, frames, factors: u, first: ds, second: p, dualShadows } = this;
    const c = frames.factors;
    let gap = 0;
    for (let i = 0; i < d; i++) gap += (s[i] = allS[start + i]) * (z[i] = allZ[start + i]);
    frames.factor(k, barrier, s);
    if (barrier.conjugate) barrier.conjugate(z, ds);
    else this.defaults.conjugate(barrier, z, s, ds);
    const mu = gap / barrier.degree;
    const root = Math.sqrt(mu);
    const first = k * d * d;
    const length = 1 / Math.sqrt(gap);
    let product = 0;
    for (let i = 0; i < d; i++) {
      u[first + i] = z[i] * length;
      this.primalShadows[k * d + i] = ds[i];
      product += (ds[i] = s[i] - mu * ds[i]) * (z[i] -= mu * dualShadows[k * d + i]);
    }
    this.harmonicGaps[k] = mu / (1 + product / gap);
    let square = 0;
    for (let j = 0; j < d - 1; j++) square += (p[j] = shortDot(d, c, first + j * d, ds, 0)) * p[j];
    const central = !(product > settings.barrier.central * gap && square > 0);
    const onZ = central ? 0 : 1 / Math.sqrt(product * square);
    const onC = central ? 0 : root / square;
    let total = product;
    for (let i = 0; i < d; i++) {
      let sum = 0;
      for (let j = 0; j < d - 1; j++) sum += c[first + j * d + i] * p[j];
      const change = onZ * z[i] - onC * sum;
      for (let j = 0; j < d - 1; j++) u[first + (j + 1) * d + i] = root * c[first + j * d + i] + change * p[j];
      total += change;
    }
    return Number.isFinite(total + length);
  }

  harmonicGapAfter(barrier: Barrier, point: Point, step: Point, primal: number, dual: number, start: number): number {
    const { d, s, z, first, second } = this;
    for (let i = 0; i < d; i++) {
      s[i] = point.s[start + i] + primal * step.s[start + i];
      z[i] = point.z[start + i] + dual * step.z[start + i];
    }
    barrier.gradient(s, second);
    if (barrier.conjugate) barrier.conjugate(z, first);
    else this.defaults.conjugate(barrier, z, s, first);
    let product = 0;
    for (let i = 0; i < d; i++) product -= first[i] * second[i];
    return barrier.degree / product;
  }

  /** Turns U into a factor of (W² + δ)⁻¹. */
  condense(k: number, delta: Float64Array, start: number): void {
    regulariseFactor(this.d, this.factors, k * this.d * this.d, delta, start, this.square);
  }

  /** Turns U into a factor of W². */
  keep(k: number): void {
    invertTransposed(this.d, this.factors, k * this.d * this.d, this.square);
  }

  /** Writes ½∇³F(s)[Δs, ∇²F(s)⁻¹Δz], by which the path bends away from the predicted step. */
  correction(k: number, barrier: Barrier, ds: Float64Array, dz: Float64Array, start: number, out: Float64Array): void {
    const { d, s, first, second, frames } = this;
    for (let i = 0; i < d; i++) {
      s[i] = frames.points[k * d + i];
      first[i] = 0.5 * ds[start + i];
      second[i] = dz[start + i];
    }
    frames.solve(k, barrier.degree, second);
    if (barrier.third) barrier.third(s, first, second, out);
    else this.defaults.third(barrier, s, first, second, out);
  }
}
