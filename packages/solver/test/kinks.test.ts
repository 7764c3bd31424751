import { seededRandom } from '@alm/core';
import { describe, expect, it } from 'vitest';
import { compile, createModel, solve, type Model } from '../src/index.js';

const near = (values: number[], digits = 5) => values.map((value) => expect.closeTo(value, digits));
const shrink = (value: number, by: number) => Math.sign(value) * Math.max(0, Math.abs(value) - by);
const DATA = [-3, -0.5, 0, 0.8, 2.5];

const lasso = {
  parameters: { s: DATA, weight: 1 },
  variables: { x: { size: 5 } },
  minimize: 'sum((x - s)^2) / 2 + weight * norm1(x)',
};

describe('where the sign allows, a kink is restated exactly', () => {
  it.each<[string, Model, number[], number]>([
    ['abs', lasso, DATA.map((s) => shrink(s, 1)), 4.945],
    ['a median', { parameters: { s: DATA }, variables: { x: { start: 9 } }, minimize: 'sum(abs(x - s))' }, [0], 6.8],
    ['max of abs', { parameters: { s: DATA }, variables: { x: {} }, minimize: 'normInf(x - s)' }, [-0.25], 2.75],
    ['a hinge', { variables: { x: {} }, minimize: '3 * max(0, 1 - x) + x^2' }, [1], 1],
    [
      'min, under a logarithm',
      { variables: { x: { size: 2, start: 2 } }, maximize: 'log(min(x))', constraints: ['x[0] + 2 * x[1] <= 3'] },
      [1, 1],
      0,
    ],
    ['norms', { variables: { p: { size: 2 } }, minimize: '2 * norm(p - [3, 4]) + norm(p)' }, [3, 4], 5],
    ['a norm beside a cubic', { variables: { p: { size: 2 } }, minimize: '9 * norm(p - 1) + p[0]^3' }, [1, 1], 1],
    ['a squared norm', { variables: { p: { size: 2, start: 1 } }, minimize: 'norm(p - 1)^2 + p[0]' }, [0.5, 1], 0.75],
    [
      'a curved valley',
      { variables: { x: { start: -1 }, y: {} }, minimize: '9 * abs(y - x^2) + (1 - x)^2' },
      [1, 1],
      0,
    ],
    ['abs that a bound settles', { variables: { x: { lower: -2, upper: 0 } }, maximize: 'abs(x)' }, [-2], 2],
    [
      'timestamps',
      { parameters: { t: [1.7e9, 1.7e9 + 10, 1.7e9 + 500] }, variables: { x: {} }, minimize: 'max(abs(x - t))' },
      [1.7e9 + 250],
      250,
    ],
  ])('%s', (_, model, x, objective) => {
    expect(solve(model)).toMatchObject({
      status: 'optimal',
      rewrites: ['kinks'],
      x: near(x, 4),
      objective: expect.closeTo(objective, 5),
    });
  });

  it('a sum of norms becomes a cone program', () => {
    expect(solve({ variables: { p: { size: 2 } }, minimize: 'norm(p - [3, 4]) + 2 * norm(p)' }).inner).toBe('conic');
  });

  it('in the builder too', () => {
    const model = createModel();
    const x = model.variable('x', { start: 3 });
    model.minimize(model.call('abs', x.minus(1)).plus(x.times(0.5)));
    expect(solve(model.compile())).toMatchObject({ status: 'optimal', x: near([1]) });
  });

  it('and the result shows only what the user stated', () => {
    const model = { variables: { x: { size: 2 } }, maximize: '2 * x[0] + x[1]', constraints: { cap: 'norm1(x) <= 3' } };
    const seen: number[] = [];
    const result = solve(model, { trace: true, onIteration: ({ x }) => void seen.push(x?.length ?? 0) });
    expect(result.values).toEqual({ x: near([3, 0]) });
    expect(result.multipliers).toEqual({ cap: expect.closeTo(2, 5) });
    expect(result.objective).toBe(2 * result.x[0] + result.x[1]);
    expect(new Set(seen)).toEqual(new Set([2]));
    expect(result.history.at(-1)?.lambda).toHaveLength(1);
    expect(result.history).toHaveLength(result.iterations);
  });

  it('certificates come back', () => {
    const variables = { x: { size: 2 } };
    const clash = solve({ variables, minimize: 'x[0]', constraints: { cap: 'norm1(x) <= 1', need: 'sum(x) >= 2' } });
    expect(clash.status).toBe('infeasible');
    expect(clash.certificate).toEqual({ multipliers: { cap: expect.closeTo(1, 6), need: expect.closeTo(-1, 6) } });
    const endless = solve({ variables, minimize: 'norm1(x) - 2 * x[0]' });
    expect([endless.status, endless.certificate]).toEqual(['unbounded', { direction: near([1, 0]) }]);
  });

  it('but not where a variable above the kink would widen a domain', () => {
    const { x, objective } = solve({ variables: { x: { start: 3 } }, minimize: 'sqrt(abs(x) - 1) + 9 * (x - 2)^2' });
    expect(Math.abs(x[0])).toBeGreaterThan(1);
    expect(objective).toBeCloseTo(Math.sqrt(x[0] - 1) + 9 * (x[0] - 2) ** 2, 12);
    expect(0.5 / Math.sqrt(x[0] - 1) + 18 * (x[0] - 2)).toBeCloseTo(0, 5);
  });
});

describe('elsewhere the run still ends at a true local solution', () => {
  it.each<[string, Model, number]>([
    ['from a kink that rises both ways', { variables: { x: {} }, minimize: 'x^2 - abs(x) + x' }, -1],
    [
      'against a constraint on the kink',
      { variables: { x: {} }, maximize: 'abs(x)', constraints: ['-1 <= x <= 0'] },
      1,
    ],
    [
      'on the far side of abs(x) >= 1',
      { variables: { x: {} }, minimize: 'x^2', constraints: ['abs(x) >= 1', 'x <= 0'] },
      1,
    ],
    [
      'with abs in an equation',
      {
        parameters: { s: DATA },
        variables: { x: { size: 5, start: 1 }, y: { size: 5 } },
        minimize: 'sum((x - s)^2) / 2 + sum(y)',
        constraints: ['y == abs(x)'],
      },
      4.945,
    ],
    [
      'with a norm in an equation',
      {
        variables: { p: { size: 2 }, d: {} },
        minimize: '5 * d + sum(p^2) / 10',
        constraints: ['d == norm(p - [3, 2])'],
      },
      1.3,
    ],
    [
      'with a factor that may vanish',
      { variables: { x: { start: 2 }, y: { lower: 0, upper: 1 } }, minimize: 'y * abs(x) - y / 2 + x^2' },
      -0.5,
    ],
    [
      'with boxes kept apart',
      {
        variables: { p: { size: 2, start: 3 } },
        minimize: 'sum((p - 0.5)^2)',
        constraints: ['max(abs(p[0]) - 1, abs(p[1]) - 1) >= 0'],
      },
      0.25,
    ],
  ])('%s', (_, model, objective) => {
    expect(solve(model)).toMatchObject({ status: 'optimal', objective: expect.closeTo(objective, 5) });
  });

  it('where boxes touch at their corners, and several branches meet', () => {
    const pairs = [0, 1, 2, 3, 4, 5].flatMap((i) => [0, 1, 2, 3, 4, 5].filter((j) => j > i).map((j) => [i, j]));
    const { status, residuals } = solve({
      parameters: { i: pairs.map(([i]) => i), j: pairs.map(([, j]) => j) },
      variables: { x: { size: 6, start: [0, 1, 2, 0, 1, 2] }, y: { size: 6, start: [0, 0, 0, 1, 1, 1] } },
      minimize: 'sum(abs(x[i] - x[j]) + abs(y[i] - y[j])) + x[0]^2 + y[0]^2',
      constraints: ['max(abs(x[i] - x[j]) - 2, abs(y[i] - y[j]) - 1) >= 0'],
    });
    expect([status, residuals.violation < 1e-6]).toEqual(['optimal', true]);
  });

  it('or says that no branch is feasible', () => {
    const model = { variables: { x: { lower: -0.5, upper: 0.5 } }, minimize: 'x^2', constraints: ['abs(x) >= 1'] };
    const { status, certificate } = solve(model);
    expect([status, certificate]).toEqual(['infeasible', undefined]);
  });

  it('for random nested kinks, with no better point nearby', () => {
    const random = seededRandom(7);
    const pick = <T>(...choices: T[]) => choices[Math.floor(random() * choices.length)];
    const leaf = () =>
      `(${pick(1, -1, 2)} * x[${pick(0, 1, 2)}] + ${pick(0, 0.5)} * x[${pick(0, 1, 2)}] + ${pick(0, 1, -1)})`;
    const term = (depth: number): string => {
      if (depth === 0) return leaf();
      const [a, b] = [term(depth - 1), term(depth - 1)];
      return pick(`abs(${a})`, `max(${a}, ${b})`, `min(${a}, ${b})`, `(${a} - ${b})`);
    };
    for (let trial = 0; trial < 60; trial++) {
      const problem = compile({ variables: { x: { size: 3 } }, minimize: `${term(3)} + ${term(2)} + sum(x^2) / 2` });
      const { status, x, objective } = solve(problem);
      expect(status).toBe('optimal');
      let least = Infinity;
      for (let probe = 0; probe < 300; probe++) {
        const moved = Float64Array.from(x, (value) => value + 1e-3 * pick(0, 1, 1) * (2 * random() - 1));
        least = Math.min(least, problem.evaluate(moved, new Float64Array(0)));
      }
      expect(least).toBeGreaterThan(objective - 1e-5);
    }
  });
});

describe('a problem that is solved again', () => {
  it('follows its parameters, also where their signs change the rewrite', () => {
    const problem = compile(lasso);
    let warmStart = solve(problem);
    for (const weight of [0.6, 0, 2, -1, 1]) {
      const result = solve(problem.setParameters({ weight, s: DATA.map((s) => s + 0.1) }), { warmStart });
      expect(result.status).toBe('optimal');
      // With a negative weight, each entry has a local minimum on either side of 0.
      const ends = DATA.map((s, i) => (weight < 0 ? s + 0.1 + Math.sign(result.x[i]) : shrink(s + 0.1, weight)));
      expect(result.x).toEqual(near(ends, 4));
      warmStart = result;
    }
  });

  it('takes fewer steps from its own solution', () => {
    const cold = solve(lasso);
    expect(solve(lasso, { warmStart: cold }).innerIterations).toBeLessThan(cold.innerIterations);
  });
});

describe('the problem is solved as written', () => {
  const smoothAtSolution = { variables: { x: { lower: -5, upper: 5, start: 3 } }, minimize: 'abs(x) + (x - 2)^2' };

  it.each([{ rewrites: [] }, { scaling: false }, { c: 10 }, { lambda: 0 }, { inner: 'global' }])(
    'with %j',
    (options) => {
      expect(solve(smoothAtSolution, options)).toMatchObject({ status: 'optimal', rewrites: [], x: near([1.5], 4) });
    },
  );

  it('unless rewrites are asked for', () => {
    expect(solve(lasso, { scaling: false, rewrites: ['kinks'] })).toMatchObject({
      status: 'optimal',
      rewrites: ['kinks'],
    });
  });

  it('if the chosen inner solver cannot take the rewritten one', () => {
    const model = {
      variables: { p: { size: 2, start: 1 } },
      minimize: 'sum((p - [3, 4])^2)',
      constraints: ['norm(p) <= 1'],
    };
    const result = solve(model, { inner: 'least-squares' });
    expect(result).toMatchObject({ status: 'optimal', rewrites: [], x: near([0.6, 0.8], 4) });
  });

  it('if a program has put its own function in place of the formulas', () => {
    const problem = compile(smoothAtSolution);
    const evaluate: typeof problem.evaluate = (x, rows) => problem.evaluate(x, rows) + 7;
    expect(solve({ ...problem, evaluate })).toMatchObject({ rewrites: [], objective: expect.closeTo(8.75, 6) });
  });
});

it.each([1e-4, 1e-7])('leaves a kink by a branch whose slope is only %s, if nothing balances it', (slope) => {
  const { status, values } = solve({
    parameters: { slope },
    variables: { x: { start: 0, lower: -1, upper: 1 }, y: { start: 1 } },
    minimize: '(y - 3)^2 + slope * (x - abs(x) + x^2 / 2)',
  });
  expect([status, values.x, values.y]).toEqual(['optimal', ...near([-1, 3])]);
});
