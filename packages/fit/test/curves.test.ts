import { compile } from '@alm/model';
import { describe, expect, test } from 'vitest';
import { Data } from '../src/data/data.js';
import { exponential } from '../src/formula/exponential.js';
import { compileFormula } from '../src/formula/formula.js';
import { readNames } from '../src/formula/names.js';
import { fit } from '../src/index.js';
import { expectNear, grid, normals, regression } from './helpers.js';

// prettier-ignore
const UNARY = ['sqrt', 'exp', 'log', 'log10', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'atanh', 'abs', 'xlogx', 'sigmoid', 'softplus'];

test.for([
  ...UNARY.map((name) => `${name}(a * t + b * a)`),
  ...['pow', 'atan2', 'min', 'max', 'huber'].flatMap((name) => [`${name}(a * t, b^2)`, `${name}(b^2, a * t)`]),
  ...[
    'acosh(1 + a * t * b)',
    'a / (b + t)^2.5',
    'where(t > 0.5, a^2 * t, b)',
    'interp(t, [0, 1], [a * b, b])',
    'a * (t - 0.7)^(b + 1.6)',
  ],
])('the derivatives of %s are those of a compiled model', (text) => {
  const data = new Data({ t: [0.7] }, false);
  const x = Float64Array.of(0.3, 0.4);
  const names = { ...readNames(text, { headers: ['t'], path: '' }), unknowns: ['a', 'b'] };
  const { slopes, curvatures } = compileFormula(names, data, '')(data).at(x, 2)(0, 1);
  const model = compile({ parameters: { t: 0.7 }, variables: { a: {}, b: {} }, minimize: text });
  const [none, wanted] = [new Float64Array(0), new Float64Array(2)];
  model.gradient?.(x, 1, none, wanted);
  slopes.forEach((column, j) => expect(column[0]).toBeCloseTo(wanted[j], 12));
  for (const [j, k] of [
    [0, 0],
    [1, 0],
    [1, 1],
  ]) {
    model.hessianProduct?.(x, 1, none, Float64Array.of(1 - k, k), wanted);
    expect(curvatures.find((entry) => entry.j === j && entry.k === k)?.values[0] ?? 0).toBeCloseTo(wanted[j], 11);
  }
});

test('the exponential of a column is that of Math.exp, to rounding', () => {
  const at = Float64Array.from([...grid(2001, -760, 709), ...grid(2001, -1, 1)]);
  const out = new Float64Array(at.length);
  exponential(out, at, at.length);
  expect(at.filter((x, i) => !(Math.abs(out[i] - Math.exp(x)) <= 2 * Number.EPSILON * Math.exp(x)))).toHaveLength(0);
});

describe('without starts it recovers', () => {
  type Truth = Record<string, number>;
  const cases: [string, Truth, number, number, (t: number, p: Truth) => number][] = [
    ['a * exp(-k * t) + c', { a: 3e-9, k: 4e7, c: 1e-10 }, 0, 1e-7, (t, p) => p.a * Math.exp(-p.k * t) + p.c],
    ['a * t^b', { a: 1e-8, b: 2.7 }, 0, 1e4, (t, p) => p.a * t ** p.b],
    [
      'a / (1 + exp(-k * (t - m)))',
      { a: 1e6, k: 2e-9, m: 1.703e12 },
      1.7e12,
      1.706e12,
      (t, p) => p.a / (1 + Math.exp(-p.k * (t - p.m))),
    ],
    [
      'a * exp(-((t - m) / s)^2)',
      { a: 5, m: 1.7e9 + 620, s: 40 },
      1.7e9,
      1.7e9 + 1000,
      (t, p) => p.a * Math.exp(-(((t - p.m) / p.s) ** 2)),
    ],
    ['a * sin(w * t) + c', { a: 2, w: 7300, c: 5 }, 0, 0.01, (t, p) => p.a * Math.sin(p.w * t) + p.c],
  ];
  test.for(cases)('%s, as a formula and as a function', ([formula, truth, from, to, curve]) => {
    const [t, noise] = [grid(60, from, to), normals(3)];
    const size = Math.max(...t.map((at) => curve(at, truth)));
    const data = { t, y: t.map((at) => curve(at, truth) + 0.01 * size * noise()) };
    const parameters = Object.keys(truth);
    const first = fit({ formula: `y = ${formula}`, data });
    const second = fit({ formula: (row, p) => curve(row.t, p), response: 'y', parameters, data });
    expect([first.status, second.status]).toEqual(['optimal', 'optimal']);
    for (const name of parameters) {
      expect(Math.abs(first.values[name] - truth[name])).toBeLessThan(4 * first.standardErrors[name]);
      expectNear(second.standardErrors[name], first.standardErrors[name], 1e-4);
    }
  });
});

describe('large data', () => {
  const [t, noise] = [grid(20_001, 0, 10), normals(5)];

  test.for([0, 300])('give the regression on all rows, with the offset %i', (offset) => {
    const y = t.map((at) => 1 + at - 0.1 * at * at + noise());
    const exact = regression(
      t.map((at) => [1, at, at * at]),
      y,
    );
    const result = fit({ formula: 'y = a + b * x + c * x^2', data: { x: t.map((at) => at + offset), y } });
    expectNear(result.values.c, exact.values[2]);
    expectNear(result.covariance[2][2], exact.covariance.get(2, 2));
  });

  test('keep a peak that is narrower than the spacing of a sample', () => {
    const y = t.map((at) => 9 * Math.exp(-(((at - 4) / 1e-3) ** 2)) + 0.1 * noise());
    const { values } = fit({
      formula: 'y = a * exp(-((t - m) / s)^2)',
      data: { t, y },
      start: { a: 5, m: 4.0005, s: 2e-3 },
    });
    expectNear(values.s, 1e-3, 0.05);
  });

  test.for([1e-12, 1e12])('give the same fit in units of %d', (unit) => {
    const y = t.map((at) => 3 * Math.exp(-0.4 * at) + 0.1 * noise());
    const [plain, scaled] = [1, unit].map((size) => {
      const data = { t: t.map((at) => at / size), y: y.map((value) => value * size) };
      return fit({ formula: 'y = a * exp(-k * t)', data, start: { a: size, k: size } });
    });
    expect(scaled.status).toBe('optimal');
    expectNear(scaled.values.k, plain.values.k * unit, 1e-8);
  });

  test('stop at the time limit', () => {
    expect(fit({ formula: 'y = a * exp(k * t)', data: { t, y: t }, timeLimit: 1e-9 }).status).toBe('time-limit');
  });
});

test('a function is never called outside its bounds', () => {
  const seen: number[] = [];
  const formula = ({ x }: Record<string, number>, { a }: { a: number }): number => (seen.push(a), a * x);
  const result = fit({
    formula,
    response: 'y',
    data: { x: [1, 2, 3], y: [-1, -2, -4] },
    start: { a: 1 },
    lower: { a: 0 },
  });
  expect([result.values.a, result.onBound, Math.min(...seen)]).toEqual([0, ['a'], 0]);
});
