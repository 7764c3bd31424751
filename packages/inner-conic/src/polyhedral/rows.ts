import { zeros, type Box } from '@alm/core';
import type { Sparse } from '../sparse.js';

/** Gathers the sides of a program. */
export class SideCollector {
  count = 0;
  readonly at: Int32Array;
  readonly sign: Float64Array;
  readonly bound: Float64Array;

  constructor(room: number) {
    this.at = new Int32Array(room);
    this.sign = zeros(room);
    this.bound = zeros(room);
  }

  add(at: number, sign: number, bound: number): void {
    this.at[this.count] = at;
    this.sign[this.count] = sign;
    this.bound[this.count++] = bound;
  }

  /** Adds the bounds of the variables that are `free`, and writes the values of the others to `fixed`. */
  addBox({ lower, upper }: Box, fixed: Float64Array, free: Float64Array): void {
    for (let j = 0; j < lower.length; j++) {
      const low = lower[j];
      const high = upper[j];
      fixed[j] = low < high ? 0 : low;
      free[j] = low < high ? 1 : 0;
      if (low < high && low > -Infinity) this.add(j, 1, low);
      if (low < high && high < Infinity) this.add(j, -1, high);
    }
  }
}

/** Copies chosen rows of a matrix, without their zeros and the entries of fixed variables. */
export class RowCollector {
  count = 0;
  /** The given rows in the order in which they were added. */
  readonly source: Int32Array;
  private added = 0;
  private readonly out: Sparse;
  /** Rows that `addOnce` has taken, by a hash of their entries. */
  private readonly known = new Map<number, number>();

  constructor(
    private readonly given: Sparse,
    private readonly free: Float64Array,
  ) {
    const { start, index } = given;
    this.source = new Int32Array(start.length - 1);
    this.out = {
      start: new Int32Array(start.length),
      index: new Int32Array(index.length),
      values: zeros(index.length),
    };
  }

  addEqualities(start: number, end: number, offsets: Float64Array, b: Float64Array): void {
    for (let i = start; i < end; i++) b[this.add(i)] = -offsets[i];
  }

  /** With `twoSided`, a row may have been added for its other bound already. */
  addInequalities(
    start: number,
    end: number,
    offsets: Float64Array,
    sign: number,
    twoSided: boolean,
    sides: SideCollector,
  ): void {
    const n = this.free.length;
    for (let i = start; i < end; i++) sides.add(n + (twoSided ? this.addOnce(i) : this.add(i)), sign, -offsets[i]);
  }

  /** Returns the row's new number. */
  private add(row: number): number {
    this.source[this.added++] = row;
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
  private addOnce(row: number): number {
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
