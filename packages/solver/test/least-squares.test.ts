import { checkDerivatives, seededRandom, type FunctionProblem } from '@alm/core';
import { compile, type Model } from '@alm/model';
import { describe, expect, it } from 'vitest';
import { solve } from '../src/index.js';

const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
const rosenbrock = ([a, b]: number[]): number[] => [10 * (b - a * a), 1 - a];

describe('the default inner solver for a sum of squares', () => {
  const parameters = { t: range(10), y: range(10).map((t) => 3 * Math.exp(-0.4 * t)) };
  const decay = {
    parameters,
    variables: { a: { start: 1 }, k: { start: 1 } },
    minimize: 'sum((a * exp(-k * t) - y)^2)',
  };
  const nearest = (size: number): Model => ({ variables: { x: { size } }, minimize: 'sum((x - 1)^2)' });

  it.each<[string, Model | FunctionProblem, string]>([
    ['a fit', decay, 'least-squares'],
    ['a fit with a constraint', { ...decay, constraints: ['a * k <= 1'] }, 'least-squares'],
    ['a projection on constraints', { ...nearest(5), constraints: ['sum(x^3) == 1'] }, 'newton'],
    ['many variables with second derivatives', { ...nearest(500), minimize: 'sum((exp(x) - 2)^2)' }, 'newton'],
    ['many variables in a quadratic program', nearest(500), 'conic'],
    ['many variables without', { start: range(250), minimize: { residuals: (x) => x } }, 'least-squares'],
    ['an objective with another term', { ...decay, minimize: `${decay.minimize} + k` }, 'newton'],
  ])('suits %s', (_, problem, inner) => {
    expect(solve(problem as Model)).toMatchObject({ status: 'optimal', inner });
  });

  it('makes way for Newton’s method when Φ is not quadratic', () => {
    const result = solve({ ...decay, constraints: ['a * k <= 1'] }, { phi: 'exponential' });
    expect(result).toMatchObject({ status: 'optimal', inner: 'newton' });
  });

  it('fits new data after setParameters', () => {
    const problem = compile(decay);
    const first = solve(problem);
    const y = parameters.t.map((t) => 5 * Math.exp(-0.3 * t));
    const { status, values } = solve(problem.setParameters({ y }), { warmStart: first });
    expect(status).toBe('optimal');
    expect(values.a).toBeCloseTo(5, 7);
    expect(values.k).toBeCloseTo(0.3, 7);
  });

  it.each([[[]], [['sum(c) <= 1e12']]])('fits a cubic in calendar years, with the constraints %j', (constraints) => {
    const t = range(16).map((i) => 2005 + i);
    const y = t.map((year) => 50 + (year - 2005) + 0.01 * (year - 2010) ** 3);
    const minimize = 'sum((c[0] + c[1] * t + c[2] * t^2 + c[3] * t^3 - y)^2)';
    const { status, x } = solve({ parameters: { t, y }, variables: { c: { size: 4 } }, minimize, constraints });
    expect(status).toBe('optimal');
    expect(x[3] / 0.01).toBeCloseTo(1, 6);
  });
});

describe('residuals as plain functions', () => {
  it.each([1, 2, 3, 4, 5])('fit a noisy logistic curve of height 5000 in few calls, seed %d', (seed) => {
    const random = seededRandom(seed);
    const curve = ([a, k, m]: number[], t: number): number => a / (1 + Math.exp(-k * (t - m)));
    const y = range(20).map((t) => curve([5000, 0.6, 10], t) * (1 + 0.1 * (random() - 0.5)));
    let calls = 0;
    const residuals = (x: number[]): number[] => (calls++, y.map((value, t) => curve(x, t) - value));
    const { status, x } = solve({ start: [4000, 0.5, 8], minimize: { residuals } });
    expect(status).toBe('optimal');
    expect(calls).toBeLessThan(300);
    // At a minimum the residuals are orthogonal to each column of their Jacobian.
    const [a, k, m] = x;
    const r = residuals([a, k, m]);
    const share = range(20).map((t) => curve([1, k, m], t));
    for (const column of [share, share.map((s) => s * (1 - s)), share.map((s, t) => s * (1 - s) * (t - m))]) {
      const product = column.reduce((sum, entry, t) => sum + entry * r[t], 0);
      expect(Math.abs(product) / (Math.hypot(...column) * Math.hypot(...r))).toBeLessThan(1e-7);
    }
  });

  it.each(['least-squares', 'newton', 'lbfgs', 'newton-cg'])('stand for Σ r² with %s', (inner) => {
    const result = solve({ start: [-1.2, 1], upper: [0.5, 9], minimize: { residuals: rosenbrock } }, { inner });
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeCloseTo(0.25, 5);
  });

  it('have their Jacobian checked', () => {
    const check = (sign: number): boolean => {
      const jacobian = ([a]: number[]): number[][] => [
        [sign * 20 * a, 10],
        [-1, 0],
      ];
      return checkDerivatives({ start: [-1.2, 1], minimize: { residuals: rosenbrock, jacobian } }).ok;
    };
    expect([check(-1), check(1)]).toEqual([true, false]);
  });

  it.each<[object, string]>([
    [{ minimize: { residuals: [1] } }, 'minimize.residuals: expected a function'],
    [{ minimize: { residuals: () => 1 } }, 'minimize.residuals: must return an array'],
    [{ minimize: { residuals: () => [] } }, 'minimize.residuals: must return an array'],
    [{ minimize: { residuals: ([a]: number[]) => (a === 1 ? [a, a] : [a]) } }, 'expected 2 numbers, not 1'],
    [{ minimize: { residuals: () => [1], value: () => 1 } }, "unknown key 'value'"],
    [{ minimize: { residual: () => [1] } }, "Did you mean 'residuals'?"],
    [{ maximize: { residuals: () => [1] } }, 'a sum of squares can only be minimised'],
  ])('are refused when misstated: case %#', (objective, message) => {
    expect(() => solve({ start: [1], ...objective })).toThrow(message);
  });
});

describe('typical sizes', () => {
  it('size the finite differences of a plain function that starts at 0', () => {
    const minimize = ([a, b]: number[]): number => Math.cosh(a * 1e9 - 2) + Math.cosh(b / 1e6 - 3);
    const { status, x } = solve({ start: [0, 0], typical: [1e-9, 1e6], minimize });
    expect(status).toBe('optimal');
    expect(x[0] * 1e9).toBeCloseTo(2, 5);
    expect(x[1] / 1e6).toBeCloseTo(3, 5);
  });

  it('leave the solution of a model in its own units', () => {
    const { status, values } = solve({ variables: { a: { typical: 1e-9 } }, minimize: 'cosh(a * 1e9 - 2)' });
    expect(status).toBe('optimal');
    expect(values.a * 1e9).toBeCloseTo(2, 5);
  });

  it.each<[number | number[], string]>([
    [0, 'typical: must be positive and finite, not 0'],
    [[1, -1], 'typical[1]: must be positive and finite, not -1'],
    [NaN, 'typical: must be positive and finite, not NaN'],
    [[1, 2, 3], 'typical: expected 2 numbers, not 3'],
  ])('of plain functions cannot be %j', (typical, message) => {
    expect(() => solve({ start: [0, 0], typical, minimize: ([a]) => a * a })).toThrow(message);
  });
});
