import { seededRandom, type Arithmetic, type Problem } from '@alm/core';
import { describe, expect, it } from 'vitest';
import { convexity, derivatives, interval, intervals, type Interval } from '../../interval/src/index.js';
import { compile, solve } from '../src/index.js';
import { near, nearAll } from './shared.js';

const { E, LN2, exp, log } = Math;
const NONE = new Float64Array(0);

const problemOf = (minimize: string): Problem => compile({ variables: { a: {}, b: {} }, minimize });

/** f, its gradient and its Hessian at (a, b), in the order f, ∂a, ∂b, ∂aa, ∂ab, ∂bb. */
function exact(problem: Problem, a: number, b = 0): number[] {
  const [x, gradient, second] = [Float64Array.of(a, b), new Float64Array(2), [0, 0, 0]];
  problem.gradient?.(x, 1, NONE, gradient);
  const { rows, columns, evaluate } = problem.hessian?.() ?? expect.unreachable();
  const entries = new Float64Array(rows.length);
  evaluate(x, 1, NONE, entries);
  entries.forEach((entry, k) => (second[rows[k] + columns[k]] += entry));
  return [problem.evaluate(x, NONE), ...gradient, ...second];
}

/** The ranges of the same on a box. */
function enclosed(problem: Problem, box: readonly Interval[]): Interval[] {
  const first = derivatives(intervals, 2);
  const second = derivatives(first, 2);
  const x = box.map((side, j) => second.variable(first.variable(side, j), j));
  const { value, slopes } = problem.enclose?.(second, x).objective ?? expect.unreachable();
  const [byA, byB] = slopes;
  const ranges = [value.value, byA?.value, byB?.value, byA?.slopes[0], byA?.slopes[1], byB?.slopes[1]];
  return ranges.map((range) => range ?? interval(0));
}

/** Equal to 13 digits, however small or large. */
function expectDigits(actual: number[], wanted: number[]): void {
  const agrees = (value: number, k: number): boolean => value === wanted[k] || Math.abs(value / wanted[k] - 1) <= 1e-13;
  expect(actual.map((value, k) => (agrees(value, k) ? wanted[k] : value))).toEqual(wanted);
}

describe('values and derivatives', () => {
  const tiny = exp(-40);
  // Each row holds an argument, then the value and the first and second derivatives.
  // prettier-ignore
  const known: Record<string, number[][]> = {
    'sigmoid(a)': [
      [0, 1 / 2, 1 / 4, 0], [log(3), 3 / 4, 3 / 16, -3 / 32], [-log(3), 1 / 4, 3 / 16, 3 / 32],
      [1e-300, 1 / 2, 1 / 4, -1e-300 / 8], [40, 1, tiny, -tiny], [-40, tiny, tiny, tiny],
      ...[1000, 1e308, Infinity].flatMap((a) => [[a, 1, 0, 0], [-a, 0, 0, 0]]),
    ],
    'softplus(a)': [
      [0, LN2, 1 / 2, 1 / 4], [log(3), log(4), 3 / 4, 3 / 16], [1e-300, LN2, 1 / 2, 1 / 4],
      [40, 40, 1, tiny], [-40, tiny, tiny, tiny],
      ...[1000, 1e308, Infinity].flatMap((a) => [[a, a, 1, 0], [-a, 0, 0, 0]]),
    ],
    'xlogx(a)': [
      [0, 0, -Infinity, Infinity], [1, 0, 1, 1], [E, E, 2, 1 / E],
      [1e-300, -300e-300 * log(10), 1 - 300 * log(10), 1e300], [1000, 3000 * log(10), 1 + 3 * log(10), 1e-3],
      [1e308, Infinity, 1 + 308 * log(10), 1e-308], [Infinity, Infinity, Infinity, 0],
    ],
    'xlogx(-a)': [[0, 0, Infinity, Infinity]],
    'huber(a)': [
      [0, 0, 0, 1], [1e-300, 0, 1e-300, 1], [-0.5, 1 / 8, -0.5, 1], [1, 1 / 2, 1, 1],
      ...[3, 1000, 1e308, Infinity].flatMap((a) => [[a, a - 0.5, 1, 0], [-a, a - 0.5, -1, 0]]),
    ],
    'huber(a, 2)': [[1.5, 9 / 8, 1.5, 1], [-5, 8, -2, 0]],
    'huber(a, inf)': [[1000, 5e5, 1000, 1]],
    'huber(a, 0)': [[3, 0, 0, 0], [Infinity, 0, 0, 0]],
    'norm1([a, -2])': [1e-300, 1000, 1e308, Infinity].flatMap((a) => [[a, a + 2, 1, 0], [-a, a + 2, -1, 0]]),
    'normInf([1, a, -2])': [[0, 2, 0, 0], ...[1000, 1e308, Infinity].flatMap((a) => [[a, a, 1, 0], [-a, a, -1, 0]])],
    'logSumExp([a, a, a])': [0, 1e-300, 1000, -1000, 1e308, -1e308, Infinity, -Infinity].map((a) => [a, a + log(3), 1, 0]),
    'logSumExp([0, a, 0])': [[LN2, log(4), 1 / 2, 1 / 4], [-Infinity, LN2, 0, 0], [1e308, 1e308, 1, 0]],
  };

  it.each(Object.keys(known))('of %s match closed forms', (formula) => {
    const problem = problemOf(formula);
    for (const [a, ...wanted] of known[formula]) {
      const [value, slope, , curvature] = exact(problem, a);
      expectDigits([a, value, slope, curvature], [a, ...wanted]);
    }
  });

  it.each([
    ['logSumExp([a, b])', log(3), 0, [log(4), 3 / 4, 1 / 4, 3 / 16, -3 / 16, 3 / 16]],
    ['logSumExp([a, b])', -1000, -1000, [LN2 - 1000, 1 / 2, 1 / 2, 1 / 4, -1 / 4, 1 / 4]],
    ['logSumExp([a, b])', 1e308, -1e308, [1e308, 1, 0, 0, 0, 0]],
    ['huber(a, b)', -5, 2, [8, -2, 3, 0, -1, -1]],
    ['huber(a, b)', 1, 2, [1 / 2, 1, 0, 1, 0, 0]],
  ])('of %s at (%d, %d) match closed forms', (formula, a, b, wanted) => {
    expectDigits(exact(problemOf(formula), a, b), wanted);
  });

  it.each(['xlogx(a)', 'huber(1, a)'])('%s has no value below 0', (formula) => {
    const problem = problemOf(formula);
    expect(exact(problem, -1e-300)[0]).toBeNaN();
    expect(enclosed(problem, [interval(-1, 1), interval(0)])[0].defined).toBe(false);
  });
});

describe('enclosures', () => {
  const SIZES = [0, 1e-300, 1e-8, 0.3, 1, 3, 40, 720, 1000, 1e308];
  // prettier-ignore
  const FORMULAS = [
    'sigmoid(a)', 'softplus(a)', 'xlogx(a)', 'huber(a)', 'huber(a, b)', 'logSumExp([a, b])', 'norm1([a, b])',
    'normInf([a, b])',
  ];

  it.each(FORMULAS)('of %s hold its values and derivatives', (formula) => {
    const [problem, random] = [problemOf(formula), seededRandom(1)];
    const draw = (): number =>
      SIZES[Math.floor(random() * SIZES.length)] * (random() < 0.5 ? 1 : random()) * (random() < 0.4 ? -1 : 1) + 0;
    const escapes: unknown[] = [];
    for (let trial = 0; trial < 1000; trial++) {
      const ends = [0, 1].map(() => [draw(), draw()].sort((p, q) => p - q));
      const open = random() < 0.1;
      const ranges = enclosed(
        problem,
        ends.map(([lower, upper]) => interval(open ? -Infinity : lower, open ? Infinity : upper)),
      );
      for (const share of [0, 1, random(), random()]) {
        const [a, b] = ends.map(([p, q]) => Math.min(q, Math.max(p, (1 - share) * p + share * q)));
        const values = exact(problem, a, b);
        if (Number.isNaN(values[0])) continue;
        values.forEach((value, k) => {
          // An infinite derivative is none, and the range must only admit that.
          if (k > 0 && !Number.isFinite(value) && !ranges[k].defined) return;
          if (!(ranges[k].lower <= value && value <= ranges[k].upper)) escapes.push({ ends, a, b, k, value });
        });
      }
    }
    expect(escapes.slice(0, 3)).toEqual([]);
  });

  it.each([
    ['sigmoid(a)', -1000, 1000, [0, 1], [0, 1]],
    ['softplus(a)', -1000, 1000, [0, 1000], [0, 1]],
    ['softplus(a)', 0, log(3), [LN2, log(4)], [1 / 2, 3 / 4]],
    ['logSumExp([a, 800])', 0, 800, [800, 800 + LN2], [0, 1 / 2]],
    ['huber(a)', -0.5, 3, [0, 2.5], [-0.5, 1]],
    ['xlogx(a)', 0.1, 1, [-1 / E, 0], [1 - log(10), 1]],
  ])('of %s on [%d, %d] are tight', (formula, lower, upper, values, slopes) => {
    const [value, slope] = enclosed(problemOf(formula), [interval(lower, upper), interval(0)]);
    expect([value.lower, value.upper, slope.lower, slope.upper]).toEqual(nearAll([...values, ...slopes], 10));
  });

  it.each([
    ['softplus(a - b) + logSumExp([a, b^2, 1]) + huber(a - 1) + xlogx(b) + norm1([a, b]) + normInf([a, b])', true],
    ['sigmoid(-b)', true],
    ['sigmoid(a)', false],
    ['softplus(-a^2)', false],
    ['huber(a^2 - 1)', false],
    ['huber(a, b)', false],
    ['xlogx(b^2)', false],
  ])('tell whether %s is convex', (formula, convex) => {
    const box = [interval(-2, 2), interval(0, 2)].map(convexity.variable);
    expect(problemOf(formula).enclose?.(convexity, box).objective.convex).toBe(convex);
  });

  it.each(FORMULAS)("of %s work in a user's own arithmetic", (formula) => {
    const plain: Arithmetic<Interval> = { ...intervals, ...{ special: undefined } };
    const problem = problemOf(formula);
    for (const a of [0, 0.3, 1000]) {
      const { lower, upper } = problem.enclose?.(plain, [interval(a), interval(2)]).objective ?? expect.unreachable();
      expect([lower, upper]).toEqual(nearAll([0, 0].fill(exact(problem, a, 2)[0]), 9));
    }
  });

  it.each([
    ['a^2 + b^2 - norm1([a, b]) + a / 2', -13 / 16],
    ['a^2 + b^2 - normInf([a, 2 * b])', -1],
    ['huber(a - 1) + huber(b) - a^2 / 8', -1 / 6],
    ['logSumExp([a, -a, 1000 * b, -1000 * b]) - a^2 / 100', log(4)],
    ['softplus(1000 * a) + softplus(-1000 * a) + cos(pi * b)', 2 * LN2 - 1],
    ['-sigmoid(400 * a) * sigmoid(-400 * a) + (b^2 - 1)^2', -1 / 4],
    ['xlogx(a + 3) + xlogx(b^2)', -2 / E],
  ])('let the global solver certify the least value of %s', (minimize, least) => {
    const side = { lower: -3, upper: 3, start: 2 };
    const result = solve({ variables: { a: side, b: side }, minimize }, { inner: 'global' });
    expect(result).toMatchObject({ certified: true, objective: near(least) });
    expect(result.bound).toBeLessThanOrEqual(least);
  });

  it.each(['norm1', 'normInf'])('close the gap at a kink of %s', (name) => {
    const side = { lower: -3, upper: 3, start: 2 };
    const minimize = `${name}([a - 1, b + 1]) - a^2 / 8`;
    const result = solve({ variables: { a: side, b: side }, minimize }, { inner: 'global' });
    expect([result.bound, result.objective]).toEqual(nearAll([-1 / 8, -1 / 8], 6));
  });
});

describe('names', () => {
  const NAMES = ['norm1', 'normInf', 'huber', 'logSumExp', 'softplus', 'sigmoid', 'xlogx'];

  it.each(NAMES)('%s may be a variable, a parameter or a cone', (name) => {
    const variable = solve({
      variables: { [name]: { size: 1 } },
      minimize: `(${name}[0] - 2)^2 + sum(${name}(${name} * 0))`,
    });
    expect(variable.x).toEqual([near(2)]);
    const parameter = solve({ parameters: { [name]: 3 }, variables: { x: {} }, minimize: `(x - ${name})^2` });
    expect(parameter.x).toEqual([near(3)]);
    const { blocks } = compile({ variables: { x: { size: 2 } }, minimize: 0, constraints: [`${name}(x)`] });
    expect(blocks).toMatchObject([{ cone: name }]);
  });
});

describe('solves', () => {
  it('maximise entropy from a start at 0', () => {
    // The Gibbs distribution pₖ ∝ 2⁻ᵏ has this mean.
    const result = solve({
      variables: { p: { size: 4, lower: 0 } },
      maximize: '-sum(xlogx(p))',
      constraints: ['sum(p) == 1', 'dot([0, 1, 2, 3], p) == 11 / 15'],
    });
    expect(result).toMatchObject({ status: 'optimal', x: nearAll([8 / 15, 4 / 15, 2 / 15, 1 / 15]) });
  });

  it('fit a line past outliers', () => {
    // Each outlier pulls with the force δ, and the five other points balance the two at the intercept 1 + 2δ/5.
    const result = solve({
      parameters: { t: [-2, -1, 0, 1, 2, -3, 3], y: [-3, -1, 1, 3, 5, 1e3, 1e4] },
      variables: { intercept: {}, slope: {} },
      minimize: 'sum(huber(intercept + slope * t - y, 0.5))',
    });
    expect(result).toMatchObject({ status: 'optimal', x: nearAll([1.2, 2]) });
  });

  it.each([
    ['sum(softplus(-y * (u + v * t)))', 0],
    ['sum(softplus(-y * (u + v * t)))', 1000],
    ['-sum(log(sigmoid(y * (u + v * t))))', 0],
  ])('fit a logistic regression as %s from %d', (minimize, start) => {
    // The fit reproduces the odds in both groups: 1 to 2 at t = 0, and 3 to 1 at t = 1.
    const parameters = { t: [0, 0, 0, 1, 1, 1, 1], y: [1, -1, -1, 1, 1, 1, -1] };
    const result = solve({ parameters, variables: { u: { start }, v: { start } }, minimize });
    expect(result).toMatchObject({ status: 'optimal', x: nearAll([-LN2, log(6)], 4) });
  });

  it.each([
    ['logSumExp(1000 + x) - dot([1, 3], x) / 4', [(3 - log(3)) / 2, (3 + log(3)) / 2]],
    ['norm1(x * [1, 2])', [3, 0]],
    ['normInf(x * [1, 2])', [2, 1]],
  ])('minimise %s on a line', (minimize, x) => {
    const result = solve({ variables: { x: { size: 2 } }, minimize, constraints: ['sum(x) == 3'] });
    expect(result).toMatchObject({ status: 'optimal', x: nearAll(x, 4) });
  });
});
