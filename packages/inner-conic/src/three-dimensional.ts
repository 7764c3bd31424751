// The formulas of barrier-frame.ts and primal-dual-scaling.ts, written out. Nearly all nonsymmetric cones have three
// entries, and loops over so few take three times as long as their arithmetic.
import { zeros, type Barrier } from '@alm/core';
import { NonsymmetricCones } from './nonsymmetric.js';
import type { Point } from './point.js';
import type { ReducedMatrix } from './reduced-matrix.js';
import { settings } from './settings.js';
import { regulariseFactor } from './small-matrices.js';

/** Condensed cones of dimension 3, whose barriers have every member. */
export class ThreeDimensionalCones extends NonsymmetricCones {
  /** For each cone: the row p that C's triangle leaves out, then 1/c₀₀, c₁₀ and 1/c₁₁ for the rows p + 1 and p + 2. */
  private readonly pivots = new Uint8Array(this.starts.length);
  private readonly triangles = zeros(3 * this.starts.length);
  private readonly s = zeros(3);
  private readonly z = zeros(3);
  private readonly hessian = zeros(9);

  protected override updateCone(k: number): boolean {
    const { s, z, hessian: h, local: g, work: shadow } = this;
    const { factors: u, dualShadows, harmonicGaps } = this.scalings;
    const barrier = this.barriers[k] as Required<Barrier>;
    const start = this.starts[k];
    copy(this.point.s, start, s);
    copy(this.point.z, start, z);
    barrier.gradient(s, g);
    barrier.hessian(s, h);
    barrier.conjugate(z, shadow);
    const larger = s[0] * s[0] * h[0] >= s[1] * s[1] * h[4] ? 0 : 1;
    const p = s[larger] * s[larger] * h[4 * larger] >= s[2] * s[2] * h[8] ? larger : 2;
    const i = (p + 1) % 3;
    const j = (p + 2) % 3;
    const { minPivot, central, negligibleDelta } = settings.barrier;
    const inverse = 1 / barrier.degree;
    const c00 = Math.sqrt(Math.max(h[4 * i] - g[i] * g[i] * inverse, minPivot * h[4 * i]));
    const c10 = (h[3 * i + j] - g[i] * g[j] * inverse) / c00;
    const c11 = Math.sqrt(Math.max(h[4 * j] - g[j] * g[j] * inverse - c10 * c10, minPivot * h[4 * j]));
    const c20 = -(s[i] * c00 + s[j] * c10) / s[p];
    const c21 = -(s[j] * c11) / s[p];
    this.pivots[k] = p;
    this.triangles[3 * k] = 1 / c00;
    this.triangles[3 * k + 1] = c10;
    this.triangles[3 * k + 2] = 1 / c11;

    const gap = s[0] * z[0] + s[1] * z[1] + s[2] * z[2];
    const mu = gap * inverse;
    const ds0 = s[i] - mu * shadow[i];
    const ds1 = s[j] - mu * shadow[j];
    const ds2 = s[p] - mu * shadow[p];
    const dz0 = z[i] + mu * g[i];
    const dz1 = z[j] + mu * g[j];
    const dz2 = z[p] + mu * g[p];
    const product = ds0 * dz0 + ds1 * dz1 + ds2 * dz2;
    harmonicGaps[k] = (mu * gap) / (gap + product);

    // The last two columns of U are turned, so that one is δz/√⟨δs, δz⟩ and the other √μ·C times a vector across p.
    const secant = product > central * gap;
    const p0 = secant ? c00 * ds0 + c10 * ds1 + c20 * ds2 : 1;
    const p1 = secant ? c11 * ds1 + c21 * ds2 : 0;
    const first = 1 / Math.sqrt(gap);
    const third = Math.sqrt(mu / (p0 * p0 + p1 * p1));
    const second = secant ? 1 / Math.sqrt(product) : third;
    const at = 9 * k;
    u[at + 3 + i] = second * (secant ? dz0 : c00);
    u[at + 3 + j] = second * (secant ? dz1 : c10);
    u[at + 3 + p] = second * (secant ? dz2 : c20);
    u[at + 6 + i] = -third * c00 * p1;
    u[at + 6 + j] = third * (c11 * p0 - c10 * p1);
    u[at + 6 + p] = third * (c21 * p0 - c20 * p1);
    let size = 0;
    for (let r = 0; r < 3; r++) {
      dualShadows[3 * k + r] = -g[r];
      const entry = (u[at + r] = first * z[r]);
      size += this.delta[start + r] * (entry * entry + u[at + 3 + r] * u[at + 3 + r] + u[at + 6 + r] * u[at + 6 + r]);
    }
    if (size > negligibleDelta) regulariseFactor(3, u, at, this.delta, start, h);
    return Number.isFinite(size + product);
  }

  override assemble(matrix: ReducedMatrix): void {
    const { columns, scaled, firstEntry, unknowns } = this.condenser;
    const { factors: u } = this.scalings;
    for (let k = 0, at = 0, column = 0; k < this.starts.length; k++, at += 9) {
      const first = column;
      for (let from = firstEntry[k], to = 0; from < firstEntry[k + 1]; from += 3, to += 3, column++) {
        const x = columns[from];
        const y = columns[from + 1];
        const z = columns[from + 2];
        const a = (scaled[to] = u[at] * x + u[at + 1] * y + u[at + 2] * z);
        const b = (scaled[to + 1] = u[at + 3] * x + u[at + 4] * y + u[at + 5] * z);
        const c = (scaled[to + 2] = u[at + 6] * x + u[at + 7] * y + u[at + 8] * z);
        for (let other = first, e = 0; other <= column; other++, e += 3) {
          matrix.add(unknowns[column], unknowns[other], a * scaled[e] + b * scaled[e + 1] + c * scaled[e + 2]);
        }
      }
    }
  }

  override rightHandSide(tau: number, predicted: Point | undefined, r: Float64Array, out: Float64Array): void {
    const { starts, delta, local: eta } = this;
    const { factors, dualShadows } = this.scalings;
    const { z } = this.point;
    eta.fill(0);
    for (let k = 0; k < starts.length; k++) {
      const i = starts[k];
      if (predicted) this.correction(k, predicted, eta);
      const g0 = eta[0] + tau * dualShadows[3 * k] - z[i];
      const g1 = eta[1] + tau * dualShadows[3 * k + 1] - z[i + 1];
      const g2 = eta[2] + tau * dualShadows[3 * k + 2] - z[i + 2];
      out[i] = delta[i] * g0 + r[i];
      out[i + 1] = delta[i + 1] * g1 + r[i + 1];
      out[i + 2] = delta[i + 2] * g2 + r[i + 2];
      applyFactor(factors, 9 * k, out, out, i);
      out[i] = g0 - out[i];
      out[i + 1] = g1 - out[i + 1];
      out[i + 2] = g2 - out[i + 2];
    }
  }

  private correction(k: number, predicted: Point, out: Float64Array): void {
    const { s, z: v, work: ds, triangles } = this;
    const { dualShadows } = this.scalings;
    const barrier = this.barriers[k] as Required<Barrier>;
    const start = this.starts[k];
    copy(this.point.s, start, s);
    copy(predicted.s, start, ds);
    copy(predicted.z, start, v);
    const p = this.pivots[k];
    const i = (p + 1) % 3;
    const j = (p + 2) % 3;
    const at = 3 * k;
    const inverse = 1 / barrier.degree;
    const along = (s[0] * v[0] + s[1] * v[1] + s[2] * v[2]) * inverse;
    const y0 = (v[i] - along * dualShadows[at + i]) * triangles[at];
    const w1 = (v[j] - along * dualShadows[at + j] - triangles[at + 1] * y0) * triangles[at + 2] * triangles[at + 2];
    const w0 = (y0 - triangles[at + 1] * w1) * triangles[at];
    const onS = along - (w0 * dualShadows[at + i] + w1 * dualShadows[at + j]) * inverse;
    v[i] = 0.5 * (w0 + onS * s[i]);
    v[j] = 0.5 * (w1 + onS * s[j]);
    v[p] = 0.5 * onS * s[p];
    barrier.third(s, ds, v, out);
  }

  override applyScaling(v: Float64Array, out: Float64Array): void {
    const { starts } = this;
    const { factors } = this.scalings;
    for (let k = 0; k < starts.length; k++) applyFactor(factors, 9 * k, v, out, starts[k]);
  }
}

function copy(from: Float64Array, start: number, to: Float64Array): void {
  to[0] = from[start];
  to[1] = from[start + 1];
  to[2] = from[start + 2];
}

/** out ← UUᵀv, where both vectors begin at `start`. */
function applyFactor(u: Float64Array, at: number, v: Float64Array, out: Float64Array, start: number): void {
  const x = v[start];
  const y = v[start + 1];
  const z = v[start + 2];
  const a = u[at] * x + u[at + 1] * y + u[at + 2] * z;
  const b = u[at + 3] * x + u[at + 4] * y + u[at + 5] * z;
  const c = u[at + 6] * x + u[at + 7] * y + u[at + 8] * z;
  out[start] = u[at] * a + u[at + 3] * b + u[at + 6] * c;
  out[start + 1] = u[at + 1] * a + u[at + 4] * b + u[at + 7] * c;
  out[start + 2] = u[at + 2] * a + u[at + 5] * b + u[at + 8] * c;
}
