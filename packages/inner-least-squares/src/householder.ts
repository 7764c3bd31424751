import { zeros } from '@alm/core';

/** A matrix stored by columns, which is overwritten by R and by the reflections whose product is Q. */
export class Householder {
  readonly entries: Float64Array;
  /** Reflection k is I − τₖvvᵀ on the rows from k up to `ends[k]`. v begins with 1, and its rest lies below R. */
  private readonly tau: Float64Array;
  private readonly ends: number[] = [];

  constructor(
    readonly height: number,
    width: number,
  ) {
    this.entries = zeros(height * width);
    this.tau = zeros(width);
  }

  /** The length of column j from row `begin` up to row `end`. */
  norm(j: number, begin: number, end: number): number {
    const { entries, height } = this;
    let sum = 0;
    for (let at = j * height + begin; at < j * height + end; at++) sum += entries[at] * entries[at];
    return Math.sqrt(sum);
  }

  swapColumns(a: number, b: number): void {
    const { entries, height } = this;
    for (let i = 0; i < height; i++) {
      const kept = entries[a * height + i];
      entries[a * height + i] = entries[b * height + i];
      entries[b * height + i] = kept;
    }
  }

  /** Clears column k between its diagonal and row `end`, and applies that to the later columns up to `width`. */
  eliminate(k: number, end: number, width: number): void {
    const { entries, height } = this;
    const at = k * height;
    const pivot = entries[at + k];
    const diagonal = (pivot > 0 ? -1 : 1) * this.norm(k, k, end);
    for (let i = k + 1; i < end; i++) entries[at + i] /= pivot - diagonal;
    entries[at + k] = diagonal;
    this.tau[k] = (diagonal - pivot) / diagonal;
    this.ends[k] = end;
    for (let j = k + 1; j < width; j++) this.reflect(k, entries, j * height);
  }

  /** b ← Qᵀb, for the first `count` reflections. */
  applyTransposed(b: Float64Array, count: number): void {
    for (let k = 0; k < count; k++) this.reflect(k, b, 0);
  }

  /** b ← R⁻¹b, for the leading block of this order. */
  solve(b: Float64Array, order: number): void {
    const { entries, height } = this;
    for (let j = order - 1; j >= 0; j--) {
      const value = (b[j] /= entries[j * height + j]);
      for (let i = 0; i < j; i++) b[i] -= value * entries[j * height + i];
    }
  }

  /** b ← R⁻ᵀb. */
  solveTransposed(b: Float64Array, order: number): void {
    const { entries, height } = this;
    for (let j = 0; j < order; j++) {
      let sum = b[j];
      for (let i = 0; i < j; i++) sum -= entries[j * height + i] * b[i];
      b[j] = sum / entries[j * height + j];
    }
  }

  private reflect(k: number, b: Float64Array, offset: number): void {
    const { entries } = this;
    const at = k * this.height;
    const end = this.ends[k];
    let sum = b[offset + k];
    for (let i = k + 1; i < end; i++) sum += entries[at + i] * b[offset + i];
    if (sum === 0) return;
    sum *= this.tau[k];
    b[offset + k] -= sum;
    for (let i = k + 1; i < end; i++) b[offset + i] -= sum * entries[at + i];
  }
}
