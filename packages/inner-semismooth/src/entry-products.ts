import { multiply } from '@alm/linalg';
import { settings } from './settings.js';

/** Products that involve only some entries of a symmetric k × k matrix, and dense matrices of r × k. */
export class EntryProducts {
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly isDense: boolean;

  /** `packed` lists the entries, ascending, by their place in the lower triangle plus `start`. `square` is scratch. */
  constructor(
    private readonly order: number,
    packed: Int32Array,
    start: number,
    private readonly square: Float64Array,
  ) {
    this.rows = new Int32Array(packed.length);
    this.columns = new Int32Array(packed.length);
    for (let e = 0, j = 0, top = start; e < packed.length; e++) {
      while (packed[e] >= top + order - j) top += order - j++;
      this.rows[e] = j + packed[e] - top;
      this.columns[e] = j;
    }
    this.isDense = packed.length > settings.denseShare * order * order;
  }

  /** out ← U·V, for the V with these packed entries. */
  times(r: number, u: Float64Array, v: Float64Array, out: Float64Array): void {
    const { order: k, rows, columns, square } = this;
    if (this.isDense) {
      square.fill(0);
      for (let e = 0; e < v.length; e++) {
        const i = rows[e];
        const j = columns[e];
        square[i + j * k] = square[j + i * k] = i === j ? v[e] : Math.SQRT1_2 * v[e];
      }
      return multiply(r, k, k, u, square, out);
    }
    out.fill(0, 0, r * k);
    for (let e = 0; e < v.length; e++) {
      const i = rows[e] * r;
      const j = columns[e] * r;
      const value = (i === j ? 0.5 : Math.SQRT1_2) * v[e];
      for (let s = 0; s < r; s++) {
        out[i + s] += value * u[j + s];
        out[j + s] += value * u[i + s];
      }
    }
  }

  /** Writes the entries of UᵀW + WᵀU, with those off the diagonal times `off`. */
  sample(r: number, u: Float64Array, w: Float64Array, off: number, out: Float64Array): void {
    const { order: k, rows, columns, square, isDense } = this;
    if (isDense) multiply(k, k, r, u, w, square, true);
    for (let e = 0; e < out.length; e++) {
      const i = rows[e];
      const j = columns[e];
      const sum = isDense ? square[i + j * k] + square[j + i * k] : crossed(r, u, w, i * r, j * r);
      out[e] = i === j ? sum : off * sum;
    }
  }
}

function crossed(r: number, u: Float64Array, w: Float64Array, i: number, j: number): number {
  let first = 0;
  let second = 0;
  for (let s = 0; s < r; s++) {
    first += u[i + s] * w[j + s];
    second += w[i + s] * u[j + s];
  }
  return first + second;
}
