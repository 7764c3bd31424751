import { zeros, type Box, type Lagrangian, type StandardForm } from '@alm/core';
import type { Block, StatedProgram } from './program.js';
import type { Quadratic } from './quadratic.js';
import { transpose, type Sparse } from './sparse.js';
import { clearAt } from './vectors.js';

/** How the rows of G are made to lie in the standard cones. */
interface Rows {
  /** The factor of each row. It is 0 for one that may take any value, which becomes the equality 0 = 0. */
  readonly signs: Int8Array;
  readonly weights: Float64Array;
  readonly equalities: number[];
  readonly inequalities: number[];
  readonly blocks: Block[];
  /** The first rows of the rotated second-order cones. */
  readonly rotated: number[];
}

/** The bounds signs[k]·(x[variables[k]] − its bound) ≥ 0, and the variables that are fixed. */
interface Bounds {
  readonly variables: number[];
  readonly signs: number[];
  readonly fixed: number[];
}

/** Reads the data from the values and derivatives at the origin. */
export function readProgram({ problem, terms }: Lagrangian): StatedProgram {
  const { size: n, rows: firstBound } = problem;
  const box = problem.set.box as Box;
  const rows = sortRows(terms, firstBound);
  const origin = zeros(n);
  const bounds = listBounds(box, origin);
  const fixed = new Int32Array(bounds.fixed);
  const free = zeros(n).fill(1);
  clearAt(free, fixed);
  const reflect = (v: Float64Array): void => {
    applySigns(rows.signs, v);
    rotate(rows.rotated, v);
  };

  const m = firstBound + bounds.signs.length;
  const b = zeros(m);
  const constant = problem.evaluate(origin, b.subarray(0, firstBound));
  reflect(b);
  const jacobian = problem.jacobian();
  const q = zeros(n);
  const given = { start: jacobian.rowStart, index: jacobian.columns, values: zeros(jacobian.columns.length) };
  jacobian.evaluate(origin, q, given.values);
  clearAt(q, fixed);
  const room = rows.rotated.reduce(
    (sum, i) => sum + given.start[i + 2] - given.start[i],
    given.index.length + m - firstBound,
  );
  const a = { start: new Int32Array(m + 1), index: new Int32Array(room), values: zeros(room) };
  reflectRows(given, rows, free, a);
  addBounds(bounds, box, firstBound, a, b, rows.inequalities);
  return {
    n,
    m,
    firstBound,
    a,
    transposed: transpose(a, n),
    b,
    quadratic: readQuadratic(problem, origin, free),
    q,
    constant,
    objectiveUnit: Math.min(1, Math.abs(problem.objectiveScale)),
    equalities: new Int32Array(rows.equalities),
    inequalities: new Int32Array(rows.inequalities),
    blocks: rows.blocks,
    problem,
    box,
    fixed,
    weights: rows.weights,
    reflect,
  };
}

function sortRows(terms: Lagrangian['terms'], count: number): Rows {
  const rows: Rows = {
    signs: new Int8Array(count).fill(1),
    weights: zeros(count).fill(1),
    equalities: [],
    inequalities: [],
    blocks: [],
    rotated: [],
  };
  terms.forEach(({ cone, start, end }) => {
    const { interval, symmetric } = cone;
    if (cone.weights) rows.weights.set(cone.weights, start);
    if (interval) {
      const sign = (interval[1] > 0 ? 1 : 0) - (interval[0] < 0 ? 1 : 0);
      if (interval[0] < 0) rows.signs.fill(sign, start, end);
      pushRange(sign ? rows.inequalities : rows.equalities, start, end);
    } else if (symmetric) {
      const kind = symmetric.standard === 'semidefinite' ? 'semidefinite' : 'second-order';
      if (symmetric.sign < 0) rows.signs.fill(-1, start, end);
      if (symmetric.standard === 'rotated-second-order') rows.rotated.push(start);
      if (end - start === 1) rows.inequalities.push(start);
      else rows.blocks.push({ kind, start, end, order: cone.order ?? 0, barrier: undefined });
    } else rows.blocks.push({ kind: 'nonsymmetric', start, end, order: 0, barrier: cone.barrier });
  });
  return rows;
}

function pushRange(list: number[], start: number, end: number): void {
  for (let i = start; i < end; i++) list.push(i);
}

/** It writes the values of the fixed variables to `origin`. */
function listBounds({ lower, upper }: Box, origin: Float64Array): Bounds {
  const bounds: Bounds = { variables: [], signs: [], fixed: [] };
  for (let j = 0; j < origin.length; j++) {
    if (!(lower[j] < upper[j])) {
      bounds.fixed.push(j);
      origin[j] = lower[j];
      continue;
    }
    for (let sign = 1; sign >= -1; sign -= 2) {
      if (Math.abs((sign > 0 ? lower : upper)[j]) === Infinity) continue;
      bounds.variables.push(j);
      bounds.signs.push(sign);
    }
  }
  return bounds;
}

function applySigns(signs: Int8Array, v: Float64Array): void {
  for (let i = 0; i < signs.length; i++) v[i] *= signs[i];
}

function rotate(firstRows: readonly number[], v: Float64Array): void {
  for (let k = 0; k < firstRows.length; k++) {
    const i = firstRows[k];
    const t = Math.SQRT1_2 * v[i];
    const u = Math.SQRT1_2 * v[i + 1];
    v[i] = t + u;
    v[i + 1] = t - u;
  }
}

/** Writes the Jacobian with its rows reflected, and without its zeros and the columns that are not `free`. */
function reflectRows(given: Sparse, { signs, rotated }: Rows, free: Float64Array, a: Sparse): void {
  const place = new Int32Array(free.length).fill(-1);
  for (let i = 0, next = 0; i < signs.length; i++) {
    a.start[i + 1] = a.start[i];
    const first = next < rotated.length ? rotated[next] : signs.length;
    if (i < first) addRow(given, i, signs[i], free, place, a, i);
    else {
      addRow(given, first, signs[i] * Math.SQRT1_2, free, place, a, i);
      addRow(given, first + 1, signs[i] * (i === first ? Math.SQRT1_2 : -Math.SQRT1_2), free, place, a, i);
      if (i > first) next++;
    }
  }
}

/** Adds a multiple of a given row to the last row of `a` so far, which is row i. `place` has each column's last entry. */
function addRow(
  given: Sparse,
  from: number,
  factor: number,
  free: Float64Array,
  place: Int32Array,
  a: Sparse,
  i: number,
): void {
  const { start, index, values } = a;
  let count = start[i + 1];
  for (let k = given.start[from], end = given.start[from + 1]; k < end; k++) {
    const j = given.index[k];
    const value = factor * free[j] * given.values[k];
    if (value === 0) continue;
    if (place[j] < start[i]) index[(place[j] = count++)] = j;
    values[place[j]] += value;
  }
  start[i + 1] = count;
}

function addBounds(
  { variables, signs }: Bounds,
  { lower, upper }: Box,
  first: number,
  a: Sparse,
  b: Float64Array,
  inequalities: number[],
): void {
  for (let k = 0, i = first; k < signs.length; k++, i++) {
    a.index[a.start[i]] = variables[k];
    a.values[a.start[i]] = signs[k];
    a.start[i + 1] = a.start[i] + 1;
    b[i] = -signs[k] * (signs[k] > 0 ? lower : upper)[variables[k]];
    inequalities.push(i);
  }
}

function readQuadratic(problem: StandardForm, origin: Float64Array, free: Float64Array): Quadratic {
  const hessian = problem.degree().objective === 2 ? problem.hessian() : undefined;
  if (!hessian) return { rows: new Int32Array(0), columns: new Int32Array(0), values: zeros(0) };
  const { rows, columns } = hessian;
  const values = zeros(rows.length);
  hessian.evaluate(origin, 1, zeros(problem.rows), values);
  const counts = (_: number, k: number): boolean => values[k] * free[rows[k]] * free[columns[k]] !== 0;
  return { rows: rows.filter(counts), columns: columns.filter(counts), values: values.filter(counts) };
}
