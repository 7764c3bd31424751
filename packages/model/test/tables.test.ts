import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, createModel, records, type Model } from '../src/index.js';
import { refusal, valuesAt } from './inspect.js';

const data = {
  tables: {
    plants: [
      { name: 'Lyon', capacity: 10, region: 'south', 'Fixed cost (EUR)': 5 },
      { name: "L'Aquila", capacity: 20, region: 'north', 'Fixed cost (EUR)': 7 },
    ],
    // The same plants in the other order.
    staff: { plant: ["L'Aquila", 'Lyon'], heads: [2, 1] },
    markets: { name: ['Bern', 'Graz', 'Oslo'], demand: new Float64Array([3, 4, 5]) },
    routes: {
      plant: ['Lyon', 'Lyon', "L'Aquila"],
      market: ['Bern', 'Graz', 'Bern'],
      km: [100, 200, 400],
      limit: [null, 8, ''],
    },
    sales: { month: ['mar', 'jan', 'feb'], tons: [30, 10, 20] },
    wide: [
      { plant: "L'Aquila", jan: 4, feb: 5, mar: 6 },
      { plant: 'Lyon', jan: 1, feb: 2, mar: 3 },
    ],
    rates: { year: ['2026', '2025'], rate: [0.5, 0.25] },
    bonds: { id: ['a', 'b'], year: [2025, 2026], due: ['2024-02-28', new Date('2024-03-01')] },
  },
  sets: { months: ['jan', 'feb', 'mar'], regions: 'plants.region', hours: [1, 2, 3] },
  variables: {
    ship: { over: 'routes', start: [1, 2, 4] },
    make: { over: ['plants', 'months'], start: 'wide[:, months]' },
    use: { over: ['plants', 'markets', 'months'], start: 'reshape(linspace(1, 18, 18), 2, 3, 3)' },
    load: { over: 'hours', start: [7, 8, 9] },
  },
  minimize: 0,
} satisfies Model;

/** A formula's value at the start, and the names of its axes. */
function evaluated(formula: string, model: Model = data): [unknown, (string | null)[]] {
  const problem = compile({ ...model, define: { it: formula } });
  const value = JSON.stringify(problem.defined?.(problem.start).it, (_, v) =>
    typeof v === 'number' ? +v.toFixed(9) : v,
  );
  return [JSON.parse(value), (problem.labels?.defined.it ?? []).map((axis) => axis && axis.name)];
}

describe('a formula on tables', () => {
  // prettier-ignore
  test.for<[string, unknown, (string | null)[]]>([
    ['ship * routes.km', [100, 400, 1600], ['routes']],
    ["plants.fixed_cost + plants['Fixed cost (EUR)'] + plants.'Fixed cost (EUR)'", [15, 21], ['plants']],
    ['plants.capacity + staff.heads', [11, 22], ['plants']],
    ['dot(plants.capacity, staff.heads)', 50, []],
    ['matmul(staff.heads, make)', [9, 12, 15], ['months']],
    ['[plants.capacity, staff.heads]', [[10, 20], [1, 2]], [null, 'plants']],
    ['hstack(staff.heads, make[:, :-1])', [[2, 4, 5], [1, 1, 2]], ['staff', null]],
    ['plants.capacity[routes.plant]', [10, 10, 20], ['routes']],
    ["plants.capacity['L''Aquila'] + plants.capacity[\"L'Aquila\"]", 40, []],
    ["ship['Lyon', 'Graz'] + routes.limit['Lyon', 'Graz']", 10, []],
    ['plants[routes.plant].capacity', [10, 10, 20], ['routes']],
    ['rates.rate[bonds.year]', [0.25, 0.5], ['bonds']],
    ["rates.rate[bonds.year['a'] + 0 * bonds.year + 1]", [0.5, 0.5], ['bonds']],
    ["load['1'] + load[0] + load[-1] + unlabelled(load)[1]", 31, []],
    ["use['Lyon', :, 'feb']", [2, 5, 8], ['markets']],
    ["use[routes.plant, routes.market, 'jan']", [1, 4, 10], ['routes']],
    ["make[:, ['mar', 'jan']]", [[3, 1], [6, 4]], ['plants', 'months']],
    ['sales.tons[months]', [10, 20, 30], ['months']],
    ["routes.km[plants, markets[:1]]", [[100], [400]], ['plants', 'markets']],
    ['lookup(routes.km, routes.plant, plants, routes.market, markets, -1)', [[100, 200, -1], [400, -1, -1]], ['plants', 'markets']],
    ["lookup(plants.capacity, plants.region, 'north')", 20, []],
    ['sumBy(ship, routes.market, markets.name)', [5, 2, 0], ['markets']],
    ['sumBy(ship, routes.plant, staff)', [4, 3], ['staff']],
    ['sumBy(1, routes.market)', [2, 1], ['market']],
    ['sumBy(ship, plants.region[routes.plant], regions)', [3, 4], ['regions']],
    ['sumBy(ship, routes.market, markets, routes.plant, plants)', [[1, 4], [2, 0], [0, 0]], ['markets', 'plants']],
    ['sumBy(ship, routes.market, routes.market, routes.plant, routes.plant)', [1, 2, 4], ['routes']],
    ['sumBy(transpose(make), plants.region, regions)', [[1, 4], [2, 5], [3, 6]], ['months', 'regions']],
    ['sum(make, months)', [6, 15], ['plants']],
    ["sum(use, 'markets', 0)", [51, 57, 63], ['months']],
    ['mean(make, staff)', [2.5, 3.5, 4.5], ['months']],
    ['make * staff.heads', [[1, 2, 3], [8, 10, 12]], ['plants', 'months']],
    ['sales.tons + make', [[11, 22, 33], [14, 25, 36]], ['plants', 'months']],
    ['make - transpose(make)', [[0, 0, 0], [0, 0, 0]], ['plants', 'months']],
    ['staff.heads[:, newaxis] * markets.demand', [[6, 8, 10], [3, 4, 5]], ['staff', 'markets']],
    ["sum(make * use[:, :, 'jan'], plants)", [[41, 56, 71], [52, 73, 94], [63, 90, 117]], ['months', 'markets']],
    ['make - make[:, :1]', [[0, 1, 2], [0, 1, 2]], ['plants', 'months']],
    ['cumsum(sales.tons[months])', [10, 30, 60], ['months']],
    ['cumsum(make, plants)', [[1, 2, 3], [5, 7, 9]], ['plants', 'months']],
    ['diff(make, months)', [[1, 1], [1, 1]], ['plants', 'months']],
    ['ship[routes.km > 150]', [2, 4], ['routes']],
    ["make[staff.heads == 2, months != 'jan']", [[5, 6]], ['plants', 'months']],
    ["where(routes.plant == 'Lyon' and not routes.km < 150 or routes.km >= 400, ship, 0)", [0, 2, 4], ['routes']],
    ['where(100 < routes.km <= 200, 1, 0)', [0, 1, 0], ['routes']],
    ["where(routes.limit == '', 99, routes.limit) + ifEmpty(routes.limit, 1)", [100, 16, 100], ['routes']],
    ["bonds.due - '2024-02-27'", [1, 3], ['bonds']],
    ["where(bonds.due == '2024-03-01', 1, 0) + (bonds.due < '2024-02-29T12:00')", [1, 1], ['bonds']],
    ['interp([15, 30, 10], sales.tons, [0, 1, 5])', [3, 0, 1], []],
    ['interp(ship, [0, 2, 3], [0, 4, 5])', [2, 4, 6], ['routes']],
  ])('%s', ([formula, value, axes]) => expect(evaluated(formula)).toEqual([value, axes]));

  test('labels a difference of slices by the later one, whichever comes first', () => {
    const { labels } = compile({ ...data, constraints: { a: 'make[:, :-1] <= make[:, 1:]', b: 'diff(load) <= 1' } });
    expect(labels?.constraints.a[1]).toEqual({ name: 'months', keys: { months: ['feb', 'mar'] } });
    expect(labels?.constraints.b).toEqual([{ name: 'hours', keys: { hours: [2, 3] } }]);
  });

  test.for<[string, RegExp]>([
    ['routes.kms', /table 'routes': unknown column 'kms'. Did you mean 'km'/],
    ['2 * routes.plant', /table 'routes', row 1, column 'plant': .* 'Lyon' is text/],
    ['2 * routes.limit', /table 'routes', row 1, column 'limit': .* empty/],
    ['2 * km', /write routes.km/],
    ['make[:, jan]', /put it in quotes/],
    ['routes + 1', /'routes' is a table/],
    ["plants.capacity['Lyons']", /table 'plants' has no 'Lyons' in column 'name'. Did you mean 'Lyon'/],
    ['plants.capacity[routes.market]', /table 'routes', row 1, column 'market': missing key: table 'plants'/],
    ['routes.km[plants, markets]', /table 'routes' has no \('Lyon', 'Oslo'\)/],
    ['routes.km[staff.plant]', /table 'routes', row 2, column 'plant': duplicate key 'Lyon', which is also in row 1/],
    ['ship + markets.demand', /labels do not match/],
    ['markets.demand + sales.tons', /'Bern' in row 1 of 'markets' is missing from 'sales'/],
    ['make * markets.demand', /labels do not match/],
    ["load[['1', '2']] - load[['2', '3']]", /labels do not match/],
    ['load[1]', /1 is a label of 'hours'/],
    ['sum(make, markets)', /not over 'markets'/],
    ['where(ship > 0, 1, 2)', /only on data/],
    ["unlabelled(ship)['Lyon']", /has no labels/],
    ["make[:, 'jan':'feb']", /a slice takes positions/],
    ['interp(routes.km, [0, 300], [0, 1])', /row 3, column 'km': 400 lies outside/],
    ['interp(ship, [0, 1, 1], [0, 1, 2])', /differ/],
    ["'2023-02-29' + 1", /is text/],
    ['matmul(use, make)', /vectors and matrices/],
    ["plants.capacity['Lyon]", /no closing/],
    ["make'", /transpose/],
  ])('refuses %s', ([formula, reason]) => expect(refusal(() => evaluated(formula)).reason).toMatch(reason));

  test('gives the same sums whatever the order of the rows', () => {
    const order = fc.record({
      key: fc.integer({ min: 0, max: 5 }),
      other: fc.integer({ min: 0, max: 2 }),
      tons: fc.nat(99),
    });
    const keys = fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 });
    const property = fc.property(fc.array(order, { minLength: 1 }), keys, (orders, shuffled) => {
      const model = {
        tables: { orders },
        sets: { keys: shuffled.map(String), others: [2, 0, 1] },
        variables: { x: {} },
        minimize: 0,
      };
      const total = (key: number, other: number): number =>
        orders.reduce((sum, row) => sum + (row.key === key && row.other === other ? row.tons : 0), 0);
      const [sums] = evaluated('sumBy(orders.tons, orders.key, keys, orders.other, others)', model);
      expect(sums).toEqual(shuffled.map((key) => [2, 0, 1].map((other) => total(key, other))));
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('ends any run of tokens in a problem or an AlmError', () => {
    const atom = fc.constantFrom(
      ...[
        'ship',
        'make',
        'use',
        'routes',
        'plants',
        'months',
        'routes.plant',
        'routes.km',
        'staff.heads',
        'wide',
        "'jan'",
        "'Lyon'",
        '0',
        '1',
        '[]',
        'load[:0]',
      ],
    );
    const names = [
      'sum',
      'mean',
      'sumBy',
      'lookup',
      'where',
      'cumsum',
      'diff',
      'interp',
      'ifEmpty',
      'dot',
      'matmul',
      'hstack',
      'diag',
      'max',
      'outer',
    ];
    const { formula } = fc.letrec<{ formula: string }>((tie) => {
      const list = (item: fc.Arbitrary<string>) => fc.array(item, { minLength: 1, maxLength: 4 });
      const index = fc.oneof(tie('formula'), fc.constantFrom(':', '1:', 'newaxis'));
      return {
        formula: fc.oneof(
          { maxDepth: 2 },
          atom,
          fc
            .tuple(fc.constantFrom(...names), list(tie('formula')))
            .map(([name, args]) => `${name}(${args.join(', ')})`),
          fc.tuple(tie('formula'), list(index)).map(([base, indices]) => `${base}[${indices.join(', ')}]`),
          fc
            .tuple(tie('formula'), fc.constantFrom('+', '*', '==', '<', 'and'), tie('formula'))
            .map((parts) => `(${parts.join(' ')})`),
        ),
      };
    });
    const property = fc.property(formula, (text) => {
      let problem;
      try {
        problem = compile({ ...data, define: { it: text } });
      } catch (error) {
        if ((error as Error).name === 'AlmError') return;
        throw error;
      }
      const value = problem.defined?.(problem.start).it;
      expect([value ?? []].flat(9), text).not.toContain(undefined);
      let list: unknown = value;
      for (const axis of problem.labels?.defined.it ?? []) {
        if (!Array.isArray(list)) break;
        if (axis) expect(Object.values(axis.keys)[0], text).toHaveLength(list.length);
        list = list[0];
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('arrays without labels', () => {
  const plain = {
    variables: { x: {} },
    parameters: {
      A: [
        [1, 2, 3],
        [4, 5, 6],
      ],
      where: 2,
      not: 3,
      newaxis: 1,
    },
    minimize: 0,
  };
  // prettier-ignore
  test.for<[string, unknown]>([
    ['A * [1, 10, 100]', [[1, 20, 300], [4, 50, 600]]],
    ['A + [[10], [20]]', [[11, 12, 13], [24, 25, 26]]],
    ['[1, 2][:, None] * [3, 4]', [[3, 4], [6, 8]]],
    ['sum([A, 2 * A], 2)', [[6, 15], [12, 30]]],
    ['transpose([A, 2 * A])[2]', [[3, 6], [6, 12]]],
    ['where + not + A[newaxis, 0]', 9],
  ])('%s', ([formula, value]) => expect(evaluated(formula, plain)).toEqual([value, []]));

  test('leave a problem without labels', () => expect(compile(plain)).not.toHaveProperty('labels'));
});

describe('a table', () => {
  const over = (t: unknown, rest = {}) =>
    compile({ tables: { t }, variables: { x: { over: 't' } }, minimize: 0, ...rest } as Model);

  test('is labelled by its key, or by the fewest leading columns that tell its rows apart', () => {
    const columns = { a: ['p', 'p'], b: [1, 2], c: ['u', 'v'] };
    expect(over(columns).labels?.variables.x).toEqual([{ name: 't', keys: { a: ['p', 'p'], b: [1, 2] } }]);
    expect(over({ columns, key: 'c' }).labels?.variables.x[0]?.keys).toEqual({ c: ['u', 'v'] });
    expect(over([{ 2025: 1, rows: 'p' }]).labels?.variables.x[0]?.keys).toEqual({ rows: ['p'] });
  });

  test.for<[unknown, RegExp]>([
    ['t.csv', /readTable of @alm\/formats/],
    [{ file: 't.csv', key: 'a' }, /readTable of @alm\/formats/],
    [
      { columns: { a: [7, '7'], b: [1, 2] }, key: 'a', source: 't.csv', lines: [3, 9] },
      /'t' \(t.csv\), line 9, column 'a': duplicate key '7', which is also in line 3/,
    ],
    [{ a: ['p', 'p'], b: [1, 1] }, /row 2, column 'a' and 'b': duplicate key/],
    [{ a: ['p', null] }, /row 2, column 'a': a key is needed/],
    [{ a: [1, 2], b: [1] }, /column 'b' has 1 rows/],
    [[{ a: [1] }], /row 1, column 'a': must be a number, text or a date/],
    [['jan'], /belongs under 'sets'/],
    [[], /has no rows/],
    [{ a: [] }, /no entries/],
  ])('is refused: %j', ([table, reason]) => expect(refusal(() => over(table)).reason).toMatch(reason));

  test('warns of a repeated row that only a quantity tells apart', () => {
    const warnings = (t: unknown) => over(t, { minimize: 'dot(t.b, x)' }).warnings;
    expect(warnings({ a: ['p', 'q', 'p'], b: [1, 2, 3] })?.[0]).toMatch(/row 3, column 'a': duplicate key 'p'/);
    expect(warnings({ columns: { a: ['p', 'q', 'p'], b: [1, 2, 3] }, key: ['a', 'b'] })).toBeUndefined();
    expect(warnings({ a: ['p', 'q', 'p', 'q'], b: [2025, 2025, 2026, 2026] })).toBeUndefined();
  });

  test('may have columns that no formula can read', () => {
    const table = [{ id: 7n, owner: { name: 'p' } }];
    expect(over(table).labels?.variables.x[0]?.keys).toEqual({ id: ['7'] });
    expect(refusal(() => over(table, { minimize: 'sum(t.owner)' })).reason).toMatch(/row 1, column 'owner'/);
  });

  test('gives the reason why a column is unclear only if its numbers are needed', () => {
    const table = { columns: { a: ['1,234', '2,345'] }, unclear: { a: 'the comma may be either' } };
    expect(over(table).start).toHaveLength(2);
    expect(refusal(() => over(table, { minimize: 'sum(t.a * x)' })).reason).toMatch(
      /column 'a': the comma may be either/,
    );
  });
});

describe('labels', () => {
  test('order the bounds, and name the entry whose bounds cross', () => {
    const model = (lower: string) => ({
      ...data,
      variables: { x: { over: ['plants', 'months'], lower, upper: 'sales.tons' } },
    });
    const { lower, upper } = compile(model('staff.heads'));
    expect([[...(lower ?? [])], [...(upper ?? [])]]).toEqual([
      [1, 1, 1, 2, 2, 2],
      [10, 20, 30, 10, 20, 30],
    ]);
    expect(refusal(() => compile(model('plants.capacity'))).reason).toMatch(/x\['L''Aquila', 'jan'\]/);
  });

  test('stay on a parameter, which can change unless it has picked rows', () => {
    const problem = compile({
      ...data,
      parameters: { heads: 'staff.heads', least: 150 },
      minimize: "sum(where(heads > 1, heads, 0) * make[:, 'jan']) + sum(ship[routes.km > least])",
    });
    expect(valuesAt(problem).f).toBe(2 * 4 + 6);
    expect(valuesAt(problem.setParameters({ heads: [0, 5] })).f).toBe(5 * 1 + 6);
    expect(refusal(() => problem.setParameters({ least: 300 })).reason).toMatch(/compile again/);
  });

  test('of a set may come from parameters, and those from sets', () => {
    const { labels, upper } = compile({
      sets: { years: 'linspace(2025, 2024 + n, n)', late: 'years[1:]', kinds: "['n']" },
      parameters: { kind: "kinds == 'n'", n: 3, age: 'late - 2025' },
      variables: { x: { over: 'late', upper: 'age' } },
      minimize: 0,
    });
    expect([labels?.variables.x[0]?.keys, [...(upper ?? [])]]).toEqual([{ late: [2026, 2027] }, [1, 2]]);
  });

  test('come with a function, which gets arrays of any depth', () => {
    const problem = compile({
      ...data,
      minimize: ({ use }: Record<string, never>) => use[1][2][0],
      constraints: { top: { value: ({ load }: Record<string, never>) => load, upper: 'markets.demand' } },
    });
    expect(valuesAt(problem).f).toBeCloseTo(16, 12);
    expect(problem.labels?.constraints.top[0]?.name).toBe('markets');
  });

  test('are the same from the builder', () => {
    const model = createModel();
    const plants = model.table('plants', data.tables.plants);
    const routes = model.table('routes', data.tables.routes);
    const months = model.set('months', data.sets.months);
    const ship = model.variable('ship', { over: [routes, months], start: routes.column('km') });
    model.minimize(ship.at('Lyon', 'Graz', 'feb').plus(model.call('sum', ship.at(null, ['jan', 'mar']))));
    const capacity = model.parameter('capacity', plants.column('capacity'));
    model.constrain('supply', model.call('sumBy', ship, routes.column('plant'), plants).atMost(capacity));
    const problem = model.compile();
    expect(valuesAt(problem)).toEqual({ f: 1600, rows: [300, 300, 300, 400, 400, 400] });
    expect(problem.labels?.constraints.supply.map((axis) => axis?.name)).toEqual(['plants', 'months']);
  });

  test('head the columns of records', () => {
    const { labels } = compile({
      ...data,
      variables: { x: { over: ['plants', 'markets[:1]', 1] } },
      constraints: { x: 'sum(x) <= staff.heads' },
    });
    const result = {
      labels,
      values: { x: [[[1]], [[2]]] },
      multipliers: { x: [0, 4] },
      constraintValues: { x: [3, 3] },
    };
    expect(records(result, 'x')[1]).toEqual({ 'plants.name': "L'Aquila", 'markets.name': 'Bern', index3: 0, value: 2 });
    expect(records(result, 'x', 'constraints')[1]).toEqual({ plant: 'Lyon', value: 3, multiplier: 4 });
    expect(refusal(() => records(result, 'y')).code).toBe('unknown-name');
  });
});
