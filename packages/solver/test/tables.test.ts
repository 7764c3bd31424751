import { records } from '@alm/model';
import { describe, expect, test } from 'vitest';
import { compile, solve } from '../src/index.js';

const near = (values: readonly number[]): unknown[] => values.map((value) => expect.closeTo(value, 5));

describe('a model with tables', () => {
  test('gives a transport plan and its prices by label', () => {
    const result = solve({
      tables: {
        plants: { name: ['far', 'near'], capacity: [9, 3] },
        markets: { name: [7, 8], demand: [4, 2] },
        routes: { plant: ['near', 'far', 'far'], market: ['7', '8', '7'], cost: [1, 2, 5] },
      },
      variables: { ship: { over: 'routes', lower: 0 } },
      minimize: 'dot(routes.cost, ship)',
      constraints: {
        supply: 'sumBy(ship, routes.plant, plants.name) <= plants.capacity',
        demand: 'sumBy(ship, routes.market, markets.name) >= markets.demand',
      },
    });
    // The near plant is used up, and a unit more of it would save 5 − 1.
    expect(records(result, 'ship')[2]).toMatchObject({ plant: 'far', market: '7', value: expect.closeTo(1, 5) });
    expect(records(result, 'supply')[1]).toMatchObject({ name: 'near', multiplier: expect.closeTo(4, 5) });
  });

  test('solves and warm-starts in three dimensions', () => {
    const problem = compile({
      sets: { a: ['p', 'q'], b: ['r', 's', 't'], c: [2025, 2026] },
      parameters: { total: [4, 8] },
      variables: { x: { over: ['a', 'b', 'c'] } },
      minimize: 'sum(x^2)',
      constraints: { share: 'sum(x, a) == total', top: 'x <= 9' },
    });
    const first = solve(problem);
    expect(first.values.x[1][2]).toEqual(near([2, 4]));
    expect(solve(problem.setParameters({ total: [2, 6] }), { warmStart: first }).values.x[0][1]).toEqual(near([1, 3]));
  });

  test('stocks up while it is cheap', () => {
    const { values } = solve({
      tables: { plan: { month: ['jan', 'feb', 'mar'], price: [1, 3, 2], demand: [2, 4, 5] } },
      variables: { buy: { over: 'plan', lower: 0 } },
      minimize: 'sum(plan.price * buy)',
      constraints: { stock: '0 <= cumsum(buy - plan.demand) <= 3' },
    });
    expect(values.buy).toEqual(near([5, 1, 5]));
  });

  test('keeps long running totals sparse', () => {
    // Each unit is bought in the cheap period before it is needed.
    const price = Array.from({ length: 600 }, (_, i) => 1 + (i % 2));
    const { objective, rewrites } = solve({
      parameters: { price },
      variables: { buy: { size: 600, lower: 0 } },
      minimize: 'dot(price, buy)',
      constraints: { stock: '0 <= cumsum(buy - 1) <= 1' },
    });
    expect([objective, rewrites]).toEqual([expect.closeTo(600, 4), ['sums']]);
  });

  test('ends on a point of an interpolated curve', () => {
    const { status, values } = solve({
      variables: { x: { size: 2, lower: 0, upper: 30 } },
      minimize: 'sum(interp(x, [0, 10, 20, 30], [0, 10, 30, 60]) - [1.5, 2.5] * x)',
    });
    expect([status, values.x]).toEqual(['optimal', near([10, 20])]);
  });

  test('restates the kinks that a parameter chooses, and guards what is undefined', () => {
    const problem = compile({
      parameters: { a: [1, 0] },
      variables: { x: { size: 2, lower: -5 } },
      minimize: 'sum(where(a > 0, abs(x - 1), 2 * x)) + sum(where(a > 0, (x - 1)^2 / a, 0))',
    });
    expect(solve(problem)).toMatchObject({ status: 'optimal', values: { x: near([1, -5]) } });
    expect(solve(problem.setParameters({ a: [0, 2] }))).toMatchObject({
      status: 'optimal',
      values: { x: near([-5, 1]) },
    });
  });
});
