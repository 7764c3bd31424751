import { largest, same, vectors, zeros } from '@alm/core';
import { Householder } from './householder.js';
import type { Point, Residuals } from './residuals.js';
import { SETTINGS } from './settings.js';
import type { LinearSystem } from './system.js';

/** Whether a dense QR of a Jacobian with this shape and this many entries is cheap, or no dearer than a sparse one. */
export function suitsDense(rows: number, size: number, entries: number): boolean {
  const width = Math.min(rows, size);
  return (
    Math.max(rows, size) * size * width <= SETTINGS.denseOperations ||
    (width === size && entries >= SETTINGS.denseShare * rows * size)
  );
}

/**
 * The Gauss–Newton system by two QR factorisations, as in MINPACK: one of J, with columns of length 1 and pivoting,
 * and for each damping one of R stacked on diag(d).
 */
export class DenseSystem implements LinearSystem {
  private readonly jacobian: Householder;
  private readonly stacked: Householder;
  /** The factors whose R is that of the damped system. */
  private last: Householder;
  /** The free variables, in the order of the pivots. */
  private readonly order: number[] = [];
  private rank = 0;
  /** What was loaded last. The tests at a solution ask for the same factors several times. */
  private revision = -1;
  private noisy = false;
  private readonly active: Uint8Array;
  private readonly free: Uint8Array;
  /** By variable: the length of its column, or 1 if that is 0. */
  private readonly scales: Float64Array;
  private readonly lengths: Float64Array;
  private readonly linearTerm: Float64Array;
  private readonly work: Float64Array;

  constructor(private readonly residuals: Residuals) {
    const { count, size } = residuals;
    this.last = this.jacobian = new Householder(count, size);
    this.stacked = new Householder(2 * size, size);
    this.active = new Uint8Array(count);
    this.free = new Uint8Array(size);
    [this.scales, this.lengths, this.linearTerm] = vectors(3, size);
    this.work = zeros(Math.max(count, 2 * size));
  }

  load(point: Point, active: Uint8Array, free: Uint8Array, noisy: boolean): void {
    const { jacobian, order, scales, lengths } = this;
    const { count, size, rowStart, columns } = this.residuals;
    const { entries } = jacobian;
    if (point.revision === this.revision && noisy === this.noisy && same(free, this.free) && same(active, this.active))
      return;
    [this.revision, this.noisy] = [point.revision, noisy];
    this.active.set(active);
    this.free.set(free);
    entries.fill(0);
    for (let i = 0; i < count; i++) {
      if (active[i])
        for (let e = rowStart[i]; e < rowStart[i + 1]; e++) entries[columns[e] * count + i] = point.jacobian[e];
    }
    order.length = 0;
    for (let j = 0; j < size; j++) {
      if (!free[j]) continue;
      const k = order.push(j) - 1;
      scales[j] = jacobian.norm(j, 0, count) || 1;
      for (let i = 0; i < count; i++) entries[k * count + i] = entries[j * count + i] / scales[j];
    }

    const width = order.length;
    const tolerance = noisy ? SETTINGS.noisyRankTolerance : SETTINGS.rankTolerance;
    for (this.rank = 0; this.rank < Math.min(width, count); this.rank++) {
      const k = this.rank;
      let pivot = k;
      for (let j = k; j < width; j++) {
        // What is left of a column follows from its entry in the last row of R, until that difference loses digits.
        const left = k ? lengths[j] ** 2 - entries[j * count + k - 1] ** 2 : 0;
        lengths[j] = left > SETTINGS.downdatedLength ** 2 ? Math.sqrt(left) : jacobian.norm(j, k, count);
        if (lengths[j] > lengths[pivot]) pivot = j;
      }
      if (!(lengths[pivot] > tolerance)) break;
      if (pivot !== k) jacobian.swapColumns(k, pivot);
      [order[k], order[pivot]] = [order[pivot], order[k]];
      lengths[pivot] = lengths[k];
      jacobian.eliminate(k, count, width);
    }
  }

  get independence(): number {
    return this.rank < this.order.length ? 0 : this.rank ? this.pivot(this.rank - 1) : 1;
  }

  factor(damping: Float64Array): boolean {
    const { jacobian, stacked, order, rank, scales } = this;
    const width = order.length;
    this.last = rank === width && largest(damping) === 0 ? jacobian : stacked;
    if (this.last === jacobian) return true;
    const floor = rank < width ? SETTINGS.leastNormDamping * (rank ? this.pivot(rank - 1) : 1) : 0;
    stacked.entries.fill(0);
    for (let k = 0; k < width; k++) {
      const at = k * stacked.height;
      for (let i = 0; i <= k && i < rank; i++) stacked.entries[at + i] = jacobian.entries[k * jacobian.height + i];
      stacked.entries[at + width + k] = Math.max(floor, damping[order[k]] / scales[order[k]]);
    }
    for (let k = 0; k < width; k++) stacked.eliminate(k, width + k + 1, width);
    return true;
  }

  solve(z: Float64Array | undefined, g: Float64Array | undefined, out: Float64Array): void {
    const { jacobian, last, order, rank, scales, active, work, linearTerm } = this;
    const width = order.length;
    work.fill(0);
    if (z) {
      for (let i = 0; i < z.length; i++) if (active[i]) work[i] = z[i];
      jacobian.applyTransposed(work, rank);
      if (last !== jacobian) last.applyTransposed(work.fill(0, rank), width);
    }
    if (g) {
      for (let k = 0; k < width; k++) linearTerm[k] = g[order[k]] / scales[order[k]];
      last.solveTransposed(linearTerm, width);
      for (let k = 0; k < width; k++) work[k] += linearTerm[k];
    }
    last.solve(work, width);
    out.fill(0);
    for (let k = 0; k < width; k++) out[order[k]] = -work[k] / scales[order[k]];
  }

  private pivot(k: number): number {
    return Math.abs(this.jacobian.entries[k * (this.jacobian.height + 1)]);
  }
}
