import { describe, expect, it } from 'vitest';
import { BLANK } from '../src/setup.js';
import { reachesOf } from '../src/slider-reach.js';
import { crossing } from '../src/worker/landscape/level-sets.js';
import { limitOf } from '../src/worker/phi-domain.js';
import { compare, dualCurves, graphs, landscape } from '../src/worker/tasks.js';

const quietly = () => {};
const setupOf = (variables: string, objective: string, constraints: string) => ({
  ...BLANK,
  model: `variables: ${variables}\nminimize: ${objective}\nconstraints: ${constraints}\n`,
});

it.each<[string, (x: number) => number, boolean]>([
  ['a line', (x) => x - 0.3, true],
  ['a steep root', (x) => Math.cbrt(x - 0.3), true],
  ['a smooth step', (x) => Math.tanh(1e5 * (x - 0.3)), true],
  ['a pole', (x) => 1 / (x - 0.3), false],
  ['a jump on a slope', (x) => x - 0.3 + (x < 0.3 ? -0.01 : 0.01), false],
  ['the end of a domain', (x) => -1 - Math.sqrt(x - 0.3), false],
])('finds the edge at %s, and tells whether it is a zero', (_, f, onLevel) => {
  expect(crossing(([x]) => f(x), 0, [0], [1])).toEqual({ point: [expect.closeTo(0.3, 2)], onLevel });
});

describe('a landscape in one variable', () => {
  const series = (objective: string, constraints: string, label: string) => {
    const setup = setupOf('{ x: { start: 1 } }', objective, constraints);
    const picture = landscape({ setup, lambda: [0], c: 1, path: [], current: 0, window: [[-2, 3]] });
    return picture.series.find((one) => one.label === label)?.points ?? [];
  };

  it('marks the root of 1/x = 2, and not the pole', () => {
    const xs = series('x', '[1/x == 2]', 'an equality holds').map(([x]) => x);
    expect(xs.filter(Number.isFinite)).toEqual([expect.closeTo(0.5, 6), expect.closeTo(0.5, 6)]);
  });

  it('does not join a graph across a pole', () => {
    const points = series('1/x', '[x <= 1]', 'f');
    expect(points.filter(([x]) => Number.isNaN(x))).toHaveLength(1);
    expect(points.some(([x], k) => x < 0 && points[k + 1][0] > 0)).toBe(false);
  });

  it('leaves out of the feasible set the points where f has no value', () => {
    const xs = series('log(x)', '[x <= 1]', 'feasible set').map(([x]) => x);
    expect([xs[0], xs[2]]).toEqual([expect.closeTo(0, 6), expect.closeTo(1, 6)]);
  });
});

it('gives each variable a window in its own units', () => {
  const setup = setupOf('{ R: { start: 1000 }, C: { start: 1e-6 } }', 'R', '[R * C >= 0.005]');
  const { first } = landscape({ setup, lambda: [0], c: 1, path: [[2000, 2.5e-6]], current: 0, aspect: 1.5 });
  expect(first[0][1]).toBeLessThan(1e4);
  expect(first[1][1]).toBeLessThan(1e-5);
});

it('frames a date by its movement, and the end of a run that found no solution', () => {
  const first = (start: number, path: number[][]) =>
    landscape({ setup: setupOf(`{ t: { start: ${start} } }`, 't', '[]'), lambda: [], c: 1, path, current: 0 }).first[0];
  const [from, to] = first(1.7e9, [[1.7e9 + 50]]);
  expect(to - from).toBeLessThan(500);
  expect(first(0, [[3500]])[1]).toBeGreaterThan(3500);
  expect(first(0, [[1e19]])[1]).toBeLessThan(10);
  expect(first(0, [[1], [1e3], [1e6]])[1]).toBeLessThan(10);
});

it("spans each row's multiplier, and gives an idle row the largest reach", () => {
  expect(reachesOf([0, 0, 0], [600, -0.003, 1e-12])).toEqual([2000, 0.01, 2000]);
  expect(reachesOf([1e-12], undefined)).toEqual([5]);
});

it('finds where a barrier ends', () => {
  expect(limitOf((y, lambda, c) => (-lambda * Math.log(1 - (c * y) / 3)) / c)).toBe(3);
  expect(limitOf((y, lambda, c) => (lambda * y) / (1 - c * y))).toBe(1);
  expect(limitOf((y, lambda, c) => (lambda * Math.expm1(c * y)) / c)).toBeUndefined();
  expect(limitOf((y, lambda, c) => lambda * y - c * y * y)).toBeUndefined();
});

it('warns of a domain that depends on λ', () => {
  const { limit, hazard } = graphs({ ...BLANK, formula: '-λ^2 * log(1 - c * y / λ) / c', lambda: 1, penalties: [] });
  expect(limit).toBeUndefined();
  expect(hazard).toContain('no value at y = 2, λ = 1, c = 1');
});

it('tells which Φ covered the constraints that another does not serve', () => {
  const setup = setupOf('{ x: {}, y: {} }', 'x^2 + y^2', '[x + y == 2, x <= 0.5]');
  const [{ others, result }] = compare({ setup, phis: ['exponential'] }, quietly);
  expect(others).toEqual(['hpr']);
  expect(result?.objective).toBeCloseTo(2.5, 4);
});

it('plots Θ = f* + (λ − 600)²/800 of a maximum over a range that holds the multiplier', () => {
  const setup = { ...BLANK, model: 'variables: { x: {} }\nmaximize: -100 * (x - 4)^2\nconstraints: { top: x == 1 }\n' };
  const solution = { x: [1], multipliers: { top: 600 } };
  const { byMultiplier } = dualCurves({ setup, lambda: [0], c: 200, row: 0, solution }, quietly);
  expect(byMultiplier.at(-1)?.[0]).toBeGreaterThan(600);
  for (const [lambda, { estimate }] of byMultiplier) expect(estimate).toBeCloseTo(-900 + (lambda - 600) ** 2 / 800, 0);
});
