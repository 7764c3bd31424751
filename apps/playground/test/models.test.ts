import { expect, it } from 'vitest';
import { GALLERY, NEW_FIT, NEW_MODEL } from '../src/gallery.js';
import { sortFiles } from '../src/models/dropped.js';
import { edited } from '../src/models/editing.js';
import { mentions } from '../src/models/file-names.js';
import { BLANK, fromFragment, toFragment, wholeFragment } from '../src/setup.js';
import { fitCurve, readBounds, readStarts } from '../src/worker/fit.js';
import { readNumbers } from '../src/worker/numbers.js';
import { check } from '../src/worker/outline.js';

const file = (name: string, content = 'x\n1\n') => ({ name, content });

it('reads a list of numbers, and refuses a comma that may be a decimal mark', () => {
  for (const text of ['0, 5', '0;5', '0 5', '0.0,5']) expect(readNumbers(text, 'λ')).toEqual([0, 5]);
  expect(readNumbers('1,2,3', 'λ')).toEqual([1, 2, 3]);
  for (const text of ['0,5', '-0,5', '0,5; 1,5', '1, 0,5', '0,5, 1', '1,5e-3'])
    expect(() => readNumbers(text, 'λ'), text).toThrow('is unclear');
});

it('carries tables and a doubtful comma through a link, if they fit', () => {
  const setup = { ...NEW_MODEL, lambda: '0,5', attachments: [file('a&b=é.csv'), file('__proto__')] };
  expect(fromFragment(toFragment(setup, 'result')).setup).toEqual(setup);
  expect(fromFragment('#model=&lambda=0,5').setup?.lambda).toBe('0, 5');
  expect(wholeFragment({ ...BLANK, attachments: [file('a.csv', ',\n'.repeat(200_000))] }, '')).toBeUndefined();
});

it('gives each of several dropped problems its own files', () => {
  const [a, b, col] = [file('a.csv'), file('data.csv'), file('n.col')];
  const files = [a, file('m.yaml', 'tables: { t: in/data.csv }'), b, file('n.nl'), col, file('other.row')];
  const { opened, unused } = sortFiles(files, BLANK, false);
  expect(opened.map(({ file, attachments, fit }) => [file, attachments, fit])).toEqual([
    ['m.yaml', [b], ''],
    ['n.nl', [col], ''],
    ['a.csv', undefined, 'yes'],
  ]);
  expect(unused).toEqual(['other.row']);
  expect(mentions('# a.csv\nt: data.csv', 'a.csv')).toBe(false);
});

it("attaches a table to the user's model, and gives a fit new data", () => {
  expect(sortFiles([file('a.csv')], NEW_MODEL, true).attached).toEqual([file('a.csv')]);
  expect(sortFiles([file('a.csv')], NEW_FIT, true).opened).toMatchObject([{ file: 'a.csv', curve: NEW_FIT.curve }]);
  const [both] = sortFiles([file('2024 sales.csv'), file('b.csv')], GALLERY[0].setup, false).opened;
  expect(check(both).size).toBe('1 variable, 0 constraint rows');
});

it('never lets one dropped file stand for two tables', () => {
  const model = 'tables: { a: 2023/t.csv, b: 2024/t.csv }\nvariables: { m: {} }\nminimize: m^2';
  expect(() => check({ ...BLANK, model, attachments: [file('t.csv')] })).toThrow('give the two different names');
});

it('tells the format afresh as the text changes', () => {
  expect(edited(BLANK, 'Minimize\n x\nSubject To\n x >= 1\nEnd\n').setup.file).toBe('model.lp');
  const nl = { ...BLANK, file: 'a.nl', model: 'g3 1 1 0\n1\n2\n3\n', attachments: [file('a.col')] };
  expect(edited(nl, `${nl.model}4`).setup).toMatchObject({ file: 'a.nl', attachments: nl.attachments });
  expect(edited(nl, 'v').setup).toMatchObject({ file: 'model.yaml', attachments: [] });
  expect(edited({ ...BLANK, file: 'plan.yaml' }, 'g').setup.file).toBe('plan.yaml');
  expect(edited(NEW_FIT, 'variables:').setup).toMatchObject({ file: 'model.yaml', fit: '' });
});

it("reads a fit's starts and bounds, and names the field of a mistake", () => {
  expect(readStarts('a=2,k = -1e-3; c: 4')).toEqual({ a: 2, k: -0.001, c: 4 });
  expect(() => readStarts('a = 0,5')).toThrow("Starts: '0,5' is not a number");
  expect(readBounds('k >= 0, k ≤ 2, c = 1, hypot(a, b) <= 1')).toEqual({
    lower: { k: 0 },
    upper: { k: 2 },
    fixed: { c: 1 },
    constraints: ['hypot(a, b) <= 1'],
  });
  expect(() => fitCurve({ ...NEW_FIT, start: 'q = 1' })).toThrow(/^Starts: .*'q'/);
  expect(() => fitCurve({ ...NEW_FIT, model: `${NEW_FIT.model}5,\n` })).toThrow('Leave out rows');
});
