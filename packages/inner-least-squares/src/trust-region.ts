import { dot, vectors } from '@alm/core';
import type { Model } from './model.js';
import type { Point } from './residuals.js';
import { SETTINGS } from './settings.js';

/** The region ‖D∘p‖ ≤ radius. D follows the lengths of J's columns, so the region is the same in any units. */
export class TrustRegion {
  radius = Infinity;
  /** The μ of the last step, which is 0 if that was the model's own minimiser. */
  damping = 0;
  /** D. It is 0 for a variable that is not to be damped. */
  readonly scales: Float64Array;
  private readonly remembered: Float64Array;
  private readonly weighted: Float64Array;
  private readonly solved: Float64Array;

  constructor(size: number) {
    [this.scales, this.remembered, this.weighted, this.solved] = vectors(4, size);
  }

  /** Takes D from a point. Each entry keeps at least the share `memory` of what it was. */
  rescale({ x, norms, cost }: Point, memory: number, undamped?: Uint8Array): void {
    const { scales, remembered } = this;
    for (let j = 0; j < scales.length; j++) {
      remembered[j] = Math.max(norms[j], memory * remembered[j]);
      // A variable without a slope is supposed to change the residuals by their length when it changes by its size.
      // So is one whose slope is a rounding error, which would otherwise let it leap.
      const supposed = Math.sqrt(cost) / Math.max(1, Math.abs(x[j]));
      const known = remembered[j] > SETTINGS.noiseColumn * supposed;
      scales[j] = undamped?.[j] ? 0 : known ? remembered[j] : supposed || 1;
    }
  }

  /** ‖D∘p‖. */
  length(p: Float64Array): number {
    let sum = 0;
    for (let j = 0; j < p.length; j++) sum += (this.scales[j] * p[j]) ** 2;
    return Math.sqrt(sum);
  }

  /** The next radius as a multiple of the length of a step that was taken, by its ratio of actual to predicted decrease. */
  growth(ratio: number, step: Float64Array): number {
    if (ratio < SETTINGS.poorRatio) return SETTINGS.shrink;
    const kept = this.damping === 0 ? Math.min(this.radius / this.length(step), SETTINGS.idleRadius) : 1;
    if (Math.abs(ratio - 1) < SETTINGS.exactRatio) return Math.max(kept, SETTINGS.growFast);
    return Math.max(kept, ratio > SETTINGS.goodRatio ? SETTINGS.grow : 1);
  }

  /**
   * Damps the model until its step is about as long as the radius, by Moré's Newton iteration on 1/‖D∘p(μ)‖ within a
   * bracket. Returns whether it found a step.
   */
  fit(model: Model, { gradient }: Point): boolean {
    const { scales, radius } = this;
    let slope = 0;
    for (let j = 0; j < scales.length; j++) if (scales[j]) slope += (gradient[j] / scales[j]) ** 2;
    // With this μ, the step of a convex model is within the region.
    const enough = Math.sqrt(slope) / radius;
    let [low, high] = [-1, Infinity];
    let mu = Math.min(this.damping, enough);
    for (let round = 0; round < SETTINGS.dampingRounds; round++) {
      let next = NaN;
      if (model.solveDamped(mu, scales)) {
        const length = this.length(model.target);
        this.damping = mu;
        if (length > SETTINGS.radiusSlack * radius) low = mu;
        else if (mu <= 2 * Math.max(0, low) || SETTINGS.radiusSlack * length >= radius) return true;
        else high = mu;
        next = Math.max(0, mu + ((length / radius - 1) * length ** 2) / this.sensitivity(model));
      } else low = mu;
      if (next > low && next < high) mu = next;
      else if (high === Infinity) mu = Math.max(SETTINGS.dampingRise * mu, enough, Number.EPSILON);
      else mu = low > 0 ? Math.sqrt(low * high) : SETTINGS.dampingFall * high;
    }
    return high < Infinity && model.solveDamped((this.damping = high), scales);
  }

  /** −½·d‖D∘p‖²/dμ = vᵀH⁻¹v, for v = D²p and the damped matrix H. */
  private sensitivity({ target, system }: Model): number {
    const { scales, weighted, solved } = this;
    for (let j = 0; j < scales.length; j++) weighted[j] = scales[j] ** 2 * target[j];
    system.solve(undefined, weighted, solved);
    return -dot(weighted, solved);
  }
}
