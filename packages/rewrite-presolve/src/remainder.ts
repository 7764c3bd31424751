import { fromMatrices, type Problem, type ProblemMatrices } from '@alm/core';
import { NONE } from './matrix.js';
import type { Program } from './program.js';
import { clamp, negated } from './sums.js';

/** What the reductions have left, with the stated index of each of its variables and rows. */
export interface Remainder {
  readonly columns: Int32Array;
  readonly rows: Int32Array;
  readonly matrices: ProblemMatrices;
  readonly problem: Problem;
}

/** The entries of `v` at these indices, and then zeros. */
export function gather(v: Float64Array, indices: Int32Array, length = indices.length): Float64Array {
  const out = new Float64Array(length);
  for (let k = 0; k < indices.length; k++) out[k] = v[indices[k]];
  return out;
}

/** A stated point's part in the remainder. If no variable is left, one that is fixed at 0 stands in. */
export function restrict({ lower, upper }: Program, columns: Int32Array, x: Float64Array): Float64Array {
  const out = new Float64Array(Math.max(1, columns.length));
  for (let k = 0; k < columns.length; k++) out[k] = clamp(x[columns[k]], lower[columns[k]], upper[columns[k]]);
  return out;
}

export function remainderOf(program: Program, stated: Problem, { p }: ProblemMatrices): Remainder {
  const { objective } = program;
  const { sense } = objective;
  const columns = indicesLeft(program.columnGone);
  const rows = indicesLeft(program.rowGone);
  const place = new Int32Array(stated.start.length).fill(NONE);
  for (let k = 0; k < columns.length; k++) place[columns[k]] = k;

  const start = restrict(program, columns, stated.start);
  const n = start.length;
  const q = gather(objective.cost, columns, n);
  const matrices = {
    p: quadraticOf(p, program.violatedRow === NONE ? p.values.length : 0, place),
    q: sense > 0 ? q : negated(q),
    constant: sense * objective.constant,
    a: rowsOf(program, rows, place),
    b: new Float64Array(rows.length),
  };
  const bounds = { lower: gather(program.rowLower, rows), upper: gather(program.rowUpper, rows) };
  const problem = {
    ...fromMatrices(matrices),
    start,
    lower: gather(program.lower, columns, n),
    upper: gather(program.upper, columns, n),
    typical: stated.typical && gather(stated.typical, columns, n),
    multipliers: stated.multipliers && gather(stated.multipliers, rows),
    maximize: stated.maximize,
    convex: stated.convex,
    blocks: rows.length > 0 ? [{ name: 'presolved rows', shape: [rows.length], ...bounds }] : [],
  };
  return { columns, rows, matrices, problem };
}

function indicesLeft(gone: Uint8Array): Int32Array {
  const left = new Int32Array(gone.length);
  let count = 0;
  for (let k = 0; k < gone.length; k++) if (!gone[k]) left[count++] = k;
  return left.subarray(0, count);
}

function rowsOf({ matrix }: Program, rows: Int32Array, place: Int32Array): ProblemMatrices['a'] {
  const { column, value } = matrix;
  const rowStart = new Int32Array(rows.length + 1);
  for (let k = 0; k < rows.length; k++) rowStart[k + 1] = rowStart[k] + matrix.rowLength[rows[k]];
  const columns = new Int32Array(rowStart[rows.length]);
  const values = new Float64Array(columns.length);
  for (let k = 0, at = 0; k < rows.length; k++) {
    for (let e = matrix.rowStart[rows[k]], end = rowStart[k + 1]; at < end; e++) {
      if (value[e] === 0) continue;
      columns[at] = place[column[e]];
      values[at++] = value[e];
    }
  }
  return { rowStart, columns, values };
}

/** Those of the first `count` entries of P whose variables are both left. */
function quadraticOf(p: ProblemMatrices['p'], count: number, place: Int32Array): ProblemMatrices['p'] {
  const rows = new Int32Array(count);
  const columns = new Int32Array(count);
  const values = new Float64Array(count);
  let at = 0;
  for (let k = 0; k < count; k++) {
    rows[at] = place[p.rows[k]];
    columns[at] = place[p.columns[k]];
    values[at] = p.values[k];
    if (rows[at] !== NONE && columns[at] !== NONE) at++;
  }
  return { rows: rows.subarray(0, at), columns: columns.subarray(0, at), values: values.subarray(0, at) };
}
