// Random conic problems with a known answer.
import { zero } from '@alm/cones';
import type { Cone, Problem } from '@alm/core';

/** min ½‖Fx‖² + ⟨q, x⟩ subject to Ax + b in the product of `cones`. */
export interface Data {
  cones: Cone[];
  a: number[][];
  b: number[];
  q: number[];
  f?: number[][];
  lower?: Float64Array;
  upper?: Float64Array;
}

export const dot = (u: ArrayLike<number>, v: ArrayLike<number>): number =>
  Array.from(u).reduce((sum, value, i) => sum + value * v[i], 0);
export const times = (a: number[][], x: ArrayLike<number>): number[] => a.map((row) => dot(row, x));
export const timesTransposed = (a: number[][], y: ArrayLike<number>, n: number): number[] =>
  Array.from({ length: n }, (_, j) => a.reduce((sum, row, i) => sum + row[j] * y[i], 0));
export const objective = ({ f = [], q }: Data, x: ArrayLike<number>): number =>
  dot(q, x) + 0.5 * dot(times(f, x), times(f, x));

/** Uniform numbers between −1 and 1. */
export function generator(seed: number): () => number {
  let state = (seed * 7919 + 1) % 2147483647;
  const draw = (): number => (2 * (state = (state * 48271) % 2147483647)) / 2147483647 - 1;
  draw();
  return draw;
}

export function project(cones: Cone[], y: number[]): number[] {
  const out = Float64Array.from(y);
  let at = 0;
  for (const cone of cones) cone.project(out.slice(at, at + cone.dimension), out.subarray(at, (at += cone.dimension)));
  return Array.from(out);
}

export function toProblem(data: Data): Problem {
  const { cones, a, b, q, f = [], lower, upper } = data;
  const n = q.length;
  const entries = a.map((row) => row.flatMap((value, j) => (value ? [j] : [])));
  const rowStart = new Int32Array(a.length + 1);
  entries.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.length));
  const pairs = f.length ? q.flatMap((_, i) => q.slice(0, i + 1).map((_, j) => [i, j])) : [];
  const jacobian = {
    rowStart,
    columns: Int32Array.from(entries.flat()),
    evaluate(x: Float64Array, gradient: Float64Array, values: Float64Array) {
      gradient.set(timesTransposed(f, times(f, x), n).map((value, j) => value + q[j]));
      values.set(entries.flatMap((row, i) => row.map((j) => a[i][j])));
    },
  };
  const hessian = {
    rows: Int32Array.from(pairs, ([i]) => i),
    columns: Int32Array.from(pairs, ([, j]) => j),
    evaluate: (_x: Float64Array, sigma: number, _w: Float64Array, values: Float64Array) =>
      values.set(pairs.map(([i, j]) => sigma * f.reduce((sum, row) => sum + row[i] * row[j], 0))),
  };
  return {
    start: new Float64Array(n),
    lower,
    upper,
    blocks: cones.map((cone, k) => ({ name: `k${k}`, shape: [cone.dimension], cone })),
    evaluate(x, rows) {
      rows.set(times(a, x).map((value, i) => value + b[i]));
      return objective(data, x);
    },
    jacobian: () => jacobian,
    hessian: () => hessian,
    degree: () => ({ objective: f.length ? 2 : 1, rows: new Uint8Array(a.length).fill(1) }),
  };
}

export interface Shape {
  cones: Cone[];
  n: number;
  density?: number;
  /** The rank of the objective's Hessian. */
  rank?: number;
  /** Some variables are bounded or fixed. */
  boxed?: boolean;
  /** The first cone's rows are variables themselves. */
  own?: boolean;
  /** Cones and variables are scaled by up to this power of ten, either way. */
  spread?: number;
}

/** Moreau's decomposition of a random vector gives a complementary s and μ, and b and q are made to fit them. */
export function planted(seed: number, shape: Shape): { data: Data; x: number[]; s: number[]; mu: number[] } {
  const { cones, n, density = 1, rank = 0, spread = 0 } = shape;
  const draw = generator(seed);
  const list = (length: number): number[] => Array.from({ length }, draw);
  const units = list(n).map((value) => 10 ** (spread * value));
  const scales = cones.flatMap(({ dimension }) => Array<number>(dimension).fill(10 ** (spread * draw())));
  const a = scales.map((scale, i) =>
    units.map((unit, j) => {
      if (shape.own && i < cones[0].dimension) return i === j ? scale * unit : 0;
      return Math.abs(draw()) < density ? scale * unit * draw() : 0;
    }),
  );
  const x = units.map((unit) => draw() / unit);
  const y = list(scales.length);
  const inside = project(cones, y);
  const s = inside.map((value, i) => value * scales[i]);
  const mu = inside.map((value, i) => (y[i] - value) / scales[i]);
  const f = Array.from({ length: rank }, () => units.map((unit) => unit * draw()));
  const curvature = timesTransposed(f, times(f, x), n);
  const q = timesTransposed(a, mu, n).map((value, j) => -value - curvature[j]);
  const data: Data = { cones, a, b: times(a, x).map((value, i) => s[i] - value), q, f };
  if (shape.boxed) {
    // In turn: at its lower bound, fixed, strictly between two bounds, and free.
    data.lower = Float64Array.from(x, (value, j) => [value, value, value - 1 / units[j], -Infinity][j % 4]);
    data.upper = Float64Array.from(x, (value, j) => [Infinity, value, value + 1 / units[j], Infinity][j % 4]);
    for (let j = 0; j < n; j += 4) q[j] += units[j];
  }
  return { data, x, s, mu };
}

/** What is left of an entry that has cancelled would change the answer. */
const tidy = (value: number): number => (Math.abs(value) < 1e-12 ? 0 : value);

/** A problem where some μ ∈ K* has Aᵀμ = 0 and ⟨μ, b⟩ > 0. */
export function infeasible(seed: number, shape: Shape): Data {
  const { data, mu } = planted(seed, { ...shape, boxed: false });
  const pull = timesTransposed(data.a, mu, shape.n);
  const square = dot(mu, mu);
  const lack = 1 - dot(mu, data.b);
  return {
    ...data,
    a: data.a.map((row, i) => row.map((value, j) => tidy(value - (mu[i] * pull[j]) / square))),
    b: data.b.map((value, i) => value + (lack * mu[i]) / square),
  };
}

/** A feasible problem where some d has Ad ∈ K and ⟨q, d⟩ < 0. */
export function unbounded(seed: number, shape: Shape): Data {
  const { data, x, s } = planted(seed, { ...shape, boxed: false, rank: 0 });
  const square = dot(x, x);
  const a = data.a.map((row, i) => row.map((value, j) => tidy(value + (data.b[i] * x[j]) / square)));
  const draw = generator(seed + 1);
  const start = times(
    a,
    x.map((value) => value * draw()),
  );
  const slack = project(data.cones, s.map(draw));
  const lack = -1 - dot(data.q, x);
  return {
    ...data,
    a,
    b: slack.map((value, i) => value - start[i]),
    q: data.q.map((value, j) => value + (lack * x[j]) / square),
  };
}

const blank = (length: number): number[] => Array<number>(length).fill(0);

/** Two linear problems side by side. */
export function joined(first: Data, second: Data): Data {
  return {
    cones: [...first.cones, ...second.cones],
    a: [
      ...first.a.map((row) => [...row, ...blank(second.q.length)]),
      ...second.a.map((row) => [...blank(first.q.length), ...row]),
    ],
    b: [...first.b, ...second.b],
    q: [...first.q, ...second.q],
  };
}

/** The same linear problem over (x, y), with 2y in the cones and Ax + b − 2y = 0. Some of the cost moves to y. */
export function inStandardForm({ cones, a, b, q }: Data): Data {
  const unit = (i: number, value: number): number[] => b.map((_, k) => (k === i ? value : 0));
  // The weights are orthogonal to b, so that the objective keeps its value.
  const weights = b.map((_, i) => (i === 0 ? b[1] : i === 1 ? -b[0] : 0));
  const moved = timesTransposed(a, weights, q.length);
  return {
    cones: [...cones, zero(b.length)],
    a: [...b.map((_, i) => [...blank(q.length), ...unit(i, 2)]), ...a.map((row, i) => [...row, ...unit(i, -2)])],
    b: [...blank(b.length), ...b],
    q: [...q.map((value, j) => value - moved[j]), ...weights.map((value) => 2 * value)],
  };
}
