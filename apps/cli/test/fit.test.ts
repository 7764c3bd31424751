import { expect, test } from 'vitest';
import { alm } from './run.js';

// The line through these has the slope 1.9 and the intercept 1.4, and leaves a sum of squares of 0.7.
const files = { 'data.csv': 'Time (s);y\n0;1,5\n1;3,5\n2;4,5\n3;7,5\n' };
const LINE = ['fit', 'data.csv', 'y = a * time + b'];

test('prints the values and standard errors, as a table or as JSON', async () => {
  const { code, records } = await alm([...LINE, '--start', 'a=2,b=-1', '--json', '--residuals'], files);
  const [{ status, values, standardErrors, residuals }] = records();
  expect([code, status]).toEqual([0, 'optimal']);
  expect(values).toEqual({ a: expect.closeTo(1.9, 9), b: expect.closeTo(1.4, 9) });
  expect(standardErrors.a).toBeCloseTo(Math.sqrt(0.35 / 5), 9);
  expect(residuals[2]).toBeCloseTo(-0.7, 9);
  expect((await alm(LINE, files)).out).toMatch(/^a +1\.9 +0\.2646 +0\.76\d+ to 3\.03/m);
  expect((await alm([...LINE, '--upper', 'a=1'], files)).out).toMatch(/^a +1 +on a bound$/m);
  expect((await alm([...LINE, '--upper', 'a=1', '--constraint', 'a >= 2'], files)).code).toBe(1);
});

test.for<[string[], RegExp]>([
  [['fit', 'data.csv'], /name a file, and then a formula/],
  [[...LINE, '--start', 'a=1,5'], /--start: must be like/],
  [[...LINE, '--loss', 'l1'], /--loss: must be one of/],
  [['fit', 'gap.csv', 'y = a * x'], /gap.csv: line 3, column 'y': the cell is empty.*--missing skip/],
  [[...LINE, '--report', 'data.csv'], /would overwrite/],
])('refuses %j', async ([words, message]) => {
  const { code, err } = await alm(words, { ...files, 'gap.csv': 'x,y\n1,2\n2,\n3,5\n' });
  expect(code).toBe(2);
  expect(err).toMatch(message);
});

test('the report thins large data, keeps an outlier, and shows headers as text', async () => {
  const rows = Array.from({ length: 5000 }, (_, i) => `${i},${i === 1234 ? 9e4 : 2 * i + (i % 3)}\n`);
  const words = ['fit', 'big.csv', "'<b>y' = a * x", '--report', 'fit.html'];
  const page = (await alm(words, { 'big.csv': `x,<b>y\n${rows.join('')}` })).left['fit.html'];
  expect(page).toMatch(/Content-Security-Policy[^]*Data and curve[^]*>80000<[^]*Residuals[^]*of 5000 rows/);
  expect(page).not.toContain('<b>');
  expect(page.split('<circle').length).toBeLessThan(3100);
});

test('the help lists it', async () => {
  expect((await alm('--help')).out).toContain('alm fit FILE FORMULA');
});
