import { zeros, type Barrier, type Box, type Lagrangian, type StandardForm } from '@alm/core';
import type { Quadratic } from './quadratic.js';
import { transpose, type Sparse } from './sparse.js';

/** The rows of one cone that is not scalar. */
export interface Block {
  readonly kind: 'second-order' | 'semidefinite' | 'nonsymmetric';
  readonly start: number;
  readonly end: number;
  /** The order of a matrix, and otherwise 0. */
  readonly order: number;
  /** All that is known of a nonsymmetric cone. */
  readonly barrier: Barrier | undefined;
}

/**
 * min ½xᵀPx + qᵀx + f₀ subject to Ax + b ∈ K, where K is {0} on the equalities, [0, ∞) on the inequalities, and a cone
 * on each block.
 */
export interface Program {
  readonly n: number;
  readonly m: number;
  /** The rows from this one on are bounds, each on one variable. */
  readonly firstBound: number;
  readonly a: Sparse;
  readonly transposed: Sparse;
  readonly b: Float64Array;
  readonly quadratic: Quadratic;
  readonly q: Float64Array;
  readonly constant: number;
  /** What counts as 1 for f: the problem's own unit, unless that is above the size that scaling has given it. */
  readonly objectiveUnit: number;
  readonly equalities: Int32Array;
  readonly inequalities: Int32Array;
  readonly blocks: readonly Block[];
}

/**
 * The program of a Lagrangian. The rows are those of G, reflected to fit, and then one for each finite bound on x.
 * A fixed variable is part of the constants, and has no entries.
 */
export interface StatedProgram extends Program {
  readonly problem: StandardForm;
  readonly box: Box;
  /** The weights of the inner product on the rows of G. */
  readonly weights: Float64Array;
  /** Maps a vector over the rows of G to one over these rows, or back: the map is its own inverse. */
  reflect(v: Float64Array): void;
}

export function blocksOf({ blocks }: Program, kind: Block['kind']): Block[] {
  return blocks.filter((block) => block.kind === kind);
}

/** Reads the data from the values and derivatives at the origin. */
export function readProgram({ problem, terms }: Lagrangian): StatedProgram {
  const { size: n, rows } = problem;
  const box = problem.set.box as Box;
  const signs = new Int8Array(rows).fill(1);
  const weights = zeros(rows).fill(1);
  const [equalities, inequalities, rotated]: number[][] = [[], [], []];
  const blocks: Block[] = [];
  for (const { cone, start, end } of terms) {
    const { interval, symmetric } = cone;
    if (cone.weights) weights.set(cone.weights, start);
    if (interval ? interval[0] < 0 : symmetric?.sign === -1) signs.fill(-1, start, end);
    if (interval || (symmetric && end - start === 1)) {
      const list = interval && interval[0] === interval[1] ? equalities : inequalities;
      if (interval && interval[0] < 0 && interval[1] > 0) signs.fill(0, start, end);
      for (let i = start; i < end; i++) (signs[i] ? list : equalities).push(i);
    } else if (symmetric) {
      const kind = symmetric.standard === 'semidefinite' ? 'semidefinite' : 'second-order';
      blocks.push({ kind, start, end, order: cone.order ?? 0, barrier: undefined });
    } else blocks.push({ kind: 'nonsymmetric', start, end, order: 0, barrier: cone.barrier });
    if (symmetric?.standard === 'rotated-second-order') rotated.push(start);
  }
  function reflect(v: Float64Array): void {
    for (let i = 0; i < rows; i++) v[i] *= signs[i];
    for (const i of rotated) {
      const t = Math.SQRT1_2 * v[i];
      const u = Math.SQRT1_2 * v[i + 1];
      v[i] = t + u;
      v[i + 1] = t - u;
    }
  }

  const free = new Uint8Array(n);
  const origin = zeros(n);
  const bounds: Bound[] = [];
  for (let j = 0; j < n; j++) {
    if (box.lower[j] < box.upper[j]) free[j] = 1;
    else origin[j] = box.lower[j];
    if (free[j] && box.lower[j] > -Infinity) bounds.push({ j, sign: 1, at: box.lower[j] });
    if (free[j] && box.upper[j] < Infinity) bounds.push({ j, sign: -1, at: box.upper[j] });
  }
  const m = rows + bounds.length;
  const b = zeros(m);
  const constant = problem.evaluate(origin, b.subarray(0, rows));
  reflect(b);
  bounds.forEach(({ sign, at }, k) => {
    b[rows + k] = -sign * at;
    inequalities.push(rows + k);
  });
  const jacobian = problem.jacobian();
  const q = zeros(n);
  const values = zeros(jacobian.columns.length);
  jacobian.evaluate(origin, q, values);
  for (let j = 0; j < n; j++) q[j] *= free[j];
  const a = reflectRows({ start: jacobian.rowStart, index: jacobian.columns, values }, signs, rotated, free, bounds);
  return {
    problem,
    box,
    n,
    m,
    a,
    b,
    q,
    constant,
    blocks,
    weights,
    reflect,
    firstBound: rows,
    objectiveUnit: Math.min(1, Math.abs(problem.objectiveScale)),
    transposed: transpose(a, n),
    quadratic: readQuadratic(problem, origin, free),
    equalities: Int32Array.from(equalities),
    inequalities: Int32Array.from(inequalities),
  };
}

/** sign·(xⱼ − at) ≥ 0. */
interface Bound {
  readonly j: number;
  readonly sign: number;
  readonly at: number;
}

/** The Jacobian with its rows reflected and its zeros dropped, above the rows of the bounds. */
function reflectRows(given: Sparse, signs: Int8Array, rotated: number[], free: Uint8Array, bounds: Bound[]): Sparse {
  const rows = signs.length;
  const room = rotated.reduce(
    (sum, i) => sum + given.start[i + 2] - given.start[i],
    given.index.length + bounds.length,
  );
  const start = new Int32Array(rows + bounds.length + 1);
  const index = new Int32Array(room);
  const values = zeros(room);
  const place = new Int32Array(free.length).fill(-1);
  let count = 0;
  /** Adds a multiple of a given row to row `i`. */
  function add(i: number, from: number, factor: number): void {
    for (let k = given.start[from]; k < given.start[from + 1]; k++) {
      const j = given.index[k];
      if (!free[j] || factor * given.values[k] === 0) continue;
      if (place[j] < start[i]) index[(place[j] = count++)] = j;
      values[place[j]] += factor * given.values[k];
    }
    start[i + 1] = count;
  }
  for (let i = 0, next = 0; i < rows; i++) {
    start[i + 1] = count;
    const first = next < rotated.length ? rotated[next] : rows;
    if (i < first) add(i, i, signs[i]);
    else {
      add(i, first, signs[i] * Math.SQRT1_2);
      add(i, first + 1, signs[i] * (i === first ? Math.SQRT1_2 : -Math.SQRT1_2));
      if (i > first) next++;
    }
  }
  bounds.forEach(({ j, sign }, k) => {
    index[count] = j;
    values[count] = sign;
    start[rows + k + 1] = ++count;
  });
  return { start, index: index.subarray(0, count), values: values.subarray(0, count) };
}

function readQuadratic(problem: StandardForm, origin: Float64Array, free: Uint8Array): Quadratic {
  const hessian = problem.degree().objective === 2 ? problem.hessian() : undefined;
  const { rows, columns } = hessian ?? { rows: new Int32Array(0), columns: new Int32Array(0) };
  const values = new Float64Array(rows.length);
  hessian?.evaluate(origin, 1, new Float64Array(problem.rows), values);
  const counts = (_: number, k: number): boolean => values[k] !== 0 && free[rows[k]] + free[columns[k]] === 2;
  return { rows: rows.filter(counts), columns: columns.filter(counts), values: values.filter(counts) };
}
