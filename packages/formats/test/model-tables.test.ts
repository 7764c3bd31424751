import { describe, expect, test } from 'vitest';
import { readProblem, type ReadOptions } from '../src/index.js';

const REST = 'variables:\n  x: { over: plants, start: 1 }\nminimize: sum(plants.cost * x)\n';
const model = (plants: string): string => `tables:\n  plants: ${plants}\n${REST}`;
const CSV = 'name,cost\nA,2\nB,5\n';

/** The objective at the start, which is the sum of the costs. */
function total(text: string, options?: ReadOptions): number {
  const problem = readProblem(text, { file: 'in/m.yaml', ...options }).build();
  return problem.evaluate(problem.start, new Float64Array(0));
}

describe('a model that names files', () => {
  test('tells which, and cannot be built without them', () => {
    const file = readProblem(
      `tables:\n  plants: p.csv\n  a: { file: d/q.csv }\n  b: p.csv\n  c: { file: [x] }\n${REST}`,
    );
    expect(file.tableFiles).toEqual(['p.csv', 'd/q.csv']);
    expect(() => file.build()).toThrow("the file 'p.csv' did not come with the model");
    expect(() => total(model('constructor'), { tables: {} })).toThrow('in/m.yaml:2:3: tables.plants: the file');
  });

  test('gets them from a map or a function', () => {
    expect(total(model('p.csv'), { tables: { 'p.csv': CSV } })).toBe(7);
    expect(total(model('p.csv'), { tables: (name) => (name === 'p.csv' ? Buffer.from(CSV) : undefined) })).toBe(7);
  });

  test('says how they are read', () => {
    const tables = { 'p.csv': 'cost;name\n1.000;A\n1.000;B\n' };
    expect(() => total(model('p.csv'), { tables })).toThrow(/in\/p\.csv.*line 2 has '1\.000'/);
    expect(total(model("{ file: p.csv, key: name, decimal: ',' }"), { tables })).toBe(2000);
  });

  test.each([
    ['p.csv', 'name,cost\nA,2\nB,5,1\n', /^in\/p\.csv:3: this row has 3 fields/],
    ['p.csv', 'Costs\nname,cost\nA,2\nB,\n', /in\/p\.csv.*line 4.*'cost'.*empty/],
    ['{ file: p.csv, decimals: . }', CSV, /^in\/m\.yaml:2:26: .*Did you mean 'decimal'/],
    ['{ file: p.csv, decimal: comma }', CSV, /^in\/m\.yaml:2:26: tables\.plants\.decimal: must be/],
    ['{ file: p.csv, key: name, cost }', CSV, /a comma splits 'cost' off/],
  ])('places a mistake with %s', (plants, csv, message) => {
    expect(() => total(model(plants), { tables: { 'p.csv': csv } })).toThrow(message);
  });

  test("passes on their warnings, with the file's name", () => {
    const { warnings } = readProblem(model('p.csv'), { tables: { 'p.csv': `${CSV}Total,7\n` } });
    expect(warnings).toEqual([expect.stringMatching(/^p\.csv: line 4 holds totals/)]);
  });
});

describe('a model that holds its tables', () => {
  const many = Array.from({ length: 30 }, (_, i) => i + 1);

  test.each([
    ['[{ name: A -1, cost: 2 }, { name: B, cost: 5 }]', 7],
    ['{ name: [A -1, 2024-01-05, no], cost: [2, 5, 1] }', 8],
    ['\n    name:\n      - Seattle\n    cost:\n      - 2', 2],
    [`{ name: [${many.join(', ')}], cost: [${many.join(', ')}] }`, 465],
    ['|\n    name,cost\n    A,2\n    B,5', 7],
    [`|\n    name,${many.map((i) => `c${i}`).join()},cost\n    A,${many.join()},4`, 4],
  ])('reads %j with no warning', (plants, sum) => {
    expect(total(model(plants))).toBe(sum);
    expect(readProblem(model(plants)).warnings).toEqual([]);
  });

  test('reads CSV in JSON', () => {
    const json = { tables: { p: CSV }, variables: { x: { over: 'p', start: 1 } }, minimize: 'sum(p.cost * x)' };
    expect(total(JSON.stringify(json))).toBe(7);
  });

  test('keeps the zeros of a label', () => {
    const text = model('{ name: [7, 007], cost: [2, 05] }').replace('plants.cost', "plants.cost['007']");
    expect(total(text)).toBe(10);
  });

  test.each([
    ['[{ name: A, cost: 1,500 }]', "in/m.yaml:2:31: a comma splits '500' off"],
    ['[{ name: Portland, OR, cost: 1 }]', "a comma splits 'OR' off"],
    ['{ name: [A, B], cost: [1,000, 2,000] }', 'looks like one number'],
    ['|\n    name,cost\n    A,2\n    B,5,1', 'in/m.yaml:5: this row has 3 fields'],
  ])('refuses %j', (plants, message) => {
    expect(() => total(model(plants))).toThrow(message);
  });
});

test('the parameters that are named stay changeable', () => {
  const text = 'parameters: { a: 2, b: 3 }\nvariables: { x: { start: 1 } }\nminimize: a * x + b';
  type Changeable = { setParameters(values: object): { evaluate(x: Float64Array, g: Float64Array): number } };
  const problem = readProblem(text, { changeable: ['a'] }).build() as unknown as Changeable;
  expect(problem.setParameters({ a: 10 }).evaluate(Float64Array.of(1), new Float64Array(0))).toBe(13);
  expect(() => problem.setParameters({ b: 10 })).toThrow('parameters.b: cannot be set');
  expect(() => readProblem(text, { changeable: ['c'] })).toThrow("unknown parameter 'c'");
});
