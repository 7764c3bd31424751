import { zeros } from '@alm/core';
import { settings } from './settings.js';

/** Products within this factor of 1 neither overflow nor underflow. */
const RANGE = 1e280;

/** The bounds on v = (x, s), kept by −τ Σ w·log(gap), and their multipliers z. */
export class Barrier {
  readonly count: number;
  readonly index: Int32Array;
  /** gap = sign·(v − bound). */
  readonly sign: Float64Array;
  readonly bound: Float64Array;
  readonly weight: Float64Array;
  readonly z: Float64Array;
  private readonly damping: Float64Array;
  tau = 0;

  /** Entries with equal bounds are fixed, and have no barrier. */
  constructor(
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
    weights: Float64Array,
  ) {
    let count = 0;
    for (let j = 0; j < lower.length; j++) {
      if (lower[j] < upper[j]) count += +(lower[j] > -Infinity) + +(upper[j] < Infinity);
    }
    this.count = count;
    this.index = new Int32Array(count);
    this.sign = zeros(count);
    this.bound = zeros(count);
    this.weight = zeros(count);
    this.z = zeros(count);
    this.damping = zeros(count);
    for (let j = 0, k = 0; j < lower.length; j++) {
      for (let sign = 1; sign >= -1 && lower[j] < upper[j]; sign -= 2) {
        const bound = sign > 0 ? lower[j] : upper[j];
        if (!Number.isFinite(bound)) continue;
        this.index[k] = j;
        this.sign[k] = sign;
        this.bound[k] = bound;
        this.weight[k] = weights[j];
        this.damping[k++] = upper[j] - lower[j] === Infinity ? 1 / settings.barrier.reach : 0;
      }
    }
  }

  /** Centres the damping on `v`. Without it the barrier would push a variable that f does not hold away for ever. */
  anchor(v: Float64Array): void {
    for (let k = 0; k < this.count; k++)
      if (this.damping[k]) this.damping[k] = 1 / (settings.barrier.reach * Math.max(1, this.gap(v, k)));
  }

  gap(v: Float64Array, k: number): number {
    return this.sign[k] * (v[this.index[k]] - this.bound[k]);
  }

  /** The distance between the two bounds of the variable that bound k belongs to. */
  width(k: number): number {
    return this.upper[this.index[k]] - this.lower[this.index[k]];
  }

  value(v: Float64Array): number {
    const { weight, damping } = this;
    let sum = 0;
    let product = 1;
    for (let k = 0; k < this.count; k++) {
      const gap = this.gap(v, k);
      sum += weight[k] * damping[k] * gap;
      // Gaps of weight 1 share a logarithm, as far as their product stays in range.
      const joint = product * gap;
      if (weight[k] === 1 && joint > 1 / RANGE && joint < RANGE) product = joint;
      else {
        sum -= weight[k] * Math.log(gap) + Math.log(product);
        product = 1;
      }
    }
    return this.tau * (sum - Math.log(product));
  }

  /** Writes the barrier's gradient, and its primal-dual curvature Σ = z/gap. */
  linearise(v: Float64Array, gradient: Float64Array, sigma: Float64Array): void {
    const { index, sign, weight, damping, z, tau } = this;
    gradient.fill(0);
    sigma.fill(0);
    for (let k = 0; k < this.count; k++) {
      const inverse = 1 / this.gap(v, k);
      gradient[index[k]] += sign[k] * weight[k] * tau * (damping[k] - inverse);
      sigma[index[k]] += z[k] * inverse;
    }
  }

  /** Adds the bounds' forces to a gradient, and returns the largest |gap·z − τ|. */
  addForces(v: Float64Array, gradient: Float64Array): number {
    const { index, sign, weight, damping, z, tau } = this;
    let most = 0;
    for (let k = 0; k < this.count; k++) {
      gradient[index[k]] += sign[k] * (weight[k] * tau * damping[k] - z[k]);
      most = Math.max(most, Math.abs((this.gap(v, k) * z[k]) / weight[k] - tau));
    }
    return most;
  }

  /** The longest step up to 1 along `dv` that uses at most `share` of any gap. */
  longestStep(v: Float64Array, dv: Float64Array, share: number): number {
    const { index, sign } = this;
    let alpha = 1;
    for (let k = 0; k < this.count; k++) {
      const closing = -sign[k] * dv[index[k]];
      if (closing > 0) alpha = Math.min(alpha, (share * this.gap(v, k)) / closing);
    }
    return alpha;
  }

  /** Pulls back each entry of `next` that uses more than `share` of its gap at `v`. */
  clip(v: Float64Array, next: Float64Array, share: number): void {
    const { index, sign, bound } = this;
    for (let k = 0; k < this.count; k++) {
      const least = (1 - share) * this.gap(v, k);
      if (this.gap(next, k) < least) next[index[k]] = bound[k] + sign[k] * least;
    }
  }

  /** Puts back inside any entry that rounding has brought onto its bound. */
  keepInside(v: Float64Array): void {
    const { index, sign, bound } = this;
    for (let k = 0; k < this.count; k++) {
      if (this.gap(v, k) <= 0) v[index[k]] = bound[k] + sign[k] * Math.max(1e-100, Math.abs(bound[k]) * Number.EPSILON);
    }
  }

  /**
   * Newton's step on gap·z = τ for the direction `dv` from `v`, which led to `next`. It is cut so that z stays positive:
   * entry by entry if the step in v was `clipped` so, and otherwise as a whole.
   */
  stepDuals(v: Float64Array, dv: Float64Array, next: Float64Array, share: number, clipped: boolean): void {
    const { index, sign, weight, z, tau } = this;
    let alpha = 1;
    for (let pass = 0; pass < 2; pass++) {
      for (let k = 0; k < this.count; k++) {
        const gap = this.gap(v, k);
        const move = clipped ? Math.max(sign[k] * dv[index[k]], -gap) : sign[k] * dv[index[k]];
        let dz = (tau * weight[k] - z[k] * move) / gap - z[k];
        if (clipped) dz = Math.max(dz, -share * z[k]);

        if (pass === 1) {
          const central = (tau * weight[k]) / this.gap(next, k);
          z[k] = Math.min(
            Math.max(z[k] + alpha * dz, central / settings.barrier.dualSpread),
            central * settings.barrier.dualSpread,
          );
        } else if (dz < 0) alpha = Math.min(alpha, (-share * z[k]) / dz);
      }
    }
  }
}
