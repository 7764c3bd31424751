// Nesterov and Todd's W, with Wz = W⁻¹s = ℓ, has the eigenvalue ηρ along u = (1, n)/√2, η/ρ along v = (1, −n)/√2 and η
// across both, for a unit vector n. Every function of W is applied in that frame, so none is ever formed.
// The algebra is a∘b = (⟨a, b⟩, a₀b₁ + b₀a₁), with e = (1, 0) and det a = a₀² − ‖a₁‖².
import { vectors } from '@alm/core';
import { Condenser } from './condenser.js';
import type { ConeGroup } from './cone-group.js';
import type { Plan } from './plan.js';
import type { Point } from './point.js';
import type { Block, Program } from './program.js';
import type { ReducedMatrix } from './reduced-matrix.js';
import { settings } from './settings.js';

/** ⟨a₁, b₁⟩ for the cone whose rows run from `start` to `end`. */
function tailDot(a: Float64Array, b: Float64Array, start: number, end: number): number {
  let sum = 0;
  for (let i = start + 1; i < end; i++) sum += a[i] * b[i];
  return sum;
}

function determinant(a: Float64Array, start: number, end: number): number {
  const radius = Math.sqrt(tailDot(a, a, start, end));
  return (a[start] - radius) * (a[start] + radius);
}

/** All second-order cones, in flat arrays. */
export class SecondOrderCones implements ConeGroup {
  readonly degree: number;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** For each cone: η, ρ, det ℓ and δ. */
  private readonly eta: Float64Array;
  private readonly rho: Float64Array;
  private readonly scaledDeterminant: Float64Array;
  private readonly delta: Float64Array;
  /** Over the rows: n, ℓ and scratch. */
  private readonly axis: Float64Array;
  private readonly scaled: Float64Array;
  private readonly first: Float64Array;
  private readonly second: Float64Array;
  private readonly condenser: Condenser;
  private s!: Float64Array;
  private z!: Float64Array;

  constructor(
    program: Program,
    private readonly plan: Plan,
    blocks: readonly Block[],
  ) {
    this.degree = blocks.length;
    this.starts = Int32Array.from(blocks, ({ start }) => start);
    this.ends = Int32Array.from(blocks, ({ end }) => end);
    [this.eta, this.rho, this.scaledDeterminant, this.delta] = vectors(4, blocks.length);
    [this.axis, this.scaled, this.first, this.second] = vectors(4, program.m);
    this.condenser = new Condenser(program, plan, blocks);
  }

  /** Multiplies the parts of `y` along u, along v and across both by three factors. `out` may be `y`. */
  private applyInFrame(k: number, onU: number, onV: number, across: number, y: Float64Array, out: Float64Array): void {
    const { axis } = this;
    const start = this.starts[k];
    const end = this.ends[k];
    const radial = tailDot(axis, y, start, end);
    const u = 0.5 * onU * (y[start] + radial);
    const v = 0.5 * onV * (y[start] - radial);
    out[start] = u + v;
    for (let i = start + 1; i < end; i++) out[i] = (u - v) * axis[i] + across * (y[i] - radial * axis[i]);
  }

  /** Multiplies by W² + δ, or by its inverse if the cone is condensed. */
  private applyWeight(k: number, y: Float64Array, out: Float64Array): void {
    const square = this.eta[k] * this.eta[k];
    const ratio = this.rho[k] * this.rho[k];
    const delta = this.delta[k];
    if (this.plan.ofRow[this.starts[k]] >= 0)
      this.applyInFrame(k, square * ratio + delta, square / ratio + delta, square + delta, y, out);
    else this.applyInFrame(k, 1 / (square * ratio + delta), 1 / (square / ratio + delta), 1 / (square + delta), y, out);
  }

  updateScaling({ s, z }: Point, delta: Float64Array): boolean {
    const { starts, ends, axis } = this;
    this.s = s;
    this.z = z;
    for (let k = 0; k < starts.length; k++) {
      const start = starts[k];
      const end = ends[k];
      const sSize = Math.sqrt(determinant(s, start, end));
      const zSize = Math.sqrt(determinant(z, start, end));
      if (!(sSize > 0 && zSize > 0 && s[start] > 0 && z[start] > 0)) return false;
      // With s̄ and z̄ of determinant 1, the scaling point is w = (s̄₀ + z̄₀, s̄₁ − z̄₁)/2γ, and ρ = w₀ + ‖w₁‖.
      const cosine = (s[start] * z[start] + tailDot(s, z, start, end)) / (sSize * zSize);
      const gamma = Math.sqrt((1 + Math.max(1, cosine)) / 2);
      for (let i = start + 1; i < end; i++) axis[i] = s[i] / sSize - z[i] / zSize;
      const length = Math.sqrt(tailDot(axis, axis, start, end));
      if (length > 0) for (let i = start + 1; i < end; i++) axis[i] /= length;
      else axis[start + 1] = 1;
      const radius = length / (2 * gamma);
      const rho = (this.rho[k] = radius + Math.sqrt(1 + radius * radius));
      const eta = (this.eta[k] = Math.sqrt(sSize / zSize));
      this.scaledDeterminant[k] = sSize * zSize;
      this.delta[k] = delta[start];
      this.applyInFrame(k, eta * rho, eta / rho, eta, z, this.scaled);
    }
    return true;
  }

  assemble(matrix: ReducedMatrix): void {
    const { starts, ends, axis } = this;
    const { ofRow } = this.plan;
    for (let k = 0; k < starts.length; k++) {
      if (ofRow[starts[k]] < 0) {
        this.condense(k, matrix);
        continue;
      }
      // −(W² + δ) = −(η² + δ)I − η²(ρ² − 1)uuᵀ + η²(1 − ρ⁻²)vvᵀ, and each term of rank one gets an unknown.
      const extra = ofRow[ends[k] - 1] + 1;
      const eta = this.eta[k];
      const onU = eta * Math.sqrt((this.rho[k] ** 2 - 1) / 2);
      const onV = onU / this.rho[k];
      for (let i = starts[k]; i < ends[k]; i++) {
        matrix.add(ofRow[i], ofRow[i], -eta * eta - this.delta[k]);
        matrix.add(extra, ofRow[i], i === starts[k] ? onU : onU * axis[i]);
        matrix.add(extra + 1, ofRow[i], i === starts[k] ? onV : -onV * axis[i]);
      }
      matrix.add(extra, extra, 1);
      matrix.add(extra + 1, extra + 1, -1);
    }
  }

  /** Adds AᵀHA, as the products of the columns of √H·A. */
  private condense(k: number, matrix: ReducedMatrix): void {
    const { condenser, first: column } = this;
    const { columns, scaled } = condenser;
    const start = this.starts[k];
    const end = this.ends[k];
    const square = this.eta[k] * this.eta[k];
    const ratio = this.rho[k] * this.rho[k];
    const onU = 1 / Math.sqrt(square * ratio + this.delta[k]);
    const onV = 1 / Math.sqrt(square / ratio + this.delta[k]);
    const across = 1 / Math.sqrt(square + this.delta[k]);
    for (let from = condenser.firstEntry[k], to = 0; from < condenser.firstEntry[k + 1];) {
      for (let i = start; i < end; i++) column[i] = columns[from++];
      this.applyInFrame(k, onU, onV, across, column, column);
      for (let i = start; i < end; i++) scaled[to++] = column[i];
    }
    condenser.addProducts(k, end - start, matrix);
  }

  /** t = W·y − s, where ℓ∘y = τe − W⁻¹Δs∘WΔz. */
  rightHandSide(tau: number, predicted: Point | undefined, r: Float64Array, out: Float64Array): void {
    const { starts, ends, scaled, first, second, s, z } = this;
    for (let k = 0; k < starts.length; k++) {
      const start = starts[k];
      const end = ends[k];
      const eta = this.eta[k];
      const rho = this.rho[k];
      let head = tau > 0 ? Math.max(tau, settings.step.secondOrderResolution * s[start] * z[start]) : 0;
      if (predicted) {
        this.applyInFrame(k, 1 / (eta * rho), rho / eta, 1 / eta, predicted.s, first);
        this.applyInFrame(k, eta * rho, eta / rho, eta, predicted.z, second);
        head -= first[start] * second[start] + tailDot(first, second, start, end);
      }
      for (let i = start + 1; i < end; i++)
        out[i] = predicted ? -first[start] * second[i] - second[start] * first[i] : 0;
      out[start] = (scaled[start] * head - tailDot(scaled, out, start, end)) / this.scaledDeterminant[k];
      for (let i = start + 1; i < end; i++) out[i] = (out[i] - out[start] * scaled[i]) / scaled[start];
      this.applyInFrame(k, eta * rho, eta / rho, eta, out, out);
      for (let i = start; i < end; i++) out[i] -= s[i] + r[i];
      if (this.plan.ofRow[start] < 0) this.applyWeight(k, out, out);
    }
  }

  applyScaling(v: Float64Array, out: Float64Array): void {
    for (let k = 0; k < this.starts.length; k++) this.applyWeight(k, v, out);
  }

  /** The Lorentz transformation that takes v to a multiple of e makes the least eigenvalue linear in α. */
  maxStep(v: Float64Array, dv: Float64Array, limit: number): number {
    const { starts, ends } = this;
    for (let k = 0; k < starts.length; k++) {
      const start = starts[k];
      const end = ends[k];
      const size = Math.sqrt(determinant(v, start, end));
      const head = (v[start] * dv[start] - tailDot(v, dv, start, end)) / size;
      const factor = (head + dv[start]) / (v[start] + size);
      let square = 0;
      for (let i = start + 1; i < end; i++) square += (dv[i] - factor * v[i]) ** 2;
      const fall = Math.sqrt(square) - head;
      if (fall * limit > size) limit = size / fall;
    }
    return limit;
  }

  minEigenvalue(v: Float64Array, scales: Float64Array): number {
    return this.starts.reduce(
      (least, start, k) => Math.min(least, scales[start] * (v[start] - Math.sqrt(tailDot(v, v, start, this.ends[k])))),
      Infinity,
    );
  }

  identity(out: Float64Array): void {
    for (const start of this.starts) out[start] = 1;
  }
}
