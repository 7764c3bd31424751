import type { Result } from '@alm/core';
import { describe, expect, it } from 'vitest';
import { EMPTY, INFEASIBLE, over, PLAN, SENSITIVE, UNBOUNDED } from '../../../packages/report/test/labelled.js';
import { Arguments } from '../src/arguments.js';
import { csvTable, MAX_ENTRY_COLUMNS } from '../src/many/csv.js';
import { jsonLine } from '../src/output.js';
import { processHost } from '../src/process-host.js';
import { summary } from '../src/solve/display.js';
import { SOLVER_FLAGS, solverOptions } from '../src/solve/options.js';
import { alm } from './run.js';

// Each shop orders what it wishes, but at least 2.
const FILES = {
  'shops.csv': 'shop,wish\nMalmö,5\n=1+1,1\n',
  'm.yaml': `parameters: { extra: 0, cap: 100 }
tables: { shops: shops.csv }
variables: { order: { over: shops, lower: 2 } }
minimize: sum((order - shops.wish - extra)^2)
constraints: { total: sum(order) <= cap }`,
};
const items = (count: number): string[] => Array.from({ length: count }, (_, k) => `item${k}`);

describe('the terminal', () => {
  it("shows an LP file's names, and relaxes it on request", async () => {
    const files = { 'a.lp': 'max\n 3 doors\nst\n wood: 2 doors <= 5\ngen\n doors\nend\n' };
    expect(await alm('solve a.lp', files)).toMatchObject({ code: 2, err: expect.stringMatching(/a\.lp:6: integer/) });
    const { out, left } = await alm('solve a.lp --relax --csv a.csv', files);
    expect(out).toMatch(/doors +2\.5 +0\n[^]*wood +5 +1\.5\n/);
    expect(left['a.csv']).toMatch(/variable,x,doors,[^]*constraint,constraints,,wood,/);
  });

  it('tells of a factor that stands in place of a multiplier', () => {
    const factors = { multipliers: { cut: [[1], [-1]] } };
    expect(summary({ ...PLAN, factors })).toContain('cut is −RRᵀ, where R has 2 rows and 1 column.');
  });

  it('shows a table in which wide characters keep the columns straight', () => {
    expect(summary(PLAN)).toContain(`Solution: ship
  plant  market      value  bound multiplier
  Malmö  Oslo            5                 0
  Malmö  Rome            0              -2.5
  東京   Oslo    0.3333333                 0
`);
    expect(summary(over(['e\u0301', '👨‍👩‍👧', `${'x'.repeat(99)}y`]))).toContain(
      [`  e\u0301${' '.repeat(46)}1`, `  👨‍👩‍👧${' '.repeat(45)}2`, `  ${'x'.repeat(20)}…${'x'.repeat(19)}y      3`].join(
        '\n',
      ),
    );
  });

  it('gets no control character from a label, a name or a reason', () => {
    const result = JSON.stringify({ ...SENSITIVE, conflict: INFEASIBLE.conflict, runaway: UNBOUNDED.runaway });
    const hostile: Result = JSON.parse(result.replace(/東京|plant|ship|price|jump/g, '\\u001b[2J\\u009b\\r\\u202e$&'));
    expect(summary(hostile).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(jsonLine(hostile).trimEnd()).not.toMatch(/\p{Cc}/u);
    expect(JSON.parse(jsonLine(hostile))).toEqual(hostile);
  });

  it('leaves out the zeros of a long table, and shows all with --all', () => {
    const result = over(items(100), (k) => (k === 70 ? 3 : 0));
    expect(summary(result, false, false)).toMatch(
      /value\n +item70 +3\n +The value is 0 in the other 99 of 100 .*--all/s,
    );
    expect(summary(result, false, true).match(/item\d+/g)).toEqual(items(100));
    expect(summary({ ...EMPTY, values: over(items(30)).values }, false, true)).toMatch(/\n +29 +30\n$/);
    expect(summary(PLAN, false, false)).not.toContain('--all');
  });

  it('shows sensitivities, conflicts and runaway variables', () => {
    expect(summary(SENSITIVE)).toMatch(/Sensitivities to price\n +objective +11\n.*to w\n +The values jump here/s);
    expect(summary(INFEASIBLE)).toMatch(/ship\['東京', 'Oslo'] +bound +≥ 6 +2\n/);
    expect(summary(UNBOUNDED)).toMatch(/use\['東京', 0, 'jan'] +\+∞\n/);
  });
});

describe('alm solve', () => {
  it('has the labels in JSON and in a saved result, from which it starts', async () => {
    const { records, left } = await alm('solve m.yaml --json --output r.json', FILES);
    const labels = { variables: { order: [{ name: 'shops', keys: { shop: ['Malmö', '=1+1'] } }] } };
    expect([records()[0], JSON.parse(left['r.json'])]).toMatchObject([{ labels }, { labels }]);
    const [again] = (await alm('solve m.yaml --json --warm-start r.json --max-iterations 0', left)).records();
    expect(again).toMatchObject({ warnings: [], x: [expect.closeTo(5, 3), expect.closeTo(2, 3)] });
  });

  it('prints the conflict of an infeasible model, unless it is told not to search', async () => {
    // Two orders of at least 2 pass a cap of 3 by 1.
    const { out } = await alm('solve m.yaml --set cap=3', FILES);
    expect(Number(/\n +order\['Malmö'] +bound +≥ 2 +(\S+)\n/.exec(out)?.[1])).toBeCloseTo(1, 4);
    expect((await alm('solve m.yaml --set cap=3 --no-conflict', FILES)).out).not.toContain('Conflict');
  });

  it('differentiates in the parameters that --sensitivity names', async () => {
    // The first order follows its wish, and the second stays at 2, where (2 − 1 − extra)² has the slope −2.
    const [record] = (await alm('solve m.yaml --json --sensitivity extra,cap --sensitivity extra', FILES)).records();
    const near = (value: number) => expect.closeTo(value, 5);
    expect(record).toMatchObject({
      boundMultipliers: { order: [0, near(-2)] },
      constraintValues: { total: near(7) },
      sensitivities: {
        extra: { objective: near(-2), values: { order: [near(1), near(0)] } },
        cap: { objective: near(0) },
      },
    });
  });

  it('passes --no-polish to the solver', async () => {
    const polish = async (...words: string[]) =>
      (await solverOptions(new Arguments(words, SOLVER_FLAGS), processHost())).polish;
    expect([await polish(), await polish('--no-polish')]).toEqual([undefined, false]);
  });

  it('writes CSV files, and replaces them the next time', async () => {
    const words = 'solve m.yaml --csv all.csv --csv order=order.csv';
    const { left, code } = await alm(`${words} --set extra=10`, (await alm(words, FILES)).left);
    const rows = left['order.csv'].split('\n').map((line) => line.split(','));
    expect([code, rows[0][0], rows[2][0], +rows[2][1]]).toEqual([0, '\ufeffshop', "'=1+1", expect.closeTo(11, 4)]);
    expect(left['all.csv']).toContain('\nconstraint,total,');
  });

  it.each([
    ['--csv shops.csv', 'shops.csv: cannot be written: it exists and is not a table that --csv wrote'],
    ['--csv order=mine.csv', 'mine.csv: cannot be written'],
    ['--csv m.yaml', 'would overwrite m.yaml'],
    ['--csv a.csv --csv order=./a.csv', 'would overwrite a.csv'],
    ['--csv a --output a', 'would overwrite a'],
    ['--csv a.csv m.yaml', 'holds the result of one file'],
    ['--csv ordr=a.csv', "Did you mean 'order'?"],
    ['--csv order=', 'must be FILE or NAME=FILE'],
    ['--sensitivity extra,', 'a name is missing'],
  ])('refuses %s before it solves', async (flags, message) => {
    const files = { ...FILES, 'mine.csv': '\ufeffshop,value\nMalmö,1\n' };
    const { code, out, err, left } = await alm(`solve m.yaml ${flags}`, files);
    expect([code, out, left]).toEqual([2, '', files]);
    expect(err).toContain(message);
  });

  it('does not replace its own CSV once a model reads that', async () => {
    const { left: files } = await alm('solve m.yaml --csv order=shops2.csv', FILES);
    files['m.yaml'] = files['m.yaml'].replace('shops.csv', 'shops2.csv').replace('shops.wish', 'shops.value');
    const { code, err, left } = await alm('solve m.yaml --csv order=shops2.csv', files);
    expect([code, left]).toEqual([2, files]);
    expect(err).toContain('the model reads this table');
  });
});

describe('alm sweep', () => {
  const point = (result: Result) =>
    ({ parameters: { p: 1 }, result }) as Parameters<ReturnType<typeof csvTable>['add']>[0];

  it('has a column for each labelled entry', async () => {
    const { out } = await alm('sweep m.yaml --jobs 1 --vary extra=0,3', FILES);
    const [titles, , cells] = out.split('\n').map((line) => line.split(','));
    expect(titles.slice(3, 5)).toEqual(["order['Malmö']", "order['=1+1']"]);
    expect(cells.slice(3, 5).map(Number)).toEqual([expect.closeTo(8, 4), expect.closeTo(4, 4)]);
  });

  it('keeps each entry in its column when the labels change, and names one that has none', () => {
    const table = csvTable(['p'], () => []);
    expect(table.add(point(over(['a', "b', 'c"])))).toContain(`objective,v['a'],"v['b'', ''c']",iterations`);
    const later = point(over(['new', 'newer', 'a']));
    expect([table.add(later).split(',').slice(3, 5), table.omitted(later)]).toEqual([['3', ''], ["v['new']"]]);
  });

  it('keeps to one cell what is deep and has no labels, or is too long for a spreadsheet', () => {
    const text = (result: Result): string => csvTable(['p'], () => []).add(point(result));
    expect(text(PLAN)).toContain(`"use['東京', 0, 'feb']",t,`);
    expect(text({ ...PLAN, labels: undefined })).toContain(',"[[[1,2]],[[3,4]]]",7,');
    expect(text(over(items(MAX_ENTRY_COLUMNS + 1)))).toMatch(/^p,status,objective,v,iterations/);
  });
});
