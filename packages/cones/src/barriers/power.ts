// F = −log ψ − β·log x − α·log y with ψ = p − z², p = x^2α·y^2β and β = 1 − α, for the cone x^α·y^β ≥ |z| (Chares).
import type { Barrier } from '@alm/core';
import { linearImage } from './linear-image.js';
import { settings } from './settings.js';

/** The barrier of the power cone, x^α·y^(1−α) ≥ |z|, for 0 < α < 1. */
export const powerBarrier = (alpha: number): Required<Barrier> => new PowerBarrier(alpha, 1 - alpha);

/** The barrier of its dual, which holds (u, v, w) if (u/α, v/(1 − α), w) is in the cone itself. */
export const dualPowerBarrier = (alpha: number): Required<Barrier> =>
  linearImage(powerBarrier(alpha), [0, 1, 2], [1 / alpha, 1 / (1 - alpha), 1]);

class PowerBarrier implements Required<Barrier> {
  readonly degree = 3;

  constructor(
    private readonly alpha: number,
    private readonly beta: number,
  ) {}

  /** x^α·y^β. */
  private mean(x: number, y: number): number {
    return y * Math.exp(this.alpha * Math.log(x / y));
  }

  centre(out: Float64Array): void {
    out[0] = Math.sqrt(1 + this.alpha);
    out[1] = Math.sqrt(1 + this.beta);
    out[2] = 0;
  }

  value(point: Float64Array): number {
    const x = point[0];
    const y = point[1];
    if (!(x > 0 && y > 0)) return Infinity;
    const mean = this.mean(x, y);
    const psi = (mean - point[2]) * (mean + point[2]);
    return psi > 0 ? -Math.log(psi * x * (y / mean)) : Infinity;
  }

  gradient(point: Float64Array, out: Float64Array): void {
    const { alpha, beta } = this;
    const z = point[2];
    const mean = this.mean(point[0], point[1]);
    const r = 2 / ((mean - z) * (mean + z));
    const share = r * mean * mean;
    out[0] = -(alpha * share + beta) / point[0];
    out[1] = -(beta * share + alpha) / point[1];
    out[2] = r * z;
  }

  hessian(point: Float64Array, out: Float64Array): void {
    const { alpha, beta } = this;
    const x = point[0];
    const y = point[1];
    const z = point[2];
    const mean = this.mean(x, y);
    const r = 2 / ((mean - z) * (mean + z));
    // 2p/ψ, and 4pz²/ψ².
    const share = r * mean * mean;
    const outer = share * r * z * z;
    out[0] = (alpha * (alpha * outer + share) + beta) / (x * x);
    out[1] = out[3] = (alpha * beta * outer) / (x * y);
    out[2] = out[6] = (-alpha * share * r * z) / x;
    out[4] = (beta * (beta * outer + share) + alpha) / (y * y);
    out[5] = out[7] = (-beta * share * r * z) / y;
    out[8] = r + r * z * r * z;
  }

  insideDual(dual: Float64Array): boolean {
    return dual[0] > 0 && dual[1] > 0 && this.mean(dual[0] / this.alpha, dual[1] / this.beta) > Math.abs(dual[2]);
  }

  third(point: Float64Array, u: Float64Array, v: Float64Array, out: Float64Array): void {
    const { alpha, beta } = this;
    const x = point[0];
    const y = point[1];
    const z = point[2];
    const mean = this.mean(x, y);
    const r = 1 / ((mean - z) * (mean + z));
    const share = r * mean * mean;
    const ux = u[0] / x;
    const uy = u[1] / y;
    const vx = v[0] / x;
    const vy = v[1] / y;
    // pu = ⟨∇p, u⟩/p, puv = ∇²p[u, v]/p and gu = ⟨∇ψ, u⟩/ψ.
    const pu = 2 * (alpha * ux + beta * uy);
    const pv = 2 * (alpha * vx + beta * vy);
    const puv = pu * pv - 2 * (alpha * ux * vx + beta * uy * vy);
    const gu = share * pu - 2 * r * z * u[2];
    const gv = share * pv - 2 * r * z * v[2];
    const along = share * puv - 2 * r * u[2] * v[2] - 2 * gu * gv;
    const onX = along - puv + (pu - ux) * gv + (pv - vx) * gu + ux * pv + vx * pu - 2 * ux * vx;
    const onY = along - puv + (pu - uy) * gv + (pv - vy) * gu + uy * pv + vy * pu - 2 * uy * vy;
    out[2] = -2 * r * (z * along + u[2] * gv + v[2] * gu);
    out[0] = (2 * (alpha * share * onX - beta * ux * vx)) / x;
    out[1] = (2 * (beta * share * onY - alpha * uy * vy)) / y;
  }

  /**
   * With k = ψ/z², the equations −∇F = (u, v, w) reduce to 2α·log(1 + ak) + 2β·log(1 + bk) − log(1 + k) = g, where
   * g = 2·log((u/α)^α·(v/β)^β/|w|). The root is within a factor of about 2 of (eᵍ − 1)/2, where Newton's method starts.
   */
  conjugate(dual: Float64Array, out: Float64Array): void {
    const { alpha, beta } = this;
    const a = (1 + alpha) / (2 * alpha);
    const b = (1 + beta) / (2 * beta);
    const w = dual[2];
    const size = Math.abs(w);
    const lead = (this.mean(dual[0] / alpha, dual[1] / beta) - size) / size;
    const g = 2 * Math.log1p(lead);
    let k = lead > settings.farFromBoundary ? Infinity : lead * (1 + lead / 2);
    for (let step = 0; step < settings.maxRootSteps && k < Infinity; step++) {
      const miss = 2 * (alpha * Math.log1p(a * k) + beta * Math.log1p(b * k)) - Math.log1p(k) - g;
      const change = miss / ((1 + alpha) / (1 + a * k) + (1 + beta) / (1 + b * k) - 1 / (1 + k));
      k -= change;
      if (!(Math.abs(change) > settings.lastNewtonStep * k)) break;
    }
    out[0] = (2 * alpha * (a + 1 / k)) / dual[0];
    out[1] = (2 * beta * (b + 1 / k)) / dual[1];
    out[2] = k < Infinity ? -2 / (k * w) : 0;
  }
}
