import type { RewriteContext } from '@alm/core';
import { sums } from '@alm/rewrite-sums';
import { describe, expect, it } from 'vitest';
import { builtins, compile, solve, type Model } from '../src/index.js';

const n = 1000;
const context: RewriteContext = {
  tolerance: 1e-6,
  inner: [builtins().create('inner', 'newton')],
  cone: () => undefined,
};
const over = (minimize: string, rest: Partial<Model> = {}) =>
  ({ variables: { x: { size: n, start: 1 } }, minimize, ...rest }) as Model;
const waves = (rows: number, columns: number) =>
  Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => Math.cos((2 * Math.PI * (i + 1) * j) / columns)),
  );

describe('a function of a long sum', () => {
  it.each<[string, Model, number]>([
    ['a square', over('(sum(x) - 3)^2 + sum(x^2)'), 9 / (n + 1)],
    ['a mean that every term uses', over('sum((x - mean(x) - 1)^2) + sum((x - 2)^2)'), n],
    ['a log of exponentials', over('log(mean(exp(x))) + sum(x^2) / 2'), -1 / (2 * n)],
    [
      'logSumExp, beyond the range of exp',
      over('logSumExp(x + 5000) + sum(x^2) / 2'),
      5000 + Math.log(n) - 1 / (2 * n),
    ],
    ['a smooth norm', over('sqrt(1 + sum((x - 2)^2))'), 1],
    [
      'a few factors',
      over('sum((matmul(F, x) - 1)^2) + sum(x^2)', { parameters: { F: waves(4, n) } }),
      4 / (1 + n / 2),
    ],
    ['a mean that every row uses', over('sum((x - 2)^2)', { constraints: ['x + mean(x) <= 2'] }), n],
  ])('keeps its derivatives sparse, and its solution: %s', (_, model, objective) => {
    const problem = compile(model);
    const lifted = sums().apply(problem, context)?.problem;
    expect(lifted?.hessian?.().rows.length).toBeLessThan(4 * n);
    expect(lifted?.jacobian?.().columns.length).toBeLessThan(6 * n);
    const result = solve(problem);
    expect(result).toMatchObject({ status: 'optimal', rewrites: ['sums'], x: { length: n } });
    expect(result.objective / objective).toBeCloseTo(1, 6);
  });

  it('gives the multiplier of a constraint on it', () => {
    const { multipliers } = solve(over('sum((x - 2)^2)', { constraints: { cap: `sum(x)^2 <= ${n * n}` } }));
    expect((multipliers as { cap: number }).cap * n).toBeCloseTo(1, 5);
  });

  it('is restated after the kinks', () => {
    const result = solve(over('(sum(x) - 3)^2 + 2 * norm1(x)'));
    expect(result).toMatchObject({ status: 'optimal', rewrites: ['kinks', 'sums'], objective: expect.closeTo(5, 4) });
  });

  it('follows the parameters, with its derivatives set up once', () => {
    const problem = compile(over('(sum(x) - total)^2 + sum(x^2)', { parameters: { total: 3 } }));
    const pattern = () => sums().apply(problem, context)?.problem.hessian?.();
    const first = pattern();
    expect(solve(problem.setParameters({ total: 5 })).objective * (n + 1)).toBeCloseTo(25, 5);
    expect(pattern()).toBe(first);
  });
});

describe('nothing is rewritten', () => {
  it.each<[string, Model]>([
    ['in a long sum that is linear or separable', over('sum(x^2) + sum(exp(x))', { constraints: ['sum(x) == 1'] })],
    [
      'in a long sum over few variables',
      over('sqrt(sum((x[0] * t - x[1])^2) + 1) + sum(x^2)', { parameters: { t: 'linspace(0, 1, 500)' } }),
    ],
    [
      'in a regression, which has more sums than variables',
      { parameters: { A: waves(300, 250) }, variables: { x: { size: 250 } }, minimize: 'sum((matmul(A, x) - 1)^2)' },
    ],
  ])('%s', (_, model) => {
    expect(sums().apply(compile(model), context)).toBeUndefined();
  });

  it('for an inner solver that forms no Hessian', () => {
    expect(solve(over('sum(x)^2 + sum(x^2)'), { inner: 'lbfgs' })).toMatchObject({ status: 'optimal', rewrites: [] });
  });
});
