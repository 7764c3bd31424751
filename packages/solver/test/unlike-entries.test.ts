// Conic programs with closed forms, in which the entries of one cone differ by many powers of ten.
import { describe, expect, it } from 'vitest';
import { solve, type Result } from '../src/index.js';

const variables = { u: {}, v: {}, x: {} };

function expectOptimum({ status, objective }: Result, wanted: number): void {
  expect(status).toBe('optimal');
  expect(objective / wanted).toBeCloseTo(1, 4);
}

describe('an objective that is tiny beside the other entries of its cones', () => {
  it.each([
    ['u + v', ['exponential(u, 1, x)', 'exponential(v, 1, log(1e-9) - x)'], 2 * Math.sqrt(1e-9)],
    ['u', ['exponential(u, 1, x)', 'x >= log(1e-9)'], 1e-9],
    ['u', ['power(u, 1, x, 1/3)', 'x + v >= 2e-3', 'x >= v'], 1e-9],
    ['u', ['rsoc(u, x, 1)', 'x <= 1e6'], 5e-7],
    ['u', ['psd([[u, 1], [1, x]])', 'x <= 1e6'], 1e-6],
    ['u', ['soc(u, x - 1, x - 1.000001)'], 1e-6 / Math.SQRT2],
  ])('has its digits: %s with %j', (minimize, constraints, wanted) => {
    const result = solve({ variables, minimize, constraints });
    expectOptimum(result, wanted);
    expect(result.residuals.violation).toBeLessThan(1e-6);
  });

  it('has multipliers in the units of the problem', () => {
    const constraints = { cone: 'rsoc(u, x, 1)', budget: 'x <= 1e6' };
    const { multipliers } = solve({ variables, minimize: 'u', constraints });
    // The least u is 1/(2x).
    expect(Number(multipliers.budget) / 5e-13).toBeCloseTo(1, 2);
    expect((multipliers.cone as number[])[0]).toBeCloseTo(-1, 4);
  });

  it.each(['rsoc(u, 1, x - 3)', 'power(u, 1, x - 3, 1/3)'])('may be 0: %s', (cone) => {
    const { status, objective } = solve({ variables, minimize: 'u', constraints: [cone] });
    expect(status).toBe('optimal');
    expect(objective).toBeCloseTo(0, 6);
  });

  it('gets no second attempt where it is 0 by cancellation', () => {
    const { objective, history } = solve({ variables, minimize: 'u', constraints: ['psd([[u + 1, 1], [1, u + 1]])'] });
    expect(objective).toBeCloseTo(0, 5);
    expect(history.at(-1)?.restarts).toBe(0);
  });
});

describe('entropies', () => {
  it.each([1e-9, 1e12])('are greatest with equal shares of %d', (total) => {
    const result = solve({
      variables: { p: { size: 4 }, h: { size: 4 } },
      maximize: 'sum(h)',
      constraints: ['exponential(1, p, h)', `sum(p) == ${total}`],
    });
    expectOptimum(result, -total * Math.log(total / 4));
  });
});

describe('a ray that is near a cone only beside its largest entry', () => {
  const briefly = { maxInnerIterations: 60 };

  it('does not hide a distant optimum', () => {
    expectOptimum(solve({ variables, maximize: 'x', constraints: ['psd([[x, 0], [0, 1 - 1e-9 * x]])'] }), 1e9);
    expectOptimum(solve({ variables, maximize: 'x', constraints: ['psd([[x, 1e-4 * x], [1e-4 * x, 1]])'] }), 1e8);
  });

  it.each([
    ['x', 'rsoc(x, 0.5, 1e-9 * x)'],
    ['x', 'power(x, 1, 1e-9 * x, 0.5)'],
    ['x', 'soc(x + 1, x - 1, 2e-4 * x)'],
    ['x - 1e-9 * u', 'soc(u + 1, u - 1, 2 * x)'],
    ['x - 1e-9 * u', 'rsoc(u, 0.5, x)'],
    ['x - 1e-9 * u', 'psd([[u, x], [x, 1]])'],
  ])('does not make %s unbounded with %s', (maximize, cone) => {
    expect(solve({ variables, maximize, constraints: [cone] }, briefly).status).not.toBe('unbounded');
  });

  it.each(['rsoc(u, 0.5, x)', 'soc(u + 1, u - 1, 2 * x)', 'psd([[u, x], [x, 1]])'])(
    'will do where a curve follows it at no cost: %s',
    (cone) => {
      expect(solve({ variables, maximize: 'x', constraints: [cone] }).status).toBe('unbounded');
    },
  );
});

describe('a ray on a face of a cone', () => {
  it('is made exact', () => {
    const constraints = ['psd([[1, 0.3 * x - 0.7 * u], [0.3 * x - 0.7 * u, 1 + x + u]])'];
    const { status, certificate } = solve({ variables: { x: {}, u: {} }, maximize: '2 * x + u', constraints });
    const [x, u] = certificate?.direction ?? [];
    expect(status).toBe('unbounded');
    expect(u / x).toBeCloseTo(3 / 7, 7);
  });
});

describe('a feasible set that needs a tiny entry', () => {
  it('is found', () => {
    const constraints = ['exponential(u, 1, x)', 'u <= 1e-14'];
    expectOptimum(solve({ variables, maximize: 'x', constraints }), Math.log(1e-14));
  });

  it.each([1e-9, 1e-14])('is not called empty with a budget of %d', (budget) => {
    const model = { variables: { u: {}, x: {} }, minimize: 'u', constraints: ['rsoc(u, x, 1)', `x <= ${budget}`] };
    expect(solve(model, { maxInnerIterations: 200 }).status).not.toBe('infeasible');
  });
});
