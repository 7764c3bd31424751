import { readProblem, readResult, writeResult } from '@alm/formats';
import { describe, expect, it } from 'vitest';
import { compile, createModel, solve, type Model } from '../src/index.js';

const near = (value: number) => expect.closeTo(value, 5);

/** The trades are limited to a turnover of `limit`, which is shared evenly. */
const model = {
  parameters: { old: [1, 0], limit: 0.5 },
  variables: { w: { size: 2 } },
  define: { trade: 'w - old', turnover: 'sum(abs(trade))', table: 'outer(trade, [1, 2, 3])', twice: '2 * limit' },
  minimize: 'sum((w - [0, 1])^2)',
  constraints: { cap: 'turnover <= twice / 2' },
} satisfies Model;

describe('named sub-expressions', () => {
  it('serve later formulas, through rewrites, and are reported in their own shapes', () => {
    const { status, values, defined, rewrites } = solve(model);
    expect([status, rewrites]).toEqual(['optimal', ['kinks']]);
    expect(Object.keys(values)).toEqual(['w']);
    expect(defined).toEqual({
      trade: [near(-0.25), near(0.25)],
      turnover: near(0.5),
      table: [[-0.25, -0.5, -0.75].map(near), [0.25, 0.5, 0.75].map(near)],
      twice: 1,
    });
  });

  it('follow the parameters, and are saved with a result', () => {
    const result = solve(compile(model).setParameters({ limit: 1 }));
    expect(result.defined).toMatchObject({ turnover: near(1), twice: 2 });
    expect(readResult(writeResult(result)).defined).toEqual(result.defined);
  });

  it('leave the problem alone if nothing uses them, even where they are not defined', () => {
    const result = solve({ variables: { x: {} }, define: { root: 'sqrt(x)' }, minimize: '(x + 1)^2' });
    expect(result).toMatchObject({ status: 'optimal', x: [near(-1)], defined: { root: NaN } });
    expect(solve({ variables: { x: {} }, minimize: 'x^2' })).not.toHaveProperty('defined');
  });

  it('come from the builder, which may go on after compiling', () => {
    const builder = createModel();
    const area = builder.define('area', builder.variable('side', { lower: 0, start: 1 }).pow(2));
    builder.constrain('least', 'area >= 4');
    builder.minimize(area);
    const problem = builder.compile();
    builder.define('later', '2 * area');
    expect(solve(problem).defined).toEqual({ area: near(4) });
  });

  it('stand beside functions', () => {
    const { defined } = solve({ variables: { x: {} }, define: { cube: 'x^3' }, minimize: ({ x }) => (x - 2) ** 2 });
    expect(defined).toEqual({ cube: expect.closeTo(8, 4) });
  });

  it.each([
    ['  a: b + 1\n  b: x', /^m.yaml:4:6: define\.a: .*'b'/],
    ['  x: 1', /^m.yaml:4:3: define\.x: 'x' is already declared/],
    ['  a:\n    - x', /^m.yaml:5:5: .*item of a list/],
  ])('are refused at their place: %j', (lines, message) => {
    const text = `variables:\n  x: {}\ndefine:\n${lines}\nminimize: x^2\n`;
    expect(() => readProblem(text, { file: 'm.yaml' }).build()).toThrow(message);
  });
});
