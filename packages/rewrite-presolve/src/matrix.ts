import type { ProblemMatrices } from '@alm/core';
import type { Entries } from './sums.js';

export const NONE = -1;

/**
 * A sparse matrix whose rows never grow. Entries stay in their places in compressed rows, and each column is a linked list
 * through them. An entry that is removed keeps its place, with the value 0.
 */
export class Matrix {
  readonly rowStart: Int32Array;
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;
  readonly first: Int32Array;
  readonly next: Int32Array;
  readonly rowLength: Int32Array;
  readonly columnLength: Int32Array;
  /** How many entries have been looked at. */
  visits = 0;

  constructor({ rowStart, columns, values }: ProblemMatrices['a'], width: number) {
    const height = rowStart.length - 1;
    this.rowStart = rowStart;
    this.column = columns.slice();
    this.value = values.slice();
    const row = (this.row = new Int32Array(values.length));
    const first = (this.first = new Int32Array(width).fill(NONE));
    const next = (this.next = new Int32Array(values.length));
    const rowLength = (this.rowLength = new Int32Array(height));
    const columnLength = (this.columnLength = new Int32Array(width));
    for (let i = 0; i < height; i++) {
      let length = 0;
      for (let e = rowStart[i], end = rowStart[i + 1]; e < end; e++) {
        if (values[e] === 0) continue;
        const j = columns[e];
        row[e] = i;
        next[e] = first[j];
        first[j] = e;
        columnLength[j]++;
        length++;
      }
      rowLength[i] = length;
    }
  }

  remove(e: number): void {
    this.value[e] = 0;
    this.rowLength[this.row[e]]--;
    this.columnLength[this.column[e]]--;
  }

  /** Puts an entry into column j, and so cuts the list of its old column. */
  move(e: number, j: number): void {
    this.columnLength[this.column[e]]--;
    this.columnLength[j]++;
    this.column[e] = j;
    this.next[e] = this.first[j];
    this.first[j] = e;
  }

  /** The entry at (i, j), if there is one. */
  find(i: number, j: number): number {
    const { rowStart, row, column, value, next } = this;
    const end = rowStart[i + 1];
    // The row and the column are searched in step, so that the shorter one sets the cost.
    for (let e = rowStart[i], f = this.first[j]; e < end && f !== NONE; e++, f = next[f]) {
      this.visits++;
      if (column[e] === j && value[e] !== 0) return e;
      if (row[f] === i && value[f] !== 0) return f;
    }
    return NONE;
  }

  /** The first entry of a row from `e` on. There must be one. */
  alongRow(e: number): number {
    while (this.value[e] === 0) e++;
    return e;
  }

  /** The first entry of a column's list from `e` on, if there is one. */
  alongColumn(e: number): number {
    while (e !== NONE && this.value[e] === 0) e = this.next[e];
    return e;
  }

  copyRow(i: number, except = NONE): Entries {
    const { rowStart, column, value } = this;
    const copy: Entries = { indices: [], values: [] };
    this.visits += rowStart[i + 1] - rowStart[i];
    for (let e = rowStart[i], end = rowStart[i + 1]; e < end; e++) {
      if (value[e] === 0 || e === except) continue;
      copy.indices.push(column[e]);
      copy.values.push(value[e]);
    }
    return copy;
  }

  copyColumn(j: number): Entries {
    const { row, value, next } = this;
    const copy: Entries = { indices: [], values: [] };
    for (let e = this.first[j]; e !== NONE; e = next[e]) {
      this.visits++;
      if (value[e] === 0) continue;
      copy.indices.push(row[e]);
      copy.values.push(value[e]);
    }
    return copy;
  }
}
