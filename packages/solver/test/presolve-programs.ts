// Random linear and quadratic programs that are full of what a presolve looks for, and checks of a result from their data.
import { fromMatrices, seededRandom, type Problem, type Result } from '@alm/core';

/** min ½xᵀPx + qᵀx with rowLower ≤ Ax ≤ rowUpper and lower ≤ x ≤ upper, all dense. */
export interface Dense {
  p: number[][];
  q: number[];
  a: number[][];
  rowLower: number[];
  rowUpper: number[];
  lower: number[];
  upper: number[];
}

const dot = (u: readonly number[], v: readonly number[]): number => u.reduce((sum, value, k) => sum + value * v[k], 0);
const columnOf = (a: number[][], j: number): number[] => a.map((row) => row[j]);
const listOf = <T>(length: number, make: (k: number) => T): T[] => Array.from({ length }, (_, k) => make(k));

/**
 * A program of small whole numbers, built around a solution whose objective is `best`. Short rows and columns, tight
 * bounds, repeated rows and zero costs are all common. If `disturbed`, it may be infeasible or unbounded.
 */
export function plantedProgram(seed: number, quadratic: boolean, disturbed = false): Dense & { best: number } {
  const random = seededRandom(seed);
  const pick = <T>(...choices: T[]): T => choices[Math.floor(random() * choices.length)];
  const n = pick(2, 4, 7, 10, 14);
  const index = (): number => Math.floor(random() * n);
  const x = listOf<number>(n, () => pick(0, 0, 1, 2, -1, 3));
  const a: number[][] = [];
  for (let rows = Math.ceil(n * pick(0.4, 0.7, 1.2)); rows > 0; rows--) {
    const row = listOf(n, () => 0);
    for (let k = pick(0, 1, 2, 2, 2, 3, 3, 4, 6); k > 0; k--) row[index()] = pick(1, 1, -1, 2, -3);
    const factor = pick(1, -1, 3);
    a.push(a.length > 0 && random() < 0.12 ? pick(...a).map((value) => factor * value) : row);
  }
  const around = (values: number[]): [lower: number[], upper: number[], multipliers: number[]] => {
    const lower = values.map((value) => value - pick(0, 0, 0, 2, Infinity, Infinity));
    const upper = values.map((value) => value + pick(0, 0, 1, 5, Infinity, Infinity));
    const pull = (bounds: number[], k: number): number => (bounds[k] === values[k] ? pick(0, 1, 2) : 0);
    return [lower, upper, values.map((_, k) => pull(upper, k) - pull(lower, k))];
  };
  const [rowLower, rowUpper, lambda] = around(a.map((row) => dot(row, x)));
  const [lower, upper, z] = around(x);
  const p = listOf(n, () => listOf(n, () => 0));
  for (let squares = quadratic ? Math.ceil(n / 3) : 0; squares > 0; squares--) {
    const v = listOf(n, () => 0);
    for (let k = pick(1, 2); k > 0; k--) v[index()] = pick(1, -2);
    p.forEach((row, i) => row.forEach((_, j) => (row[j] += v[i] * v[j])));
  }
  const q = x.map((_, j) => -dot(p[j], x) - dot(columnOf(a, j), lambda) - z[j]);
  const best = x.reduce((sum, value, j) => sum + value * (q[j] + dot(p[j], x) / 2), 0);
  if (disturbed) {
    const i = index() % a.length;
    const shift = pick(0, 4, -4);
    rowLower[i] += shift;
    rowUpper[i] += shift;
    for (let k = 0; k < 3; k++) q[index()] += pick(3, -3);
  }
  return { p, q, a, rowLower, rowUpper, lower, upper, best };
}

/** Each variable's, each row's and the objective's unit. */
export interface Units {
  readonly x: number[];
  readonly rows: number[];
  readonly f: number;
}

export function randomUnits({ q, a }: Dense, seed: number, decades: number): Units {
  const random = seededRandom(seed + 1);
  const unit = (): number => 10 ** (decades * (2 * random() - 1));
  return { x: q.map(unit), rows: a.map(unit), f: unit() };
}

/** The program in these units. If `units.f` is negative, it maximises. */
export function problemOf(dense: Dense, units: Units): Problem {
  const entriesOf = (matrix: number[][]): [number, number, number][] =>
    matrix.flatMap((row, i) => row.flatMap((value, j): [number, number, number][] => (value ? [[i, j, value]] : [])));
  const a = entriesOf(dense.a);
  const p = entriesOf(dense.p).filter(([i, j]) => i >= j);
  const times = (v: number[], by: number[]): Float64Array => Float64Array.from(v, (value, k) => value * by[k]);
  const m = dense.a.length;
  return {
    ...fromMatrices({
      p: {
        rows: Int32Array.from(p, ([i]) => i),
        columns: Int32Array.from(p, ([, j]) => j),
        values: Float64Array.from(p, ([i, j, value]) => (value * units.f) / units.x[i] / units.x[j]),
      },
      q: Float64Array.from(dense.q, (value, j) => (value * units.f) / units.x[j]),
      constant: 0,
      a: {
        rowStart: Int32Array.from({ length: m + 1 }, (_, row) => a.filter(([i]) => i < row).length),
        columns: Int32Array.from(a, ([, j]) => j),
        values: Float64Array.from(a, ([i, j, value]) => (value * units.rows[i]) / units.x[j]),
      },
      b: new Float64Array(m),
    }),
    start: new Float64Array(dense.q.length),
    lower: times(dense.lower, units.x),
    upper: times(dense.upper, units.x),
    maximize: units.f < 0,
    blocks: [
      { name: 'rows', shape: [m], lower: times(dense.rowLower, units.rows), upper: times(dense.rowUpper, units.rows) },
    ],
  };
}

/** The most that μ·v can be between the bounds. A μ that is negligible counts as 0. */
const support = (mu: number[], lower: number[], upper: number[], negligible: number): number =>
  mu.reduce((sum, value, k) => sum + (Math.abs(value) <= negligible ? 0 : value * (value > 0 ? upper : lower)[k]), 0);
const excess = (v: number[], lower: number[], upper: number[]): number =>
  Math.max(...v.map((value, k) => Math.max(lower[k] - value, value - upper[k], 0)));
const receding = (bounds: number[]): number[] => bounds.map((bound) => (Number.isFinite(bound) ? 0 : bound));
const normalised = (v: number[]): number[] => v.map((value) => value / Math.max(...v.map(Math.abs)));

/** By how much a result misses the conditions that its status stands for, in the units of `dense`. */
export function errorOf(dense: Dense, units: Units, result: Result): number {
  const { p, q, a, rowLower, rowUpper, lower, upper } = dense;
  const size = Math.abs(units.f);
  const point = (v: number[]): number[] => v.map((value, j) => value / units.x[j]);
  const forces = (v: unknown, by: number[]): number[] => (v as number[]).map((value, k) => (value * by[k]) / size);
  const image = (matrix: number[][], v: number[]): number[] => matrix.map((row) => dot(row, v));
  if (result.status === 'infeasible') {
    const mu = normalised(forces(result.certificate?.multipliers?.rows, units.rows));
    const z = q.map((_, j) => -dot(columnOf(a, j), mu));
    return support(mu, rowLower, rowUpper, 0) + support(z, lower, upper, 1e-11) < 0 ? 0 : Infinity;
  }
  const x = point(result.x);
  if (result.status === 'unbounded') {
    const d = normalised(point(result.certificate?.direction as number[]));
    const rows = excess(image(a, d), receding(rowLower), receding(rowUpper));
    const error = Math.max(rows, excess(d, receding(lower), receding(upper)), ...image(p, d).map(Math.abs));
    return dot(q, d) < 0 && error < 1e-11 ? 0 : Infinity;
  }
  const lambda = forces(result.multipliers.rows, units.rows);
  const z = forces(result.boundMultipliers?.x, units.x);
  const y = image(a, x);
  return Math.max(
    excess(y, rowLower, rowUpper),
    excess(x, lower, upper),
    ...q.map((cost, j) => Math.abs(cost + dot(p[j], x) + dot(columnOf(a, j), lambda) + z[j])),
    support(lambda, rowLower, rowUpper, 1e-6) - dot(lambda, y),
    support(z, lower, upper, 1e-6) - dot(z, x),
  );
}
