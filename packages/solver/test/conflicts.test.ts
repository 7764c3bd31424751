import type { FunctionProblem, Result } from '@alm/core';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { solve, type Model } from '../src/index.js';
import { holds, near, shortfallsOf } from './conflict-checks.js';

describe('the conflict of linear constraints', () => {
  const whole = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });
  const list = <T>(of: fc.Arbitrary<T>, length: number): fc.Arbitrary<T[]> =>
    fc.array(of, { minLength: length, maxLength: length });
  const range = fc.record({
    from: whole(-6, 6),
    width: whole(0, 6),
    sides: fc.constantFrom('lower', 'upper', 'lower upper', ''),
    unit: fc.constantFrom(1, 1, 1e-6, 1e-3, 1e3, 1e7),
  });

  it('is infeasible, minimal and short by what it says, in any units', () => {
    let seen = 0;
    const property = fc.property(list(list(whole(-3, 3), 4), 9), list(range, 9), list(range, 4), (a, rows, columns) => {
      const bounds = (ranges: typeof rows): Record<'lower' | 'upper', number[]> => ({
        lower: ranges.map(({ from, sides, unit }) => (sides.includes('lower') ? from * unit : -Infinity)),
        upper: ranges.map(({ from, width, sides, unit }) =>
          sides.includes('upper') ? (from + width) * unit : Infinity,
        ),
      });
      const jacobian = a.map((row, i) => row.map((value, j) => (value * rows[i].unit) / columns[j].unit));
      const value = (x: number[]): number[] => jacobian.map((row) => row.reduce((sum, v, j) => sum + v * x[j], 0));
      const { status, conflict } = solve({
        start: [0, 0, 0, 0],
        ...bounds(columns),
        minimize: { value: () => 0, gradient: [0, 0, 0, 0] },
        constraints: { rows: { value, jacobian, ...bounds(rows) } },
      });
      if (status !== 'infeasible') return;
      seen++;
      expect(conflict?.minimal).toBe(true);
      const members = conflict?.members ?? [];
      const relaxed = (which: number, share: number): number[][] =>
        members.map(({ kind, index: [k], side, bound, shortfall = NaN }, at) => {
          const { from, width, unit } = (kind === 'bound' ? columns : rows)[k];
          const [sign, limit] = side === 'upper' ? [1, from + width] : [-1, from];
          expect(bound).toBe(limit * unit + 0);
          const normal = kind === 'bound' ? columns.map((_, j) => Number(j === k)) : a[k];
          return [...normal.map((v) => sign * v), sign * limit + (at === which ? (share * shortfall) / unit : 0)];
        });
      expect(holds(relaxed(-1, 0))).toBe(false);
      members.forEach((_, k) =>
        expect([holds(relaxed(k, 1 - 1e-6)), holds(relaxed(k, 1 + 1e-6))]).toEqual([false, true]),
      );
    });
    fc.assert(property, { seed: 18, numRuns: 100 });
    expect(seen).toBeGreaterThan(30);
  });

  /** Ten plants and 200 markets, each of which asks for 30. */
  const transport = (capacity: number, limit: (market: number) => number): Model => ({
    variables: {
      ship: {
        size: [10, 200],
        lower: 0,
        upper: Array.from({ length: 10 }, () => Array.from({ length: 200 }, (_, market) => limit(market))),
      },
    },
    minimize: 'sum(ship)',
    constraints: { supply: `sum(ship, 1) <= ${capacity}`, demand: 'sum(ship, 0) >= 30' },
  });

  it('is one market and its routes, if those are too narrow', () => {
    const routes = Array.from({ length: 10 }, (_, plant) => [`ship[${plant},17] upper`, near(10)]);
    const result = solve(transport(900, (market) => (market === 17 ? 2 : 50)));
    expect(shortfallsOf(result)).toEqual({ 'demand[17] lower': near(10), ...Object.fromEntries(routes) });
  });

  it('is all supplies and demands and no route, if the totals do not match', () => {
    const result = solve(transport(550, () => 50));
    expect(Object.values(shortfallsOf(result))).toEqual(Array(210).fill(near(500)));
    expect(result.conflict?.members.every(({ kind }) => kind === 'constraint')).toBe(true);
    expect(result.message).toMatch(/supply\[0\], .*demand\[0\] and 206 more\. Relaxing supply\[0\] by 500 /);
  });

  it('is named by its labels', () => {
    const result = solve({
      tables: { markets: { name: ['Topeka', 'Chicago'], demand: [5, 30] } },
      variables: { ship: { over: 'markets', upper: 20 } },
      minimize: 'sum(ship)',
      constraints: { demand: 'ship >= markets.demand' },
    });
    expect(result.message).toContain("demand['Chicago'] and ship['Chicago'] <= 20. Relaxing demand['Chicago'] by 10");
  });

  it('may be a row without variables', () => {
    const result = solve({
      variables: { a: {} },
      minimize: 'a^2',
      constraints: { none: '0 * a == 2', fine: 'a <= 9' },
    });
    expect(shortfallsOf(result)).toEqual({ 'none lower': 2 });
  });

  it('holds a cone as one member, and an entry of a symmetric matrix by row and column', () => {
    const result = solve({
      variables: { X: { size: [3, 3], symmetric: true, upper: 1 } },
      minimize: 'X[0, 0]',
      constraints: { inside: 'psd(X)', link: 'X[2, 1] <= -3', idle: 'X[0, 0] >= -4' },
    });
    const expected = {
      'inside cone': undefined,
      'link upper': near(2),
      'X[1,1] upper': near(8),
      'X[2,2] upper': near(8),
    };
    expect(shortfallsOf(result)).toEqual(expected);
    expect(result.conflict?.minimal).toBe(true);
  });
});

describe('the conflict of plain functions', () => {
  const disc = (seen: (x: number[]) => void = () => undefined): FunctionProblem => ({
    start: [3, 0, 0],
    lower: [2, -5, 0],
    upper: [10, 5, 1],
    minimize: (x) => x[0] + x[2],
    constraints: {
      disc: { value: (x) => (seen(x), x[0] ** 2 + x[1] ** 2), upper: 1 },
      idle: { value: (x) => x[1] + x[2], upper: 9 },
    },
  });
  const callsWith = (options: object): [number, Result] => {
    const seen = vi.fn();
    const result = solve(disc(seen), options);
    return [seen.mock.calls.length, result];
  };

  it('names a bound without calling them beyond it, and so does not claim to be minimal', () => {
    let least = Infinity;
    const result = solve(disc(([x]) => (least = Math.min(least, x))));
    expect(shortfallsOf(result)).toEqual({ 'disc upper': near(3), 'x[0] lower': undefined });
    expect([least, result.conflict?.minimal]).toEqual([2, false]);
  });

  it('keeps a far bound beyond which the constraint would hold', () => {
    const constraints = { outside: { value: ([x]: number[]) => x * x, lower: 4 } };
    const result = solve({ start: [0.3], lower: -1, upper: 1, minimize: ([x]) => x, constraints });
    expect(Object.keys(shortfallsOf(result))).toEqual(['outside lower', 'x[0] lower', 'x[0] upper']);
  });

  it('keeps all the bounds of the variables of a row that is not convex, and no others', () => {
    const constraints = { area: { value: ([x, y]: number[]) => x * y, lower: 5 } };
    const result = solve({ start: [1, 1, 1], lower: 0, upper: 2, minimize: (x) => x[0] + x[2], constraints });
    const bounds = ['x[0] lower', 'x[0] upper', 'x[1] lower', 'x[1] upper'];
    expect(Object.keys(shortfallsOf(result))).toEqual(['area lower', ...bounds]);
  });

  it('may lie between a function and a formula', () => {
    const result = solve({
      variables: { x: { lower: 0, upper: 5 }, y: { lower: 0, upper: 5 } },
      minimize: 'x',
      constraints: { disc: { value: ({ x, y }) => x * x + y * y, upper: 1 }, line: 'x + y >= 3', idle: 'x - y <= 9' },
    });
    expect(shortfallsOf(result)).toEqual({ 'disc upper': near(3.5), 'line lower': near(3 - Math.SQRT2) });
  });

  it('lies within a set', () => {
    const project = (x: Float64Array, out: Float64Array): void =>
      out.set(x.map((v) => v / Math.max(1, Math.hypot(...x))));
    const constraints = {
      far: { value: ([x]: number[]) => x, lower: 3 },
      idle: { value: (x: number[]) => x[1], upper: 0.5 },
    };
    const result = solve({ start: [0, 0], set: { project }, minimize: (x) => x[1], constraints });
    expect(shortfallsOf(result)).toEqual({ 'far lower': near(2) });
    expect(result.message).toMatch(/far cannot be met within the set: it is out by 2\.$/);
  });

  it('leaves the run and its callbacks as they were, and is the same every time', () => {
    const onIteration = vi.fn();
    const [plain, result] = [solve(disc(), { conflict: false }), solve(disc(), { onIteration })];
    expect(plain.conflict).toBeUndefined();
    expect([result.x, result.innerIterations]).toEqual([plain.x, plain.innerIterations]);
    expect(onIteration).toHaveBeenCalledTimes(plain.history.length);
    expect(solve(disc()).conflict).toEqual(result.conflict);
  });

  it('is not sought under maxEvaluations', () => {
    const [calls, result] = callsWith({ maxEvaluations: 1e6 });
    expect(calls).toBe(callsWith({ maxEvaluations: 1e6, conflict: false })[0]);
    expect([result.conflict, result.warnings]).toEqual([undefined, [expect.stringContaining('maxEvaluations')]]);
  });

  it('is given up when the time runs out', () => {
    const [own] = callsWith({ conflict: false });
    let calls = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (calls > own + 5 ? 1e6 : 0));
    const result = solve(
      disc(() => calls++),
      { timeLimit: 10 },
    );
    clock.mockRestore();
    expect([result.status, result.conflict]).toEqual(['infeasible', undefined]);
    expect(calls).toBeLessThan(own + 20);
  });

  it('is given up when the solve is cancelled, or a function throws', () => {
    const [own] = callsWith({ conflict: false });
    const controller = new AbortController();
    let calls = 0;
    const cancelled = solve(
      disc(() => ++calls > own && controller.abort()),
      { signal: controller.signal },
    );
    expect([cancelled.status, cancelled.conflict]).toEqual(['infeasible', undefined]);
    expect(calls).toBeLessThan(own + 20);
    calls = 0;
    const failed = solve(
      disc(() => {
        if (++calls > own) throw new Error('out of licences');
      }),
    );
    expect([failed.status, failed.warnings]).toEqual(['infeasible', [expect.stringContaining('out of licences')]]);
  });
});

describe('the variables that run away', () => {
  const free = { x: {}, y: {}, z: { lower: 0 }, w: {} };
  it.each<[string, string, string[], string[]]>([
    ['along a ray, the fastest first', '-x - z', ['y >= 2 * x', 'z <= 1e7'], ['y up', 'x up']],
    ['without those that may merely drift', 'x', ['z >= 1', 'w >= z', 'y <= 0'], ['x down']],
    ['through a kink', '2 * x + y', ['y >= abs(x) / 2'], ['x down', 'y up']],
    [
      'along a curve, without those that only go far',
      '(w - 1e5)^2 - x - z',
      ['y >= x^2', 'z <= 1e7'],
      ['y up', 'x up'],
    ],
    ['as slowly as a logarithm', '-log(1 + z) + x^2', [], ['z up']],
  ])('are found %s', (_, minimize, constraints, expected) => {
    const { status, runaway, message } = solve({ variables: free, minimize, constraints });
    expect([status, runaway?.map(({ name, direction }) => `${name} ${direction}`)]).toEqual(['unbounded', expected]);
    expect(message).toContain(`away: ${expected[0].replace(/ (.*)/, ' ($1)')}`);
  });

  it('are found for plain functions', () => {
    const constraints = { cap: { value: (x: number[]) => x[2], upper: 1e6 } };
    const result = solve({ start: [0, 0, 0], minimize: (x) => x[0] + (x[1] - 5e4) ** 2 - x[2], constraints });
    expect(result.runaway).toEqual([{ name: 'x', index: [0], direction: 'down' }]);
  });

  it('are the goods whose limits were forgotten', () => {
    const good = fc.record({ price: fc.integer({ min: -9, max: 9 }), limit: fc.constantFrom(0, 3, 1e4, 1e7) });
    const property = fc.property(fc.array(good, { minLength: 2, maxLength: 8 }), fc.boolean(), (goods, concave) => {
      const forgotten = [...goods.keys()].filter((j) => goods[j].price > 0 && goods[j].limit === 0);
      fc.pre(forgotten.length > 0);
      const { status, runaway = [] } = solve({
        parameters: { price: goods.map(({ price }) => price) },
        variables: { x: { size: goods.length, lower: 0, start: 1 } },
        maximize: concave ? 'sum(price * sqrt(1 + x))' : 'sum(price * x)',
        constraints: goods.flatMap(({ limit }, j) => (limit ? [`x[${j}] <= ${limit}`] : [])),
      });
      fc.pre(status === 'unbounded');
      expect(runaway.length).toBeGreaterThanOrEqual(concave ? 1 : forgotten.length);
      expect(forgotten).toEqual(expect.arrayContaining(runaway.map(({ index }) => index[0])));
    });
    fc.assert(property, { seed: 18, numRuns: 30 });
  });
});
