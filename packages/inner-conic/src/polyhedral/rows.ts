import { zeros } from '@alm/core';
import type { Sparse } from '../sparse.js';

/** Copies chosen rows of a matrix, without their zeros and the entries of fixed variables. */
export class RowCollector {
  count = 0;
  private readonly out: Sparse;
  /** Rows that `addOnce` has taken, by a hash of their entries. */
  private readonly known = new Map<number, number>();

  constructor(
    private readonly given: Sparse,
    private readonly free: Float64Array,
  ) {
    const { start, index } = given;
    this.out = {
      start: new Int32Array(start.length),
      index: new Int32Array(index.length),
      values: zeros(index.length),
    };
  }

  /** Returns the row's new number. */
  add(row: number): number {
    const { given, free } = this;
    const { start, index, values } = this.out;
    let to = start[this.count];
    for (let k = given.start[row], end = given.start[row + 1]; k < end; k++) {
      const j = given.index[k];
      if (given.values[k] * free[j] === 0) continue;
      index[to] = j;
      values[to++] = given.values[k];
    }
    start[this.count + 1] = to;
    return this.count++;
  }

  /** The same, but a row that was taken before keeps its number. G has two rows for one with two bounds. */
  addOnce(row: number): number {
    const { start, index, values } = this.out;
    const i = this.add(row);
    const length = start[i + 1] - start[i];
    let hash = 0;
    for (let k = start[i]; k < start[i + 1]; k++) hash = Math.imul(hash ^ (values[k] * 0xfffff), 0x9e3779b1) + index[k];
    const twin = this.known.get(hash >> 2);
    let equal = twin !== undefined && start[twin + 1] - start[twin] === length;
    for (let k = start[i], other = start[twin ?? i]; equal && k < start[i + 1]; k++, other++)
      equal = index[k] === index[other] && values[k] === values[other];
    if (equal) this.count--;
    else this.known.set(hash >> 2, i);
    return equal ? (twin as number) : i;
  }

  matrix(): Sparse {
    const { start, index, values } = this.out;
    const entries = start[this.count];
    return {
      start: start.subarray(0, this.count + 1),
      index: index.subarray(0, entries),
      values: values.subarray(0, entries),
    };
  }
}
