import { zeros, type Box, type Lagrangian, type StandardForm } from '@alm/core';
import { addQuadratic, type Quadratic } from '../quadratic.js';
import type { Sparse } from '../sparse.js';
import { RowCollector } from './rows.js';

/**
 * min ½xᵀPx + qᵀx, where the first rows of Ax equal b and the other entries of v = (x, Ax) have bounds. Each finite
 * bound is a side, sign·(v[at] − bound) ≥ 0, so a row with two bounds is still one row.
 */
export interface Program {
  readonly n: number;
  readonly m: number;
  readonly a: Sparse;
  readonly b: Float64Array;
  /** P's diagonal, and its entries below that. */
  readonly diagonal: Float64Array;
  readonly offDiagonal: Quadratic;
  readonly linear: boolean;
  readonly q: Float64Array;
  readonly constant: number;
  /** The sides. The first `boxSides` of them are the bounds on x. */
  readonly at: Int32Array;
  readonly sign: Float64Array;
  readonly bound: Float64Array;
  readonly boxSides: number;
  /** The row of G that each equality stands for, followed by that of each side of a row. */
  readonly source: Int32Array;
}

/** Writes Px to the first entries of `out`. */
export function multiplyByP({ n, diagonal, offDiagonal }: Program, x: Float64Array, out: Float64Array): void {
  for (let j = 0; j < n; j++) out[j] = diagonal[j] * x[j];
  addQuadratic(offDiagonal, 1, x, out);
}

/** Reads the data from the values and derivatives at the origin. A fixed variable is left with no entries. */
export function readProgram({ problem, terms }: Lagrangian): Program {
  const { size: n, rows } = problem;
  const { lower, upper } = problem.set.box as Box;
  const origin = zeros(n);
  const free = zeros(n);
  const at = new Int32Array(2 * n + rows);
  const sign = zeros(at.length);
  const bound = zeros(at.length);
  let sides = 0;
  function addSide(where: number, way: number, value: number): void {
    at[sides] = where;
    sign[sides] = way;
    bound[sides++] = value;
  }
  for (let j = 0; j < n; j++) {
    if (lower[j] === upper[j]) origin[j] = lower[j];
    else {
      free[j] = 1;
      if (lower[j] > -Infinity) addSide(j, 1, lower[j]);
      if (upper[j] < Infinity) addSide(j, -1, upper[j]);
    }
  }
  const boxSides = sides;

  const offsets = zeros(rows);
  const constant = problem.evaluate(origin, offsets);
  const jacobian = problem.jacobian();
  const q = zeros(n);
  const entries = zeros(jacobian.columns.length);
  jacobian.evaluate(origin, q, entries);
  for (let j = 0; j < n; j++) q[j] *= free[j];

  const a = new RowCollector({ start: jacobian.rowStart, index: jacobian.columns, values: entries }, free);
  const source = new Int32Array(rows);
  const b = zeros(rows);
  let count = 0;
  for (const { cone, start, end } of terms) {
    if (wayOf(cone.interval) !== 0) continue;
    for (let i = start; i < end; i++) {
      b[a.add(i)] = -offsets[i];
      source[count++] = i;
    }
  }
  const equalities = count;
  const twoSided = [1, -1].every((way) => terms.some(({ cone }) => wayOf(cone.interval) === way));
  for (const { cone, start, end } of terms) {
    const way = wayOf(cone.interval);
    if (!way) continue;
    for (let i = start; i < end; i++) {
      addSide(n + (twoSided ? a.addOnce(i) : a.add(i)), way, -offsets[i]);
      source[count++] = i;
    }
  }
  const { diagonal, offDiagonal, linear } = readQuadratic(problem, origin, free);
  return {
    n,
    m: a.count,
    a: a.matrix(),
    b: b.subarray(0, equalities),
    diagonal,
    offDiagonal,
    linear,
    q,
    constant,
    at: at.subarray(0, sides),
    sign: sign.subarray(0, sides),
    bound: bound.subarray(0, sides),
    boxSides,
    source: source.subarray(0, count),
  };
}

/** 1 for G ≥ 0, −1 for G ≤ 0, 0 for G = 0, and NaN for a row that is free. */
function wayOf(interval: readonly [number, number] = [0, 0]): number {
  return interval[0] < 0 ? (interval[1] > 0 ? NaN : -1) : Math.sign(interval[1]);
}

function readQuadratic(
  problem: StandardForm,
  origin: Float64Array,
  free: Float64Array,
): Pick<Program, 'diagonal' | 'offDiagonal' | 'linear'> {
  const hessian = problem.degree().objective === 2 ? problem.hessian() : undefined;
  const rows = hessian?.rows.slice() ?? new Int32Array(0);
  const columns = hessian?.columns.slice() ?? rows;
  const values = zeros(rows.length);
  hessian?.evaluate(origin, 1, zeros(problem.rows), values);
  const diagonal = zeros(origin.length);
  let count = 0;
  let linear = true;
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k];
    const j = columns[k];
    if (values[k] * free[i] * free[j] === 0) continue;
    linear = false;
    if (i === j) diagonal[j] += values[k];
    else {
      rows[count] = i;
      columns[count] = j;
      values[count++] = values[k];
    }
  }
  return {
    diagonal,
    offDiagonal: {
      rows: rows.subarray(0, count),
      columns: columns.subarray(0, count),
      values: values.subarray(0, count),
    },
    linear,
  };
}
