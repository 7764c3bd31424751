import type { ProblemMatrices } from '../contracts/problem.js';
import { isSparse } from '../functions/matrices.js';
import { checkKeys, invalid, isList, mismatch, readEach, readInto, shapeOf } from '../functions/read.js';

/** Entries in any order. `height` is the number of rows, where the matrix states it. */
export type Triplets = ProblemMatrices['p'] & { readonly height?: number };

const FORMS =
  'an array of rows, an ml-matrix, { rows, columns, values }, { rowStart, columns, values } or { columnStart, rows, values }';

/** Checks and copies a user's matrix with `width` columns. A sparse one's row indices must be below `rowLimit`. */
export function readMatrix(given: unknown, width: number, rowLimit: number, path: string): Triplets {
  const matrix = isSparse(given) ? readSparse(given, width, rowLimit, path) : readDense(given, width, path);
  const { rows, columns, values } = matrix;
  for (let k = 0; k < values.length; k++) {
    if (!Number.isFinite(values[k])) {
      throw invalid(path, `the entry in row ${rows[k]} and column ${columns[k]} must be finite, not ${values[k]}`);
    }
  }
  return matrix;
}

function readDense(given: unknown, width: number, path: string): Triplets {
  const list = (given as { to2DArray?: () => unknown } | null)?.to2DArray?.() ?? given;
  if (!isList(list) || typeof list[0] === 'number') throw invalid(path, `must be ${FORMS}`);
  const [rows, columns, values]: number[][] = [[], [], []];
  const row = new Float64Array(width);
  for (let i = 0; i < list.length; i++) {
    readInto(row, list[i], `${path}[${i}]`);
    for (let j = 0; j < width; j++) {
      if (row[j] === 0) continue;
      rows.push(i);
      columns.push(j);
      values.push(row[j]);
    }
  }
  return {
    rows: new Int32Array(rows),
    columns: new Int32Array(columns),
    values: new Float64Array(values),
    height: list.length,
  };
}

function readSparse(given: object, width: number, rowLimit: number, path: string): Triplets {
  if (!('values' in given)) throw invalid(path, `must be ${FORMS}`);
  const parts = given as Record<string, unknown>;
  const rowKey = 'rowStart' in given ? 'rowStart' : 'rows';
  const columnKey = rowKey === 'rows' && 'columnStart' in given ? 'columnStart' : 'columns';
  checkKeys(given, `${rowKey} ${columnKey} values`, path);
  const [count = 1] = shapeOf(parts.values);
  const values = readInto(new Float64Array(count), parts.values, `${path}.values`);
  const indices = (key: string, end: number): Int32Array => {
    const where = `${path}.${key}`;
    if (key.endsWith('Start')) return expandStarts(parts[key], count, where);
    const isIndex = (i: number): boolean => i >>> 0 === i && i < end;
    return new Int32Array(readEach(parts[key], count, where, `an index from 0 to ${end - 1}`, isIndex));
  };
  const [rows, columns] = [indices(rowKey, rowLimit), indices(columnKey, width)];
  const [rowStarts, columnStarts = width + 1] = [parts.rowStart, parts.columnStart].map((starts) => shapeOf(starts)[0]);
  if (columnStarts !== width + 1) {
    throw mismatch(`${path}.columnStart`, `expected ${width + 1} numbers for ${width} columns, not ${columnStarts}`);
  }
  return { rows, columns, values, height: rowKey === 'rowStart' ? rowStarts - 1 : undefined };
}

/** The row of each of `count` entries, from where each row starts. Likewise for columns. */
function expandStarts(given: unknown, count: number, path: string): Int32Array {
  const starts = readEach(given, shapeOf(given)[0] ?? 1, path, 'a whole number', Number.isInteger);
  if (starts[0] !== 0 || starts.at(-1) !== count || starts.some((start, i) => start > starts[i + 1])) {
    throw invalid(path, `must begin with 0, never fall, and end with the number of values, ${count}`);
  }
  const indices = new Int32Array(count);
  for (let i = 1; i < starts.length; i++) indices.fill(i - 1, starts[i - 1], starts[i]);
  return indices;
}
