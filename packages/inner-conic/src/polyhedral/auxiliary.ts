// The programs that a diagnosis solves in place of the problem.
import { zeros } from '@alm/core';
import type { Program } from './program.js';

const NONE = { rows: new Int32Array(0), columns: new Int32Array(0), values: new Float64Array(0) };

export function withoutObjective(program: Program): Program {
  const nothing = zeros(program.n);
  return { ...program, q: nothing, diagonal: nothing, offDiagonal: NONE, linear: true, constant: 0 };
}

/** min qᵀd + ½‖d‖², with all bounds moved to 0, and the rows of P as further equalities. */
export function recessionProgram(program: Program): Program {
  const { n, m, a, q, b, at } = program;
  const rows = rowsOfP(program);
  const added = rows.length;
  const entries = rows.flat();
  const start = new Int32Array(added + m + 1);
  rows.forEach((row, i) => (start[i + 1] = start[i] + row.length));
  start.set(
    a.start.map((k) => k + entries.length),
    added,
  );
  const index = new Int32Array(entries.length + a.index.length);
  const values = zeros(index.length);
  entries.forEach(([j, value], k) => ([index[k], values[k]] = [j, value]));
  index.set(a.index, entries.length);
  values.set(a.values, entries.length);
  const length = Math.sqrt(q.reduce((sum, value) => sum + value * value, 0)) || 1;
  return {
    ...withoutObjective(program),
    m: added + m,
    a: { start, index, values },
    b: zeros(added + b.length),
    diagonal: zeros(n).fill(1),
    linear: false,
    q: q.map((value) => value / length),
    at: at.map((i) => (i < n ? i : i + added)),
    bound: zeros(at.length),
  };
}

/** The rows of P that have entries, each divided by its diagonal entry. */
function rowsOfP({ diagonal, offDiagonal }: Program): [column: number, value: number][][] {
  const rows = Array.from(diagonal, (_, j) => new Map([[j, 1]]));
  offDiagonal.values.forEach((value, k) => {
    const [i, j] = [offDiagonal.rows[k], offDiagonal.columns[k]];
    rows[i].set(j, (rows[i].get(j) ?? 0) + value / diagonal[i]);
    rows[j].set(i, (rows[j].get(i) ?? 0) + value / diagonal[j]);
  });
  return rows.filter((_, j) => diagonal[j] > 0).map((row) => [...row]);
}
