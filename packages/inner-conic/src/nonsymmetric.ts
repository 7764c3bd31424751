// On the central path z = −τ∇F(s). With the scaling H = W⁻² and a correction η, that is linearised as
// Δz + HΔs = g = τz̃ − z + η, which is Δs + W²Δz = t = τs̃ − s + W²η.
import { vectors, type Barrier } from '@alm/core';
import { Condenser } from './condenser.js';
import type { ConeGroup, Side } from './cone-group.js';
import type { Plan } from './plan.js';
import type { Point } from './point.js';
import { PrimalDualScalings } from './primal-dual-scaling.js';
import type { Block, Program } from './program.js';
import type { ReducedMatrix } from './reduced-matrix.js';
import { settings } from './settings.js';
import { applyFactor, checkpointIfLarge, shortDot } from './small-matrices.js';

/** Cones of one dimension that are known only by their barriers. */
export class NonsymmetricCones implements ConeGroup {
  readonly degree: number = 0;
  private readonly d: number;
  protected readonly starts: Int32Array;
  protected readonly barriers: Barrier[] = [];
  private readonly ofRow: Int32Array;
  protected readonly scalings: PrimalDualScalings;
  protected readonly condenser: Condenser;
  protected readonly local: Float64Array;
  protected readonly work: Float64Array;
  protected point!: Point;
  protected delta!: Float64Array;

  constructor(program: Program, plan: Plan, blocks: readonly Block[]) {
    this.d = blocks[0].end - blocks[0].start;
    this.starts = new Int32Array(blocks.length);
    for (let k = 0; k < blocks.length; k++) {
      this.starts[k] = blocks[k].start;
      this.barriers.push(blocks[k].barrier as Barrier);
      this.degree += this.barriers[k].degree;
    }
    this.ofRow = plan.ofRow;
    this.scalings = new PrimalDualScalings(this.d, blocks.length);
    this.condenser = new Condenser(program, plan, blocks);
    [this.local, this.work] = vectors(2, this.d);
  }

  updateScaling(point: Point, delta: Float64Array): boolean {
    this.point = point;
    this.delta = delta;
    for (let k = 0; k < this.starts.length; k++) if (!this.updateCone(k)) return false;
    return true;
  }

  protected updateCone(k: number): boolean {
    const { scalings, point } = this;
    const start = this.starts[k];
    if (!scalings.update(k, this.barriers[k], point.s, point.z, start)) return false;
    if (this.ofRow[start] < 0) scalings.condense(k, this.delta, start);
    else scalings.keep(k);
    return true;
  }

  assemble(matrix: ReducedMatrix): void {
    for (let k = 0; k < this.starts.length; k++) {
      if (this.ofRow[this.starts[k]] < 0) this.condense(k, matrix);
      else this.keep(k, matrix);
    }
  }

  /** Adds AᵀHA, as the products of the columns of UᵀA. */
  private condense(k: number, matrix: ReducedMatrix): void {
    const { d, condenser } = this;
    const { columns, scaled, firstEntry } = condenser;
    const { factors } = this.scalings;
    for (let from = firstEntry[k], to = 0; from < firstEntry[k + 1]; from += d) {
      checkpointIfLarge(d);
      for (let j = 0; j < d; j++) scaled[to++] = shortDot(d, factors, (k * d + j) * d, columns, from);
    }
    condenser.addProducts(k, d, matrix);
  }

  /** Adds −(W² + δ). */
  private keep(k: number, matrix: ReducedMatrix): void {
    const { d, ofRow } = this;
    const { factors } = this.scalings;
    const start = this.starts[k];
    for (let j = 0; j < d; j++) {
      checkpointIfLarge(d);
      for (let i = j; i < d; i++) {
        let sum = i === j ? this.delta[start + i] : 0;
        for (let at = k * d * d; at < (k + 1) * d * d; at += d) sum += factors[at + i] * factors[at + j];
        matrix.add(ofRow[start + i], ofRow[start + j], -sum);
      }
    }
  }

  rightHandSide(tau: number, predicted: Point | undefined, r: Float64Array, out: Float64Array): void {
    const { d, starts, scalings, local, work, delta } = this;
    const { factors, dualShadows, primalShadows } = scalings;
    const { s, z } = this.point;
    for (let k = 0; k < starts.length; k++) {
      const start = starts[k];
      if (predicted) scalings.correction(k, this.barriers[k], predicted.s, predicted.z, start, local);
      else for (let i = 0; i < d; i++) local[i] = 0;
      if (this.ofRow[start] >= 0) {
        if (predicted) applyFactor(d, factors, k * d * d, local, local, 0, work);
        for (let i = 0; i < d; i++)
          out[start + i] = local[i] + tau * primalShadows[k * d + i] - s[start + i] - r[start + i];
        continue;
      }
      // (W² + δ)⁻¹(t − r) = g − (W² + δ)⁻¹(δg + r).
      for (let i = 0; i < d; i++) {
        local[i] += tau * dualShadows[k * d + i] - z[start + i];
        out[start + i] = delta[start + i] * local[i] + r[start + i];
      }
      applyFactor(d, factors, k * d * d, out, out, start, work);
      for (let i = 0; i < d; i++) out[start + i] = local[i] - out[start + i];
    }
  }

  applyScaling(v: Float64Array, out: Float64Array): void {
    const { d, starts, work, delta } = this;
    for (let k = 0; k < starts.length; k++) {
      const start = starts[k];
      applyFactor(d, this.scalings.factors, k * d * d, v, out, start, work);
      if (this.ofRow[start] >= 0) for (let i = start; i < start + d; i++) out[i] += delta[i] * v[i];
    }
  }

  /** Whether cone k holds v + α·dv strictly. */
  private holds(k: number, v: Float64Array, alpha: number, dv: Float64Array, side: Side): boolean {
    const { d, local } = this;
    const start = this.starts[k];
    for (let i = 0; i < d; i++) local[i] = v[start + i] + alpha * dv[start + i];
    return side === 'primal' ? this.barriers[k].value(local) < Infinity : this.barriers[k].insideDual(local);
  }

  maxStep(v: Float64Array, dv: Float64Array, limit: number, _tolerance: number, side: Side): number {
    const { maxHalvings, lengthTolerance: tolerance } = settings.barrier;
    for (let k = 0; k < this.starts.length; k++) {
      if (this.holds(k, v, limit, dv, side)) continue;
      let low = 0;
      for (
        let tried = 0;
        tried < maxHalvings && limit - low > tolerance * low * Math.max(tolerance, 1 - low);
        tried++
      ) {
        const middle = (low + limit) / 2;
        if (this.holds(k, v, middle, dv, side)) low = middle;
        else limit = middle;
      }
      limit = low;
    }
    return limit;
  }

  staysCentral(step: Point, primal: number, dual: number, before: number, after: () => number): boolean {
    const { scalings, starts } = this;
    const { neighbourhood, wellCentred } = settings.barrier;
    for (let k = 0, mean = 0; k < starts.length; k++) {
      const centrality = scalings.harmonicGaps[k] / before;
      if (centrality >= wellCentred) continue;
      const reached = scalings.harmonicGapAfter(this.barriers[k], this.point, step, primal, dual, starts[k]);
      if (!(reached >= Math.min(neighbourhood, centrality / 2) * (mean ||= after()))) return false;
    }
    return true;
  }

  /** It is at most 0, and may be too low by a factor of 2. */
  minEigenvalue(v: Float64Array, scales: Float64Array, side: Side): number {
    const [identity, scaled] = [new Float64Array(v.length), v.map((value, i) => value * scales[i])];
    this.identity(identity, side);
    let depth = Number.EPSILON;
    for (let k = 0; k < this.starts.length; k++) {
      while (depth < Infinity && !this.holds(k, scaled, depth, identity, side)) depth *= 2;
    }
    return -depth;
  }

  identity(out: Float64Array, side: Side): void {
    const { d, starts, barriers, local, work } = this;
    for (let k = 0; k < starts.length; k++) {
      if (k === 0 || barriers[k] !== barriers[k - 1]) {
        barriers[k].centre(local);
        barriers[k].gradient(local, work);
      }
      for (let i = 0; i < d; i++) out[starts[k] + i] = side === 'primal' ? local[i] : -work[i];
    }
  }
}
