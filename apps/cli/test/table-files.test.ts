import { expect, test } from 'vitest';
import { alm } from './run.js';

const model = (table: string): string =>
  `tables:\n  points: ${table}\nparameters: { shift: 0 }\nvariables: { c: { lower: -99, upper: 99 } }\nminimize: sum((points.x + shift - c)^2)\n`;
const FILES = { 'in/m.yaml': model('data\\p.csv'), 'in/data/p.csv': 'x\n1\n2\n6\n', 'data/p.csv': 'x\n50\n' };

test.each(['solve --json', 'solve --json --jobs 1', 'sweep --json --jobs 1 --vary shift=0'])(
  "alm %s finds a table from the model's folder",
  async (words) => {
    const { records, err } = await alm(`${words} in/m.yaml`, FILES);
    expect([records()[0].values.c, err]).toEqual([expect.closeTo(3, 4), '']);
  },
);

test('an analysis reads tables too', async () => {
  expect(await alm('analyze in/m.yaml', FILES)).toMatchObject({ code: 0, err: '' });
});

test.each(['', ' --jobs 1'])('--sensitivity%s keeps its parameter changeable', async (flags) => {
  const { records } = await alm(`solve --json --sensitivity shift${flags} in/m.yaml`, FILES);
  expect(records()[0].sensitivities.shift.values.c).toBeCloseTo(1, 4);
});

test.each([
  ['none.csv', 'in/m.yaml:2:3: tables.points: in/none.csv: cannot be read: there is no such file'],
  ['data', 'it is a folder'],
  ['file:///p.csv', 'a table is not downloaded'],
])('the table %s is refused with its cause', async (table, message) => {
  for (const words of ['solve', 'sweep --vary shift=0,1']) {
    const { code, err, out } = await alm(`${words} in/m.yaml`, { ...FILES, 'in/m.yaml': model(table) });
    expect({ code, err, out }).toEqual({ code: 2, err: expect.stringContaining(message), out: '' });
  }
});

test("a table's warnings are printed", async () => {
  const { err } = await alm('solve m.yaml', { 'm.yaml': model('p.csv'), 'p.csv': 'n,x\na,1\nb,2\nTotal,3\n' });
  expect(err).toContain('warning: p.csv: line 4 holds totals');
});

test.each(['', ' --jobs 1'])('--csv%s does not replace a table, even one that it wrote', async (flags) => {
  const source = 'sets: { n: [a, b] }\nvariables: { x: { over: n } }\nminimize: sum((x - 2)^2)\n';
  const written = (await alm('solve m.yaml --csv x=p.csv', { 'm.yaml': source })).left['p.csv'];
  const files = { 'm.yaml': model('p.csv').replace('points.x', 'points.value'), 'p.csv': written };
  expect((await alm('solve m.yaml --json', files)).records()[0].values.c).toBeCloseTo(2, 4);
  const { code, err, left } = await alm(`solve m.yaml --csv ./p.csv${flags}`, files);
  expect([code, left['p.csv'], err]).toEqual([2, written, expect.stringContaining('the output would overwrite it')]);
});
