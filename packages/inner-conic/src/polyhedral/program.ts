import { addSymmetricProduct, largest, zeros, type Box, type Lagrangian, type StandardForm } from '@alm/core';
import type { Quadratic } from '../quadratic.js';
import type { Sparse } from '../sparse.js';
import { RowCollector, SideCollector } from './rows.js';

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
  out.set(x.subarray(0, n));
  multiply(diagonal, out);
  addSymmetricProduct(offDiagonal, 1, x, out);
}

/** Reads the data from the values and derivatives at the origin. A fixed variable is left with no entries. */
export function readProgram({ problem, terms }: Lagrangian): Program {
  const { size: n, rows } = problem;
  const [origin, free, q, offsets] = [zeros(n), zeros(n), zeros(n), zeros(rows)];
  const sides = new SideCollector(2 * n + rows);
  sides.addBox(problem.set.box as Box, origin, free);
  const boxSides = sides.count;
  const constant = problem.evaluate(origin, offsets);
  const jacobian = problem.jacobian();
  const entries = zeros(jacobian.columns.length);
  jacobian.evaluate(origin, q, entries);
  multiply(free, q);

  const a = new RowCollector({ start: jacobian.rowStart, index: jacobian.columns, values: entries }, free);
  const b = zeros(rows);
  for (const { cone, start, end } of terms) if (wayOf(cone.interval) === 0) a.addEqualities(start, end, offsets, b);
  const equalities = a.count;
  const twoSided = [1, -1].every((way) => terms.some(({ cone }) => wayOf(cone.interval) === way));
  for (const { cone, start, end } of terms) {
    const way = wayOf(cone.interval);
    if (way) a.addInequalities(start, end, offsets, way, twoSided, sides);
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
    at: sides.at.subarray(0, sides.count),
    sign: sides.sign.subarray(0, sides.count),
    bound: sides.bound.subarray(0, sides.count),
    boxSides,
    source: a.source,
  };
}

function multiply(factors: Float64Array, v: Float64Array): void {
  for (let j = 0; j < factors.length; j++) v[j] *= factors[j];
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
  const count = splitDiagonal({ rows, columns, values }, free, diagonal);
  return {
    diagonal,
    offDiagonal: {
      rows: rows.subarray(0, count),
      columns: columns.subarray(0, count),
      values: values.subarray(0, count),
    },
    linear: count === 0 && largest(diagonal) === 0,
  };
}

/** Adds up the diagonal, and moves the other entries that count to the front. Returns how many those are. */
function splitDiagonal({ rows, columns, values }: Quadratic, free: Float64Array, diagonal: Float64Array): number {
  let count = 0;
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k];
    const j = columns[k];
    const value = values[k] * free[i] * free[j];
    rows[count] = i;
    columns[count] = j;
    values[count] = value;
    diagonal[j] += i === j ? value : 0;
    count += i !== j && value !== 0 ? 1 : 0;
  }
  return count;
}
