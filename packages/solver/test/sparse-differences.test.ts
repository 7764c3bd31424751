import { createSolver, fromFunctions, seededRandom } from '@alm/core';
import { scalarCones } from '@alm/cones';
import { lbfgs } from '@alm/inner-lbfgs';
import { hpr } from '@alm/phi-hpr';
import { firstOrder, onProgress } from '@alm/updates';
import { describe, expect, test } from 'vitest';
import { checkDerivatives, solve, type FunctionProblem } from '../src/index.js';

const range = (count: number): number[] => [...Array(count).keys()];
const sum = (list: number[]): number => list.reduce((a, b) => a + b, 0);

/** A pendulum is brought to rest. x holds the angle, the speed and the force of each step in turn. */
function pendulum(steps: number) {
  const h = 4 / steps;
  const count = { calls: 0 };
  const upper = range(3 * steps).map((j) => (j % 3 === 2 ? 0.5 : Infinity));
  const terms = (x: number[]) => x.map((value) => h * value ** 2);
  function dynamics(x: number[]): number[] {
    count.calls++;
    if (x.some((value, j) => Math.abs(value) > upper[j])) throw new Error('outside the bounds');
    return range(steps).flatMap((t) => {
      const [p, v] = t ? [x[3 * t - 3], x[3 * t - 2]] : [1, 0];
      return [x[3 * t] - p - h * v, x[3 * t + 1] - v - h * (x[3 * t + 2] - Math.sin(p))];
    });
  }
  const frame = { start: upper.map(() => 0), lower: upper.map((bound) => -bound), upper };
  const problem = { ...frame, minimize: { terms }, constraints: { dynamics: { value: dynamics, equals: 0 } } };
  const { objective } = solve({
    variables: { p: { size: steps + 1 }, v: { size: steps + 1 }, u: { size: steps, lower: -0.5, upper: 0.5 } },
    minimize: `${h} * (sum(p[1:]^2) + sum(v[1:]^2) + sum(u^2))`,
    constraints: [
      '[p[0], v[0]] == [1, 0]',
      `p[1:] == p[:-1] + ${h} * v[:-1]`,
      `v[1:] == v[:-1] + ${h} * (u - sin(p[:-1]))`,
    ],
  });
  /** The calls of the dynamics that a solve takes, which must agree with the formulas. */
  function callsWith(changes: Partial<FunctionProblem> = {}): number {
    count.calls = 0;
    const result = solve({ ...problem, ...changes } as FunctionProblem);
    expect(result.status).toBe('optimal');
    expect(result.objective / objective).toBeCloseTo(1, 5);
    return count.calls;
  }
  return { h, problem, terms, dynamics, callsWith };
}

describe('a banded problem without derivatives', () => {
  test('takes hardly more calls at ten times the size', () => {
    const [small, large] = [20, 200].map((steps) => pendulum(steps).callsWith());
    expect(large).toBeLessThan(2 * small);
    expect(large).toBeLessThan(1000);
  });

  const { h, terms, dynamics, callsWith } = pendulum(100);
  test.each<[string, FunctionProblem['minimize']]>([
    ['residuals', { residuals: (x) => x.map((value) => Math.sqrt(h) * value) }],
    ['a number', (x) => sum(terms(x))],
    ['a number with its gradient', { value: (x) => sum(terms(x)), gradient: (x) => x.map((value) => 2 * h * value) }],
  ])('colours its constraints if the objective is %s', (_, minimize) => {
    expect(callsWith({ minimize })).toBeLessThan(1000);
  });

  const places = range(200).flatMap((i) => {
    const first = 3 * (i >> 1);
    return [first - 3, first - 2, first + (i % 2), first + 2].flatMap((j) => (j < 0 ? [] : [[i, j]]));
  });
  const patternOf = (list: number[][]) => ({ rows: list.map(([i]) => i), columns: list.map(([, j]) => j) });

  test('takes a pattern without values, and mends one that lacks entries', () => {
    const constraints = (list: number[][]) => [{ value: dynamics, jacobian: patternOf(list), equals: 0 }];
    const given = callsWith({ constraints: constraints(places) });
    expect(callsWith({ constraints: constraints(places.filter((_, k) => k % 50)) })).toBeGreaterThan(given);
  });

  test('refuses a pattern with an index out of range', () => {
    const constraints = [{ value: dynamics, jacobian: patternOf([[0, 300]]), equals: 0 }];
    expect(() => callsWith({ constraints })).toThrow(/constraints\[0\]\.jacobian\.columns\[0\]: must be an index/);
  });

  test('is coloured when it comes as a flat problem too', () => {
    let calls = 0;
    const flat = fromFunctions({
      start: Array(500).fill(0),
      minimize: { terms: (x) => (calls++, x.map((v) => Math.cosh(v - 1))) },
    });
    expect(solve(flat).objective).toBeCloseTo(500, 6);
    expect(calls).toBeLessThan(500);
  });
});

test('a flat problem is solved with a member that has been replaced', () => {
  const flat = fromFunctions({ start: [2], minimize: ([a]) => (a * a - 1) ** 2 });
  expect(solve(Object.assign(flat, { start: Float64Array.of(-1.5) })).x[0]).toBeCloseTo(-1, 5);
});

test('a dense fit beside sparse constraints takes no dense Hessian', () => {
  const random = seededRandom(2);
  const matrix = range(80).map(() => range(60).map(() => random() - 0.5));
  let calls = 0;
  const result = solve({
    start: Array(60).fill(0),
    minimize: { residuals: (x) => (calls++, matrix.map((row) => sum(row.map((entry, j) => entry * (x[j] - j))))) },
    constraints: [{ value: (x) => range(59).map((j) => x[j + 1] - x[j]), lower: 0 }],
  });
  result.x.forEach((value, j) => expect(value).toBeCloseTo(j, 4));
  expect(calls).toBeLessThan(60 * 60);
});

describe('an entry that a branch hides at the start', () => {
  const size = 120;
  // Alone, each variable would go to 5. Once one passes 3, the term of another pulls it back to 4.
  test.each([1, 2, 7, 60])('is found %i places away', (distance) => {
    const terms = (x: number[]) =>
      x.map((value, j) => (value - 5) ** 2 + Math.max(0, x[(j + distance) % size] - 3) ** 2);
    const result = solve({ start: Array(size).fill(0), minimize: { terms } });
    expect(result.status).toBe('optimal');
    for (const value of result.x) expect(value).toBeCloseTo(4, 5);
  });

  test('is found wherever it stands, and however faint', () => {
    const random = seededRandom(5);
    for (const weight of [0.25, 0.25, 1e-2, 1e-2, 1e-4, 1e-4]) {
      const [i, j] = [0, 1].map(() => Math.floor(size * random()));
      // Row i is the only one in which xⱼ appears beside its own, and it does so only beyond 3.
      const value = (x: number[]) => x.map((entry, k) => entry + (k === i ? weight * Math.max(0, x[j] - 3) : 0));
      const upper = range(size).map((k) => (k === i ? 1 : 10));
      const terms = (x: number[]) => x.map((entry) => (entry - 5) ** 2);
      const result = solve({ start: Array(size).fill(0), minimize: { terms }, constraints: [{ value, upper }] });
      expect(result.status).toBe('optimal');
      // The projection of (5, 5) on xᵢ + weight·(xⱼ − 3) = 1.
      expect(result.x[j]).toBeCloseTo(5 - (weight * (4 + 2 * weight)) / (1 + weight ** 2), 5);
    }
  });

  test('does not make a problem seem infeasible', () => {
    const value = (x: number[]) => x.map((entry, j) => (j ? entry : entry + Math.max(0, x[size - 1] - 3)));
    const lower = range(size).map((j) => (j === 0 ? 2 : j === size - 1 ? 3.5 : 0));
    const upper = range(size).map((j) => (j ? Infinity : 1));
    const terms = (x: number[]) => x.map((entry) => entry ** 2);
    const result = solve({ start: Array(size).fill(0), upper, minimize: { terms }, constraints: [{ value, lower }] });
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeCloseTo(1 + 16, 5);
  });

  test('is found in a Hessian, where it makes a saddle', () => {
    // Beyond 3, the first two variables gain a product that turns (5, 5) into a saddle. The minimum is then −1/2.
    const pair = (a: number, b: number) => a * a + b * b + (a ** 4 + b ** 4) - (a > -2 ? 4 * a * b : 0);
    const terms = (x: number[]) => x.map((value, j) => (j > 1 ? (value - 5) ** 2 : j ? 0 : pair(value - 5, x[1] - 5)));
    const result = solve({ start: range(size).map((j) => (j === 1 ? 5 : 0)), minimize: { terms } });
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeCloseTo(-0.5, 6);
  });

  test('is found when a problem is solved again with other data', () => {
    let weight = 0;
    const terms = (x: number[]) => x.map((value, j) => (value - 5) ** 2 + weight * x[size - 1 - j] ** 2);
    const problem = { start: Array(size).fill(0), minimize: { terms } };
    const warmStart = solve(problem, { warmStart: solve(problem) });
    weight = 1;
    const result = solve(problem, { warmStart });
    expect(result.status).toBe('optimal');
    for (const value of result.x) expect(value).toBeCloseTo(2.5, 5);
  });
});

test('a linear problem does not drift along a direction in which it is flat', () => {
  // Goffin's minimax problem: 40·max xⱼ − Σ xⱼ is 0 wherever all xⱼ are equal.
  const value = (x: number[]) => range(40).map((j) => x[40] - 40 * x[j] + sum(x.slice(0, 40)));
  const result = solve({
    start: range(41).map((j) => j - 19.5),
    minimize: (x) => x[40],
    constraints: [{ value, lower: 0 }],
  });
  expect(result.status).toBe('optimal');
  expect(result.objective).toBeCloseTo(0, 5);
  expect(Math.abs(result.x[0])).toBeLessThan(100);
});

test('a gradient without a Hessian gets one by colours, with fewer calls if its pattern is given', () => {
  const size = 1000;
  // A string under a load, whose condition number of 4·10⁵ takes a quasi-Newton method thousands of steps.
  const stretch = (x: number[], j: number) => (x[j] ?? 0) - (x[j - 1] ?? 0);
  const below = range(size - 1);
  const pattern = { rows: [...range(size), ...below.map((j) => j + 1)], columns: [...range(size), ...below] };
  const [probed, given] = [undefined, pattern].map((hessian) => {
    let calls = 0;
    const result = solve({
      start: Array(size).fill(0),
      minimize: {
        value: (x) => sum(range(size + 1).map((j) => stretch(x, j) ** 2 / 2)) - sum(x),
        gradient: (x) => (calls++, x.map((_, j) => stretch(x, j) - stretch(x, j + 1) - 1)),
        hessian,
      },
    });
    expect(result.status).toBe('optimal');
    result.x.forEach((value, j) => expect(value / (((j + 1) * (size - j)) / 2)).toBeCloseTo(1, 5));
    return calls;
  });
  expect(probed).toBeLessThan(300);
  expect(given).toBeLessThan(probed);
});

describe('an objective that is given by its terms', () => {
  const terms = ([a, b]: number[]) => [-((a - 1) ** 2), 3 - (a - b) ** 2];
  const small = createSolver({
    cones: scalarCones,
    phi: hpr(),
    inner: lbfgs(),
    multipliers: firstOrder(),
    penalty: onProgress(),
  });

  test.each([solve, small.solve])('is their sum', (solver) => {
    const jacobian = ([a, b]: number[]) => [
      [2 - 2 * a, 0],
      [2 * (b - a), 2 * (a - b)],
    ];
    for (const maximize of [
      { terms },
      { terms, jacobian },
      { terms, jacobian: { rows: [0, 1, 1], columns: [0, 0, 1] } },
    ])
      expect(solver({ start: [4, -2], maximize })).toMatchObject({
        status: 'optimal',
        objective: expect.closeTo(3, 8),
      });
  });

  test('has its Jacobian checked', () => {
    const jacobian = () => [
      [0, 0],
      [0, 0],
    ];
    expect(checkDerivatives({ start: [4, -2], minimize: { terms, jacobian } }).mistakes).toHaveLength(3);
  });

  test.each([
    [{ terms: () => 1 }, /minimize\.terms: must return an array with a number for each term/],
    [{ terms: [1] }, /minimize\.terms: expected a function/],
    [{ terms, gradient: () => [0, 0] }, /unknown key 'gradient'/],
  ])('is refused when misstated (%#)', (minimize, message) => {
    expect(() => solve({ start: [0, 0], minimize } as unknown as FunctionProblem)).toThrow(message);
  });
});

test('a variable that starts at a tiny value is not left there for want of a visible step', () => {
  const result = solve({
    start: [1e-10, 3, 1],
    minimize: ([a, b, c]) => 100 + (a - 2) ** 2 + (b - 1) ** 2 + c ** 2,
    constraints: [{ value: ([a, b, c]) => a + b - 3 * c, upper: 50 }],
  });
  expect(result.status !== 'optimal' || Math.abs(result.objective - 100) < 1e-4).toBe(true);
});
