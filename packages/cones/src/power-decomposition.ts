// The cone is Π xᵢ^αᵢ ≥ ‖z‖. For a point (x⁰, z⁰) between it and its polar, let r be ‖z‖ at the nearest point, and
// μ = ‖z⁰‖ − r. Then xᵢ·(xᵢ − xᵢ⁰) = αᵢ·r·μ, and Π xᵢ^αᵢ = r is the equation for r (Hien, 2015). It is solved for
// w = log(r/μ), which keeps both r and μ accurate however small either is.
import { largest, zeros } from '@alm/core';
import type { Decomposition } from './moreau.js';
import { norm } from './norm.js';
import { findRoot, type Equation } from './root.js';

/** A ‖z⁰‖ this far below the largest entry counts as 0, and |w| stays below `MAX_LOG`, so that r·μ cannot underflow. */
const NEGLIGIBLE = 1e-100;
const MAX_LOG = 200;

/** The positive root of t·(t − start) = product. */
function moved(start: number, product: number): number {
  const half = 0.5 * (Math.abs(start) + Math.sqrt(start * start + 4 * product));
  return start >= 0 ? half : product / half;
}

export class PowerDecomposition implements Decomposition, Equation {
  readonly inside: Float64Array;
  readonly polar: Float64Array;
  slope = NaN;
  /** The point over its largest entry, and ‖z⁰‖, r and μ in that unit. */
  private readonly point: Float64Array;
  private height = NaN;
  private r = NaN;
  private mu = NaN;
  /** z/z⁰. Unless the nearest point is on the curved boundary, the projection clips x and multiplies z by this. */
  private share = NaN;
  private isCurved = false;

  /** The exponents add up to 1. */
  constructor(
    private readonly alpha: readonly number[],
    dimension: number,
  ) {
    this.inside = zeros(dimension);
    this.polar = zeros(dimension);
    this.point = zeros(dimension);
  }

  split(y: Float64Array, sign: number): void {
    const { alpha, point, inside, polar } = this;
    const scale = largest(y);
    for (let i = 0; i < y.length; i++) point[i] = scale && (sign * y[i]) / scale;
    if (Number.isNaN(scale)) point.fill(NaN);
    const height = (this.height = norm(point, alpha.length));
    // Where x⁰ has one sign, `mean` is the greatest ‖z⁰‖ that the cone, or else its polar, allows.
    let [mean, below, above] = [1, 0, 0];
    for (let i = 0; i < alpha.length; i++) {
      mean *= (point[i] < 0 ? -point[i] / alpha[i] : point[i]) ** alpha[i];
      if (point[i] < 0) below += alpha[i];
      else above += alpha[i];
    }
    const room = below && above ? 0 : mean;
    this.isCurved = !(height <= room || height <= NEGLIGIBLE);
    if (this.isCurved) {
      this.move(findRoot(this, room && (below ? -1 : 1) * Math.log(room / (height - room)), -MAX_LOG, MAX_LOG));
      this.share = this.r / height;
    } else this.share = below === above ? this.shareOnEdge() : +(below < above);
    const { isCurved, share, r, mu } = this;
    for (let i = 0; i < alpha.length; i++) {
      inside[i] = isCurved ? scale * moved(point[i], alpha[i] * r * mu) : Math.max(sign * y[i], 0);
      polar[i] = isCurved ? -scale * moved(-point[i], alpha[i] * r * mu) : Math.min(sign * y[i], 0);
    }
    for (let i = alpha.length; i < y.length; i++) {
      inside[i] = share * sign * y[i];
      polar[i] = (isCurved ? mu / height : 1 - share) * sign * y[i];
    }
  }

  /** log r − Σ αᵢ·log xᵢ, as a function of w. */
  evaluate(w: number): number {
    this.move(w);
    const { alpha, point, r, mu } = this;
    let [value, slope] = [0, 0];
    for (let i = 0; i < alpha.length; i++) {
      const product = alpha[i] * r * mu;
      const x = moved(point[i], product);
      value += alpha[i] * Math.log(r / x);
      slope += (alpha[i] * (x * mu + (product / x) * r)) / (x + product / x);
    }
    this.slope = slope / this.height;
    return value;
  }

  /**
   * With sᵢ = 2xᵢ − xᵢ⁰, gᵢ = αᵢ/sᵢ and u = z⁰/‖z⁰‖, it is diag(xᵢ/sᵢ, r/‖z⁰‖) plus a 2 × 2 matrix on g and u, which a
   * rotation makes diagonal.
   */
  differentiate(diagonal: Float64Array, vectors: Float64Array, weights: Float64Array): void {
    const { alpha, point, height, share, r, mu } = this;
    const n = point.length;
    diagonal.fill(share);
    vectors.fill(0);
    weights.fill(0);
    for (let i = 0; i < alpha.length; i++) diagonal[i] = +(point[i] >= 0);
    if (!this.isCurved) return;
    let [kappa, rest] = [0, 0];
    for (let i = 0; i < alpha.length; i++) {
      const [x, excess] = [moved(point[i], alpha[i] * r * mu), moved(-point[i], alpha[i] * r * mu)];
      diagonal[i] = x / (x + excess);
      vectors[i] = alpha[i] / (x + excess);
      kappa += vectors[i] * excess;
      rest += vectors[i] * x;
    }
    const length = norm(vectors);
    const divisor = rest * mu + kappa * r;
    const across = (r / divisor) * (mu * length);
    const [first, second] = [across * (mu - r) * length, (kappa * r) / divisor - share];
    const angle = Math.atan2(2 * across, first - second) / 2;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (let i = 0; i < n; i++) {
      const [g, u] = i < alpha.length ? [vectors[i] / length, 0] : [0, point[i] / height];
      vectors[i] = cos * g + sin * u;
      vectors[n + i] = cos * u - sin * g;
    }
    const radius = Math.hypot((first - second) / 2, across);
    weights[0] = (first + second) / 2 + radius;
    weights[1] = (first + second) / 2 - radius;
  }

  private move(w: number): void {
    const ratio = Math.exp(w);
    this.mu = this.height / (1 + ratio);
    this.r = this.mu * ratio;
  }

  /** The limit of z/z⁰ at z⁰ = 0, where the negative entries of x⁰ have half of the exponents. */
  private shareOnEdge(): number {
    const { alpha, point } = this;
    const root = alpha.reduce((product, a, i) => product * (point[i] < 0 ? -a / point[i] : point[i]) ** a, 1);
    return 1 / (1 + root ** -2) || 0;
  }
}
