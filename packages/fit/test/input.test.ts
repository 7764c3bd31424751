import { expect, test } from 'vitest';
import { AlmError, fit, type FormulaFit } from '../src/index.js';
import { expectNear } from './helpers.js';

const data = { time: [1, 2, 3, 4], y: [3, 5, 7, 9] };
const records = data.time.map((time, i) => ({ time, y: data.y[i], note: 'ignored' }));

test.for<[string, FormulaFit['data']]>([
  ['y = a * time + b', records],
  ['y ~ a * time + b', { rows: records }],
  ['y == a * time + b', { columns: { time: Float64Array.from(data.time), y: data.y.map(String) } }],
  ['speed = a * elapsed_time + b', { 'Elapsed time (s)': data.time, 'Speed [m/s]': data.y }],
  [`'y=' = a * "t (s)" + b`, { 't (s)': data.time, 'y=': data.y }],
  ['log(y) = a * time + b', { ...data, y: data.y.map(Math.exp) }],
  ['y = a * (time - min(time) + 1) + b', { ...data, time: [11, 12, 13, 14] }],
  ["y = a * (day - '2024-02-27') + b", { day: ['2024-02-28', '2024-02-29', '2024-03-01', '2024-03-02'], y: data.y }],
  ['y = a * day + b', { day: data.time.map((day) => new Date(day * 86_400_000)), y: data.y }],
  ["y = where(kind == 'u', a, b) * x", { kind: ['u', 'v', 'u', 'v'], x: data.time, y: [2, 2, 6, 4] }],
  ['y = a * τ + b', { τ: data.time, y: data.y }],
])('%s reads its columns', ([formula, table]) => {
  const { values } = fit({ formula, data: table });
  expectNear(values.a, 2);
  expectNear(values.b, 1);
});

test('a short name differs from a header by its capitals', () => {
  const { values } = fit({ formula: 'v = V * S / (K + S)', data: { 'S (mM)': [1, 2, 6], 'v (1/s)': [2, 3, 4.5] } });
  expectNear(values.V, 6);
});

test.for<[Partial<FormulaFit> & Record<string, unknown>, RegExp]>([
  [{ formula: 'y = a * tiem' }, /tiem is no column. Did you mean 'time'/],
  [{ formula: 'y = a * x + b' }, /uses no column.*'time', 'y'/],
  [{ formula: 'z = a * time' }, /unknown column 'z'/],
  [{ formula: 'a * time' }, /left of '='/],
  [{ formula: 'y = a * * time' }, /^formula, line 1, column 9/],
  [{ formula: 'y = a * cumsum(time)' }, /cannot combine rows/],
  [{ formula: 'y = a * time / sum(a * time)' }, /cannot combine rows/],
  [{ formula: 'y = 2 * time' }, /no parameter/],
  [{ formula: 'log(y - 5) = a * time' }, /row 1, column 'y': log\(y - 5\) is NaN/],
  [{ formula: 'y = a / (time - 3)' }, /row 3: the formula gives/],
  [{ formula: "y = a * (time == 'x')" }, /no row has 'x'/],
  [{ data: { ...data, y: [3, 5, 'n/a', 9] } }, /row 3, column 'y': 'n\/a' is not/],
  [
    { data: { columns: { ...data, y: [3, null, 7, 9] }, source: 'a.csv', lines: [2, 4, 5, 6] } },
    /^a.csv: line 4, column 'y': the cell is empty/,
  ],
  [{ data: { ...data, time: ['2023-02-28', '2023-02-30', '', ''] } }, /row 2, column 'time'.*not a date/],
  [{ data: { ...data, y: [3] } }, /'y' has 1 rows/],
  [{ data: [] }, /no rows/],
  [{ start: { q: 1 } }, /unknown parameter 'q'/],
  [{ start: { a: NaN } }, /start.a: must be a finite number/],
  [{ start: { time: 1 } }, /time is a column/],
  [{ lower: { a: 2 }, upper: { a: 1 } }, /above the upper bound/],
  [{ sigma: 'time - 1' }, /row 1, column 'time': sigma must be/],
  [{ weights: [1, 2] }, /has 2 numbers/],
  [{ scale: 1 }, /needs a robust loss/],
  [{ confidence: 95 }, /between 0 and 1/],
  [{ strat: {} }, /Did you mean 'start'/],
])('%j is refused', ([change, message]) => {
  const run = (): unknown => fit({ formula: 'y = a * time', data, ...change });
  expect(run).toThrow(AlmError);
  expect(run).toThrow(message);
});

test("a function's misspelt column is named, and so is one that a prediction lacks", () => {
  const options = { response: 'y', data, start: { a: 1 } };
  expect(() => fit({ ...options, formula: (row, { a }) => a * row.tiem })).toThrow(/unknown column 'tiem'/);
  expect(() => fit({ ...options, formula: (row, { a }) => a * row.time }).predict({ t: 1 })).toThrow(
    /'time' is missing/,
  );
});

test('a prediction takes a column by any name that the formula would', () => {
  const line = fit({ formula: 'y = a * time + b', data: { 'Time (min)': [0, 1, 2, 3], y: [1, 3, 5, 7] } });
  expect(line.predict({ time: 30 })).toBeCloseTo(61, 6);
  expect(line.predict({ 'Time (min)': 30, time: 0 })).toBeCloseTo(61, 6);
  expect(line.predict({ Time: [10] })[0]).toBeCloseTo(21, 6);
  expect(() => line.predict({ hours: 1 })).toThrow("the column 'Time (min)' is missing");
});
