// Nesterov and Todd's W, with Wz = W⁻¹s = ℓ, has the eigenvalue ηρ along u = (1, n)/√2, η/ρ along v = (1, −n)/√2 and η
// across both, for a unit vector n. Every function of W is applied in that frame, so none is ever formed.
// The algebra is a∘b = (⟨a, b⟩, a₀b₁ + b₀a₁), with e = (1, 0) and det a = a₀² − ‖a₁‖².
import { vectors } from '@alm/core';
import type { ConeGroup } from './cone-group.js';
import type { Plan } from './plan.js';
import type { Point } from './point.js';
import type { Program } from './program.js';
import type { ReducedMatrix } from './reduced-matrix.js';
import { settings } from './settings.js';
import { columnsOf } from './sparse.js';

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
  /** The variables of each condensed cone, and scratch over all variables. */
  private readonly touched: number[][];
  private readonly sums: Float64Array;
  private s!: Float64Array;
  private z!: Float64Array;

  constructor(
    private readonly program: Program,
    private readonly plan: Plan,
  ) {
    const { secondOrder: blocks, n, m, a } = program;
    this.degree = blocks.length;
    this.starts = Int32Array.from(blocks, ({ start }) => start);
    this.ends = Int32Array.from(blocks, ({ end }) => end);
    [this.eta, this.rho, this.scaledDeterminant, this.delta] = vectors(4, blocks.length);
    [this.axis, this.scaled, this.first, this.second] = vectors(4, m);
    this.sums = new Float64Array(n);
    const seen = new Uint8Array(n);
    this.touched = blocks.map(({ start, end }, k) => (plan.extra[k] < 0 ? columnsOf(a, start, end, seen) : []));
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
    if (this.plan.extra[k] >= 0)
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
    const { extra, ofRow } = this.plan;
    for (let k = 0; k < starts.length; k++) {
      if (extra[k] < 0) {
        this.condense(k, matrix);
        continue;
      }
      // −(W² + δ) = −(η² + δ)I − η²(ρ² − 1)uuᵀ + η²(1 − ρ⁻²)vvᵀ, and each term of rank one gets an unknown.
      const eta = this.eta[k];
      const onU = eta * Math.sqrt((this.rho[k] ** 2 - 1) / 2);
      const onV = onU / this.rho[k];
      for (let i = starts[k]; i < ends[k]; i++) {
        matrix.add(ofRow[i], ofRow[i], -eta * eta - this.delta[k]);
        matrix.add(extra[k], ofRow[i], i === starts[k] ? onU : onU * axis[i]);
        matrix.add(extra[k] + 1, ofRow[i], i === starts[k] ? onV : -onV * axis[i]);
      }
      matrix.add(extra[k], extra[k], 1);
      matrix.add(extra[k] + 1, extra[k] + 1, -1);
    }
  }

  /** Adds AᵀHA, column by column. */
  private condense(k: number, matrix: ReducedMatrix): void {
    const { first: column, sums } = this;
    const { start: rowStart, index, values } = this.program.a;
    const { ofVariable } = this.plan;
    const touched = this.touched[k];
    const start = this.starts[k];
    const end = this.ends[k];
    for (let p = 0; p < touched.length; p++) {
      for (let i = start; i < end; i++) {
        column[i] = 0;
        for (let at = rowStart[i]; at < rowStart[i + 1]; at++) if (index[at] === touched[p]) column[i] = values[at];
      }
      this.applyWeight(k, column, column);
      for (let q = p; q < touched.length; q++) sums[touched[q]] = 0;
      for (let i = start; i < end; i++) {
        for (let at = rowStart[i]; at < rowStart[i + 1]; at++) sums[index[at]] += values[at] * column[i];
      }
      for (let q = p; q < touched.length; q++)
        matrix.add(ofVariable[touched[q]], ofVariable[touched[p]], sums[touched[q]]);
    }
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
      if (this.plan.extra[k] < 0) this.applyWeight(k, out, out);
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
