import { matricesOf, type Problem, type ProblemMatrices } from '@alm/core';
import { readFile } from '../problems/folder.js';
import { boundsAt, hasCones, spansOf } from '../problems/rows.js';

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

/** min ½xᵀPx + qᵀx with bounds on the variables and on linear rows, from which each peer's input is made. */
export interface MatrixForm {
  /** The lower triangle of P by columns: for each, the entries by their rows. */
  readonly p: readonly ReadonlyMap<number, number>[];
  readonly q: readonly number[];
  readonly a: ProblemMatrices['a'];
  readonly variables: readonly Interval[];
  readonly rows: readonly Interval[];
  /** A row's variables and coefficients. */
  terms(row: number): [variable: number, value: number][];
}

/** 1 for a linear program, 2 for a quadratic one, and nothing for any other problem. */
export function programDegree(problem: Problem): 1 | 2 | undefined {
  const matrices = hasCones(problem) ? undefined : matricesOf(problem);
  return matrices && (matrices.p.values.length > 0 ? 2 : 1);
}

export function matrixForm(path: string): MatrixForm {
  const problem = readFile(path).build();
  const matrices = matricesOf(problem);
  if (!matrices) throw new Error('the problem is neither a linear nor a quadratic program');
  const { a, b } = matrices;
  const sign = problem.maximize ? -1 : 1;
  const q = Array.from(matrices.q, (cost) => sign * cost);
  const p = q.map(() => new Map<number, number>());
  matrices.p.values.forEach((value, k) => {
    const [i, column] = [matrices.p.rows[k], p[matrices.p.columns[k]]];
    column.set(i, (column.get(i) ?? 0) + sign * value);
  });
  const interval = ([lower, upper]: [number, number], shift = 0): Interval => ({
    lower: lower - shift,
    upper: upper - shift,
  });
  return {
    ...{ p, q, a },
    variables: q.map((_, j) => interval(boundsAt(problem, j))),
    rows: spansOf(problem).flatMap(({ block, start, end }) =>
      'cone' in block ? [] : Array.from(b.subarray(start, end), (shift, i) => interval(boundsAt(block, i), shift)),
    ),
    terms: (i) =>
      Array.from(a.columns.subarray(a.rowStart[i], a.rowStart[i + 1]), (j, k) => [j, a.values[a.rowStart[i] + k]]),
  };
}
