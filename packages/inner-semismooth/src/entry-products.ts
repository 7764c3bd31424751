import { multiply, multiplyEntries, sampleEntries } from '@alm/linalg';
import { settings } from './settings.js';

/** Products that involve only some entries of a symmetric k × k matrix, and dense matrices of r × k. */
export class EntryProducts {
  /** The row and the column of each entry. */
  private readonly places: Int32Array;
  private readonly values: Float64Array;
  private readonly isDense: boolean;

  /** `packed` lists the entries, ascending, by their place in the lower triangle plus `start`. `square` is scratch. */
  constructor(
    private readonly order: number,
    packed: Int32Array,
    start: number,
    private readonly square: Float64Array,
  ) {
    this.places = new Int32Array(2 * packed.length);
    this.values = new Float64Array(packed.length);
    for (let e = 0, j = 0, top = start; e < packed.length; e++) {
      while (packed[e] >= top + order - j) top += order - j++;
      this.places[2 * e] = j + packed[e] - top;
      this.places[2 * e + 1] = j;
    }
    this.isDense = packed.length > settings.denseShare * order * order;
  }

  /** out ← U·V, for the V with these packed entries. */
  times(r: number, u: Float64Array, v: Float64Array, out: Float64Array): void {
    const { order: k, places, values, square } = this;
    if (!this.isDense) {
      for (let e = 0; e < v.length; e++) values[e] = (places[2 * e] === places[2 * e + 1] ? 0.5 : Math.SQRT1_2) * v[e];
      return multiplyEntries(r, k, places, u, values, out);
    }
    square.fill(0);
    for (let e = 0; e < v.length; e++) {
      const i = places[2 * e];
      const j = places[2 * e + 1];
      square[i + j * k] = square[j + i * k] = i === j ? v[e] : Math.SQRT1_2 * v[e];
    }
    multiply(r, k, k, u, square, out);
  }

  /** Writes the entries of UᵀW + WᵀU, with those off the diagonal times `off`. */
  sample(r: number, u: Float64Array, w: Float64Array, off: number, out: Float64Array): void {
    const { order: k, places, square, isDense } = this;
    if (isDense) multiply(k, k, r, u, w, square, true);
    else sampleEntries(r, k, places, u, w, out);
    for (let e = 0; e < out.length; e++) {
      const i = places[2 * e];
      const j = places[2 * e + 1];
      if (isDense) out[e] = square[i + j * k] + square[j + i * k];
      if (i !== j) out[e] *= off;
    }
  }
}
