import type { Block, ProblemMatrices } from '@alm/core';

/** The split problem while it is written. Each of its rows is a multiple of a stated row, plus some added variables. */
export class Statement {
  readonly blocks: Block[] = [];
  /** The new index of each stated variable, or −1 if it is dropped. Added variables follow those that are kept. */
  readonly columnOf: Int32Array;
  variables = 0;
  private readonly sources: number[] = [];
  private readonly factors: number[] = [];
  private readonly added = { rows: [] as number[], columns: [] as number[], values: [] as number[] };

  constructor(
    readonly stated: ProblemMatrices,
    dropped: Uint8Array,
  ) {
    this.columnOf = Int32Array.from(dropped, (gone) => (gone ? -1 : this.variables++));
  }

  get rows(): number {
    return this.sources.length;
  }

  /** Adds variables, and returns the index of the first. */
  addVariables(count: number): number {
    return (this.variables += count) - count;
  }

  /** Adds a row that is `factor` times the stated row `source`, or 0 if that is −1. */
  addRow(source: number, factor = 1): number {
    this.factors.push(factor);
    return this.sources.push(source) - 1;
  }

  addTerm(row: number, variable: number, value: number): void {
    this.added.rows.push(row);
    this.added.columns.push(variable);
    this.added.values.push(value);
  }

  /** A vector of the stated variables in the new ones, with `fill` for those that were added. */
  carried(v: Float64Array, fill = 0): Float64Array {
    const { columnOf } = this;
    const out = new Float64Array(this.variables).fill(fill);
    for (let j = 0; j < v.length; j++) if (columnOf[j] >= 0) out[columnOf[j]] = v[j];
    return out;
  }

  /** The way back, with 0 for the variables that were dropped. */
  carriedBack(v: Float64Array): Float64Array {
    const { columnOf } = this;
    const out = new Float64Array(columnOf.length);
    for (let j = 0; j < out.length; j++) if (columnOf[j] >= 0) out[j] = v[columnOf[j]];
    return out;
  }

  matrices(): ProblemMatrices {
    const { stated, sources, factors, added, columnOf, rows } = this;
    const { a, p } = stated;
    const rowStart = new Int32Array(rows + 1);
    for (const row of added.rows) rowStart[row + 1]++;
    sources.forEach((i, row) => (rowStart[row + 1] += rowStart[row] + (i < 0 ? 0 : a.rowStart[i + 1] - a.rowStart[i])));
    const columns = new Int32Array(rowStart[rows]);
    const values = new Float64Array(columns.length);
    const b = new Float64Array(rows);
    const end = rowStart.slice();
    const put = (row: number, column: number, value: number): void => {
      columns[end[row]] = column;
      values[end[row]++] = value;
    };
    sources.forEach((i, row) => {
      if (i < 0) return;
      b[row] = factors[row] * stated.b[i];
      for (let e = a.rowStart[i]; e < a.rowStart[i + 1]; e++)
        put(row, columnOf[a.columns[e]], factors[row] * a.values[e]);
    });
    added.rows.forEach((row, k) => put(row, added.columns[k], added.values[k]));
    return {
      p: { rows: p.rows.map((j) => columnOf[j]), columns: p.columns.map((j) => columnOf[j]), values: p.values },
      q: this.carried(stated.q),
      constant: stated.constant,
      a: { rowStart, columns, values },
      b,
    };
  }
}
