// Let Z = Q·diag(σ)·Qᵀ, and let S be the eigenvalues of one sign. The part of Z on S has the derivative
// V ↦ Q·(Ω ∘ QᵀVQ)·Qᵀ, where Ω is 1 within S, σᵢ/(σᵢ − σⱼ) between i ∈ S and j ∉ S, and 0 elsewhere. S is taken to be
// the smaller side, of r eigenvalues, so that a product costs 4k²r operations and a few for each varying entry.
import type { Term } from '@alm/core';
import { multiply, rankUpdate, symmetricEigen } from '@alm/linalg';
import { EntryProducts } from './entry-products.js';

export class MatrixTerm {
  private readonly order: number;
  private readonly start: number;
  /** sign·G must be positive semidefinite. */
  private readonly sign: number;
  private readonly entries: EntryProducts;
  /** The eigenvalues of sign·Z, ascending, and its eigenvectors. */
  private readonly values: Float64Array;
  private readonly vectors: Float64Array;
  /** S is this run of eigenvalues, which are either those that Π keeps or those that it drops. */
  private from = 0;
  private rank = 0;
  private isKept = true;
  /** The rows S of Qᵀ and of Ω, which are r × k. Ω is halved within S, as the product is added to its transpose. */
  private readonly side: Float64Array;
  private readonly omega: Float64Array;
  private readonly square: Float64Array;
  private readonly left: Float64Array;
  private readonly right: Float64Array;
  private readonly sampled: Float64Array;

  constructor(
    { cone, start }: Term,
    varying: Int32Array,
    private readonly first: number,
  ) {
    const k = (this.order = cone.order ?? 0);
    const half = k * (k >> 1);
    this.start = start;
    this.sign = cone.symmetric?.sign ?? 1;
    this.values = new Float64Array(k);
    this.vectors = new Float64Array(k * k);
    this.square = new Float64Array(k * k);
    this.side = new Float64Array(half);
    this.omega = new Float64Array(half);
    this.left = new Float64Array(half);
    this.right = new Float64Array(half);
    this.sampled = new Float64Array(varying.length);
    this.entries = new EntryProducts(k, varying, start, this.square);
  }

  project(z: Float64Array, out: Float64Array): void {
    const { order: k, start, sign, values, vectors, square, left } = this;
    symmetricEigen(k, this.unpack(z, sign), values, vectors);
    let negative = 0;
    while (negative < k && !(values[negative] >= 0)) negative++;
    this.isKept = 2 * negative <= k;
    this.from = this.isKept ? 0 : negative;
    this.rank = this.isKept ? negative : k - negative;
    // The kept side is summed even where it is the larger: Z less the other would be semidefinite only beside ‖Z‖.
    const factor = this.isKept ? left : new Float64Array(k * negative);
    for (let j = 0; j < negative; j++) {
      const root = Math.sqrt(-values[j]);
      for (let i = j * k, end = i + k; i < end; i++) factor[i] = root * vectors[i];
    }
    rankUpdate(k, negative, -sign, factor, 0, square);
    for (let j = 0, at = start; j < k; j++) {
      out[at++] = square[j + j * k];
      for (let i = j + 1; i < k; i++) out[at++] = Math.SQRT2 * square[i + j * k];
    }
  }

  /** The diagonal of D at the entry (i, j) is about that entry of (Q ∘ Q)·Ω·(Q ∘ Q)ᵀ. */
  linearise(diagonal: Float64Array): void {
    const { order: k, from, rank: r, values, vectors, side, omega, square, left, right, sampled, first } = this;
    for (let j = 0; j < k; j++) {
      const isWithin = j >= from && j < from + r;
      for (let s = 0; s < r; s++) {
        const entry = (side[s + j * r] = vectors[j + (from + s) * k]);
        left[s + j * r] = entry * entry;
        omega[s + j * r] = isWithin ? 0.5 : values[from + s] / (values[from + s] - values[j]);
      }
    }
    for (let i = 0; i < square.length; i++) square[i] = vectors[i] * vectors[i];
    multiply(r, k, k, omega, square, right, false, true);
    this.entries.sample(r, left, right, 1, sampled);
    for (let e = 0; e < sampled.length; e++)
      diagonal[first + e] = Math.max(this.isKept ? sampled[e] : 1 - sampled[e], 0);
  }

  rescale(factor: number): void {
    const { values } = this;
    for (let j = 0; values[j] < 0; j++) values[j] *= factor;
  }

  apply(v: Float64Array, whole?: Float64Array): void {
    const { order: k, rank: r, vectors, side, omega, left, right, sampled, first } = this;
    const own = v.subarray(first, first + sampled.length);
    if (whole) multiply(r, k, k, side, this.unpack(whole, 1), left);
    else this.entries.times(r, side, own, left);
    multiply(r, k, k, left, vectors, right);
    for (let i = 0, end = r * k; i < end; i++) right[i] *= omega[i];
    multiply(r, k, k, right, vectors, left, false, true);
    this.entries.sample(r, side, left, Math.SQRT2, this.isKept ? own : sampled);
    if (!this.isKept) for (let e = 0; e < own.length; e++) own[e] -= sampled[e];
  }

  private unpack(z: Float64Array, scale: number): Float64Array {
    const { order: k, square } = this;
    for (let j = 0, at = this.start; j < k; j++) {
      square[j + j * k] = scale * z[at++];
      for (let i = j + 1; i < k; i++) square[i + j * k] = square[j + i * k] = scale * Math.SQRT1_2 * z[at++];
    }
    return square;
  }
}
