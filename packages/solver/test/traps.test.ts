import { describe, expect, it } from 'vitest';
import { solve, type Model } from '../src/index.js';

const free = { a: {} };
const cube = { x: { size: 3, lower: -1, upper: 1 } };

it('does not call a problem infeasible after leaving a feasible start', () => {
  // The row is flat beyond the bump, where f pulls the first step.
  const model = { variables: { a: { upper: 30 } }, minimize: '-100 * a', constraints: ['exp(-a^2) >= 0.5'] };
  const { status, residuals } = solve(model, { inner: 'lbfgs', c: 1 });
  expect([status, residuals.violation]).toEqual(['stalled', 0]);
});

describe('a point that only looks like a solution is left', () => {
  it.each<[string, Model, number[]]>([
    ['a tiny objective', { variables: free, minimize: '1e-9 * (a - 3)^2' }, [3]],
    ['a tiny slope to a bound', { variables: { a: { lower: 0, upper: 2, start: 1 } }, maximize: '1e-8 * a' }, [2]],
    ['a tiny row', { variables: free, minimize: 'a^2', constraints: ['1e-8 * (a - 1) == 0'] }, [1]],
    ['a plateau', { variables: free, maximize: 'exp(-(a - 6)^2)' }, [6]],
    [
      'a local minimum of the violation',
      {
        variables: { u: { start: -3 }, p: { lower: 0, start: 2 }, q: { lower: 0, start: 0.5 } },
        minimize: 'u',
        constraints: ['u^2 - 4 == p', 'u - 1 == q'],
      },
      [2, 0, 1],
    ],
  ])('%s', (_, model, solution) => {
    const { status, x } = solve(model);
    expect([status, x]).toEqual(['optimal', solution.map((entry) => expect.closeTo(entry, 3))]);
  });

  it('where the Hessian vanishes too', () => {
    expect(solve({ variables: cube, maximize: 'prod(x)' }).objective).toBeCloseTo(1, 4);
  });
});

describe('there is no minimum', () => {
  it.each<[string, Model]>([
    ['at an inflection', { variables: free, minimize: 'a^3' }],
    ['past an inflection', { variables: { a: { start: 1 } }, minimize: 'a^3' }],
    ['on a flat hilltop', { variables: free, minimize: '-a^4' }],
    ['down a logarithm', { variables: { a: { lower: 1 } }, maximize: 'log(a)' }],
    ['along a parabola', { variables: { a: {}, b: {} }, maximize: 'a', constraints: ['b >= a^2'] }],
  ])('%s', (_, model) => {
    expect(solve(model).status).toBe('unbounded');
  });

  it('at a pole on a bound', () => {
    expect(solve({ variables: { a: { lower: 0, start: 1 } }, minimize: 'log(a)' }).status).not.toBe('optimal');
  });
});

it('calls a problem infeasible although f falls along a ray where rounding hides the violation', () => {
  const { status } = solve({
    variables: { a: {}, b: {} },
    maximize: 'a + b',
    constraints: ['a - b >= 1', 'b - a >= 1'],
  });
  expect(status).toBe('infeasible');
});

it('lets a fixed variable sit where its slope is infinite', () => {
  const { status, x } = solve({ variables: { a: { lower: 0, upper: 0 }, b: {} }, minimize: 'sqrt(a) + (b - 1)^2' });
  expect([status, x]).toEqual(['optimal', [0, expect.closeTo(1, 6)]]);
});

it('stalls right at a kink that is not rewritten', () => {
  const { status, x } = solve({ variables: { a: { start: 5 } }, minimize: 'abs(a - 1)' }, { rewrites: [] });
  expect([status, x]).toEqual(['stalled', [expect.closeTo(1, 8)]]);
});
