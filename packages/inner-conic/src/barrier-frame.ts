// Near the boundary ∇²F(s) has eigenvalues of the orders 1/μ², 1/μ and 1, and rounding loses the last. Homogeneity
// restores it: ∇²F·s = z̃ for z̃ = −∇F(s), so ∇²F = z̃z̃ᵀ/ν + CCᵀ with Cᵀs = 0. One row of C follows from that equation,
// and the others are the Cholesky factor of a matrix whose condition is only 1/μ.
import { zeros, type Barrier } from '@alm/core';
import { settings } from './settings.js';
import { checkpointIfLarge } from './small-matrices.js';

/** The Hessians of some barriers of one dimension d, each factorised at its own point. */
export class BarrierFrames {
  /** For cone k: s and z̃ from k·d on, and the d − 1 columns of C from k·d² on. */
  readonly points: Float64Array;
  readonly shadows: Float64Array;
  readonly factors: Float64Array;
  /** The row of C that is left out of the triangle, where the last row takes its place. */
  private readonly pivots: Int32Array;
  private readonly gradient: Float64Array;
  private readonly hessian: Float64Array;

  constructor(
    private readonly d: number,
    count: number,
  ) {
    this.points = zeros(count * d);
    this.shadows = zeros(count * d);
    this.factors = zeros(count * d * d);
    this.pivots = new Int32Array(count);
    this.gradient = zeros(d);
    this.hessian = zeros(d * d);
  }

  factor(k: number, barrier: Barrier, s: Float64Array): void {
    const { d, gradient, hessian, factors: c } = this;
    barrier.gradient(s, gradient);
    barrier.hessian(s, hessian);
    let p = 0;
    for (let i = 0, most = 0; i < d; i++) {
      this.points[k * d + i] = s[i];
      this.shadows[k * d + i] = -gradient[i];
      const size = s[i] * s[i] * hessian[i + i * d];
      if (size > most) {
        most = size;
        p = i;
      }
    }
    this.pivots[k] = p;
    const first = k * d * d;
    for (let j = 0, column = first; j < d - 1; j++, column += d) {
      checkpointIfLarge(d);
      const own = j === p ? d - 1 : j;
      const slope = gradient[own] / barrier.degree;
      let inverse = 0;
      let along = 0;
      for (let i = 0; i < j; i++) c[column + (i === p ? d - 1 : i)] = 0;
      for (let i = j; i < d - 1; i++) {
        const row = i === p ? d - 1 : i;
        let entry = hessian[row + own * d] - slope * gradient[row];
        for (let at = first; at < column; at += d) entry -= c[at + row] * c[at + own];
        if (i === j) {
          entry = Math.max(entry, settings.barrier.minPivot * hessian[own + own * d]);
          inverse = 1 / Math.sqrt(entry);
        }
        along += s[row] * (c[column + row] = entry * inverse);
      }
      c[column + p] = -along / s[p];
    }
  }

  /** v ← ∇²F⁻¹·v. Returns ⟨v, ∇²F⁻¹·v⟩ for the v that was given. */
  solve(k: number, degree: number, v: Float64Array): number {
    const { d, points, shadows, factors: c } = this;
    const p = this.pivots[k];
    const first = k * d * d;
    let along = 0;
    for (let i = 0; i < d; i++) along += points[k * d + i] * v[i];
    along /= degree;
    let square = degree * along * along;
    for (let j = 0; j < d - 1; j++) {
      const own = j === p ? d - 1 : j;
      let sum = v[own] - along * shadows[k * d + own];
      for (let i = 0; i < j; i++) sum -= c[first + i * d + own] * v[i === p ? d - 1 : i];
      square += (v[own] = sum / c[first + j * d + own]) * v[own];
    }
    v[p] = 0;
    for (let j = d - 2; j >= 0; j--) {
      const own = j === p ? d - 1 : j;
      let sum = v[own];
      for (let i = j + 1; i < d - 1; i++) {
        const row = i === p ? d - 1 : i;
        sum -= c[first + j * d + row] * v[row];
      }
      along -= ((v[own] = sum / c[first + j * d + own]) * shadows[k * d + own]) / degree;
    }
    for (let i = 0; i < d; i++) v[i] += along * points[k * d + i];
    return square;
  }

  /** ‖v‖ in the norm of ∇²F. */
  norm(k: number, degree: number, v: Float64Array): number {
    const { d, shadows, factors } = this;
    let square = 0;
    for (let i = 0; i < d; i++) square += shadows[k * d + i] * v[i];
    square *= square / degree;
    for (let j = 0, at = k * d * d; j < d - 1; j++) {
      let sum = 0;
      for (let i = 0; i < d; i++) sum += factors[at++] * v[i];
      square += sum * sum;
    }
    return Math.sqrt(square);
  }
}
