import { largest, zeros } from '../vectors.js';
import type { Plan } from './plan.js';
import type { Sampler } from './sampler.js';

/**
 * The Hessian of each row of a small dense problem at one point. The central differences there have given the diagonals, so
 * it takes one more call for each pair of variables: half as many as products with each unit vector would.
 */
export class DenseHessians {
  /** For each pair of variables, the lower triangle row by row, the entries of all the sampler's rows. */
  private readonly entries: Float64Array;
  readonly finite: boolean;

  /** `changes` are those over the `offsets`, and like `curvatures` they go by the entries of the Jacobian. */
  constructor(
    private readonly sampler: Sampler,
    { rowStart, longRows, longFunctions }: Plan,
    x: Float64Array,
    offsets: Float64Array,
    changes: Float64Array,
    curvatures: Float64Array,
  ) {
    const { size, rows } = sampler;
    const entries = (this.entries = zeros((rows * size * (size + 1)) / 2));
    const centre = sampler.at(x);
    const point = x.slice();
    for (let j = 0, at = 0; j < size; j++, at += rows) {
      for (let k = 0; k < j; k++, at += rows) {
        const area = offsets[j] * offsets[k];
        if (area === 0) continue;
        [point[j], point[k]] = [x[j] + offsets[j], x[k] + offsets[k]];
        const values = sampler.call(point, longFunctions);
        [point[j], point[k]] = [x[j], x[k]];
        for (const i of longRows)
          entries[at + i] = (values[i] - centre[i] - changes[rowStart[i] + j] - changes[rowStart[i] + k]) / area;
      }
      for (const i of longRows) entries[at + i] = curvatures[rowStart[i] + j];
    }
    this.finite = Number.isFinite(largest(entries));
  }

  /** Writes Σ wᵢ∇²Gᵢ·v over the rows that begin at `first`. */
  multiply(first: number, w: Float64Array, v: Float64Array, out: Float64Array): void {
    const { size, rows } = this.sampler;
    out.fill(0);
    for (let j = 0, at = first; j < size; j++) {
      for (let k = 0; k <= j; k++, at += rows) {
        let entry = 0;
        for (let i = 0; i < w.length; i++) entry += w[i] * this.entries[at + i];
        out[j] += entry * v[k];
        if (k < j) out[k] += entry * v[j];
      }
    }
  }
}
