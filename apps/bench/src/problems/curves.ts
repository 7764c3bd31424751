import { seededRandom } from '@alm/core';
import { Matrix, solve } from 'ml-matrix';

/** A curve in t with five parameters. native/scipy-fit.py has each of them too. */
export interface Curve {
  readonly name: string;
  readonly formula: string;
  readonly truth: readonly number[];
  readonly start: Readonly<Record<string, number>>;
  value(p: readonly number[]): (t: number) => number;
  slopes(p: readonly number[]): (t: number) => number[];
}

export interface Points {
  readonly t: Float64Array;
  readonly y: Float64Array;
}

export const CURVES: readonly Curve[] = [
  {
    name: 'decays',
    formula: 'y = a * exp(-k * t) + b * exp(-m * t) + c',
    truth: [5, 3, 2, 0.4, 1],
    start: { a: 3, k: 2, b: 1, m: 0.2, c: 0.5 },
    value:
      ([a, k, b, m, c]) =>
      (t) =>
        a * Math.exp(-k * t) + b * Math.exp(-m * t) + c,
    slopes:
      ([a, k, b, m]) =>
      (t) => {
        const fast = Math.exp(-k * t);
        const slow = Math.exp(-m * t);
        return [fast, -a * t * fast, slow, -b * t * slow, 1];
      },
  },
  {
    name: 'peak',
    formula: 'y = a * exp(-((t - m) / s)^2 / 2) + b * t + c',
    truth: [4, 6, 0.8, 0.2, 1],
    start: { a: 3, m: 5.7, s: 1, b: 0, c: 0 },
    value:
      ([a, m, s, b, c]) =>
      (t) =>
        a * Math.exp(-(((t - m) / s) ** 2) / 2) + b * t + c,
    slopes:
      ([a, m, s]) =>
      (t) => {
        const z = (t - m) / s;
        const bell = Math.exp(-(z * z) / 2);
        return [bell, (a * bell * z) / s, (a * bell * z * z) / s, t, 1];
      },
  },
];

const NOISE = 0.05;

/** The curve from t = 0 to 10, with normal noise. */
export function pointsOf({ value, truth }: Curve, rows: number): Points {
  const random = seededRandom(rows);
  const normal = (): number => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const t = Float64Array.from({ length: rows }, (_, i) => (10 * i) / (rows - 1));
  const exact = value(truth);
  return { t, y: t.map((at) => exact(at) + NOISE * normal()) };
}

/** The least-squares solution, by Gauss–Newton steps from the true parameters, with no code of any contender's. */
export function referenceOf({ value, slopes, truth }: Curve, { t, y }: Points): number[] {
  let p = [...truth];
  for (let step = 0; step < 30; step++) {
    const [f, df] = [value(p), slopes(p)];
    const normal = Matrix.zeros(p.length, p.length + 1).to2DArray();
    t.forEach((at, i) => {
      const row = [...df(at), y[i] - f(at)];
      for (let j = 0; j < p.length; j++) for (let k = 0; k < row.length; k++) normal[j][k] += row[j] * row[k];
    });
    const right = Matrix.columnVector(normal.map((row) => row.pop() as number));
    const change = solve(normal, right).to1DArray();
    const before = p;
    p = p.map((entry, j) => entry + change[j]);
    if (errorOf(before, p) < 1e-12) break;
  }
  return p;
}

/** The largest relative error of a parameter. */
export const errorOf = (found: readonly number[], reference: readonly number[]): number =>
  Math.max(...reference.map((value, j) => Math.abs(found[j] / value - 1)));
