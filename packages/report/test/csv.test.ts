import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isResultCsv, resultCsv } from '../src/index.js';
import { EMPTY, list, over, PLAN } from './labelled.js';

const linesOf = (text: string): string[] => text.slice(1).trimEnd().split('\n');
const labelCell = (label: string | number): string =>
  linesOf(resultCsv(over([label]), 'v'))[1].slice(0, -',1,,optimal'.length);

it('writes one variable or constraint with its key columns and every digit', () => {
  expect(resultCsv(PLAN, 'ship')).toBe(
    '\ufeffplant,market,value,multiplier,status\n' +
      'Malmö,Oslo,5,0,optimal\nMalmö,Rome,0,-2.5,optimal\n東京,Oslo,0.3333333333333333,0,optimal\n',
  );
  expect(linesOf(resultCsv(PLAN, 'supply')).slice(0, 2)).toEqual([
    'name,value,multiplier,status',
    'Malmö,5,0.25,optimal',
  ]);
  expect(linesOf(resultCsv(PLAN, 'use')).slice(0, 4)).toEqual([
    'name,index,month,value,multiplier,status',
    'Malmö,0,jan,1,0,optimal',
    'Malmö,0,feb,2,0,optimal',
    '東京,0,jan,3,0,optimal',
  ]);
});

it('writes a whole result as one table', () => {
  const lines = linesOf(resultCsv({ ...PLAN, status: 'stalled' }));
  expect(lines).toHaveLength(2 + 8 + 3 + 3);
  expect([0, 1, 3, 8, 9, 10, 15].map((k) => lines[k])).toEqual([
    'kind,name,plant,market,plants.name,index,month,value,multiplier,status',
    'objective,objective,,,,,,0.30000000000000004,,stalled',
    'variable,ship,Malmö,Rome,,,,0,-2.5,stalled',
    'variable,use,,,東京,0,feb,4,9,stalled',
    'variable,t,,,,,,7,1.5,stalled',
    'constraint,supply,,,Malmö,,,5,0.25,stalled',
    'defined,cost,東京,Oslo,,,,30,,stalled',
  ]);
});

it('gives every column a title of its own', () => {
  const header = (...axes: ReturnType<typeof list>[]): string =>
    linesOf(
      resultCsv(
        { ...EMPTY, values: { v: [[1]] }, labels: { variables: { v: axes }, constraints: {}, defined: {} } },
        'v',
      ),
    )[0];
  const named = (name: string) => ({ name, keys: { id: ['a'] } });
  expect(header(list('city', ['a']), list('city', ['a']))).toMatch(/^city,city2,value,/);
  expect(header(named('plants'), named('markets'))).toMatch(/^plants\.id,markets\.id,value,/);
  expect(header(list('status', ['a']), list('value', ['a']))).toMatch(/^status2,value2,value,/);
});

it('asks which is meant where a variable and a constraint share a name', () => {
  const result = { ...EMPTY, values: { a: 1, constructor: 3 }, multipliers: { a: 2 }, constraintValues: {} };
  expect(() => resultCsv(result, 'a')).toThrow('write variables.a or constraints.a');
  expect(linesOf(resultCsv(result, 'constraints.a'))[1]).toBe(',2,optimal');
  expect(linesOf(resultCsv({ ...result, boundMultipliers: {} }, 'constructor'))[1]).toBe('3,,optimal');
  expect(() => resultCsv(PLAN, 'shop')).toThrow("'ship'");
});

// prettier-ignore
it.each([
  '=1+1', '+47', '-5', '@x', ' =1', '＝1', '007', '1-2', '1/2', '1.10', '1e5', '2E3', '12:30', '5%', '$5', '(5)', '3 pm',
  '2024-01', '2024-01-31T12:00', 'MARCH1', 'Jan-24', '1 May', 'TRUE', '#N/A', '1234567890123456', 1234567890123456,
])('keeps the label %s as text', (label) => expect(labelCell(label)).toBe(`'${label}`));

it.each(['Oslo', 'may', 'A-1', '2024-Q1', '3M', '1A', 'Marathon 2', '12', '2024-01-31', -5, 0.1])(
  'leaves the label %s as it is',
  (label) => expect(labelCell(label)).toBe(`${label}`),
);

it('quotes separators, and keeps a row on one line', () => {
  expect(['a,b', 'a;=1', '5" nail', 'a\r\n=1', '\t=1'].map(labelCell)).toEqual([
    '"a,b"',
    '"a;=1"',
    '"5"" nail"',
    'a =1',
    "' =1",
  ]);
});

it('knows its own tables, whatever the labels, from any that somebody added to', () => {
  const property = fc.property(fc.array(fc.string({ unit: 'binary' })), (labels) => {
    expect([isResultCsv(resultCsv(over(labels))), isResultCsv(resultCsv(over(labels), 'v'))]).toEqual([true, true]);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
  const ours = resultCsv(PLAN, 'ship');
  const others = [ours.slice(1), `${ours}total,,5,,\n`, ours.replaceAll('\n', ',note\n'), '\ufeffname,value\na,1\n'];
  expect(others.map(isResultCsv)).toEqual([false, false, false, false]);
});
