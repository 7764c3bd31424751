import { AlmError, storeRows } from '@alm/core';

export { packedIndex } from '@alm/core';

/** The most variables, and the most stored rows, in a conic file. A large matrix inequality stores only those with data. */
export const MAX_SIZE = 20_000_000;

/** A sparse matrix in compressed rows. */
export interface CompressedRows {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** The row that holds the objective, and the column that holds constant terms. */
export const OBJECTIVE = -1;
export const CONSTANT = -1;

/** The data of min cᵀx + c₀ with rows Ax + b. */
export interface Affine {
  readonly c: Float64Array;
  readonly c0: number;
  readonly a: CompressedRows;
  readonly b: Float64Array;
}

/** The coefficients of an objective and of rows, in any order, each with the line that gave it. */
export class Entries {
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly values: number[] = [];
  private readonly lines: number[] = [];
  private stored?: ReturnType<typeof storeRows>;

  add(row: number, column: number, value: number, line: number): void {
    this.rows.push(row);
    this.columns.push(column);
    this.values.push(value);
    this.lines.push(line);
  }

  /** Leaves out the rows of large matrices that have no entry, and renumbers the rest. */
  dropEmptyRows(spans: Parameters<typeof storeRows>[0]): ReturnType<typeof storeRows> {
    return (this.stored ??= storeRows(spans, this.rows));
  }

  /** Sorts the entries into rows and drops zeros. Readers differ on what a repeated entry means, so it is refused. */
  compress(rowCount: number, columnCount: number, file?: string): Affine {
    const { rows, columns, values, lines } = this;
    // A counting sort, after which next[row + 1] is where that row ends in `order`.
    const next = new Int32Array(rowCount + 2);
    for (let k = 0; k < rows.length; k++) next[rows[k] + 2]++;
    for (let i = 1; i < next.length; i++) next[i] += next[i - 1];
    const order = new Int32Array(rows.length);
    for (let k = 0; k < rows.length; k++) order[next[rows[k] + 1]++] = k;

    const c = new Float64Array(columnCount);
    const b = new Float64Array(rowCount);
    const rowStart = new Int32Array(rowCount + 1);
    const kept = new Int32Array(rows.length);
    const coefficients = new Float64Array(rows.length);
    const latest = new Int32Array(columnCount + 1).fill(-1);
    let c0 = 0;
    let count = 0;
    for (let row = OBJECTIVE, at = 0; row < rowCount; row++) {
      for (; at < next[row + 1]; at++) {
        const k = order[at];
        const column = columns[k];
        const earlier = latest[column + 1];
        if (earlier >= 0 && rows[earlier] === row) {
          const reason = `this entry, or its mirror image, was already given on line ${lines[earlier]}`;
          throw new AlmError('invalid-file', reason, { file, line: lines[k] });
        }
        latest[column + 1] = k;
        if (row === OBJECTIVE) {
          if (column === CONSTANT) c0 = values[k];
          else c[column] = values[k];
        } else if (column === CONSTANT) b[row] = values[k];
        else if (values[k] !== 0) {
          kept[count] = column;
          coefficients[count++] = values[k];
        }
      }
      rowStart[row + 1] = count;
    }
    return { c, c0, b, a: { rowStart, columns: kept.subarray(0, count), values: coefficients.subarray(0, count) } };
  }
}
