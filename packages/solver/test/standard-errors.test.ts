import { readResult, writeResult } from '@alm/formats';
import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { solve, type Model } from '../src/index.js';

const t = [0, 1, 2, 3, 4, 5];
const y = [1.1, 2.9, 5.2, 6.8, 9.3, 10.7];
const sum = (v: number[]) => v.reduce((a, b) => a + b, 0);
const relatively = (value: number, digits = 6) => expect.closeTo(value, digits - Math.log10(value));

/** The textbook's standard errors of a straight line. */
const spread = sum(t.map((each) => (each - sum(t) / 6) ** 2));
const slope = sum(t.map((each, i) => (each - sum(t) / 6) * y[i])) / spread;
const intercept = (sum(y) - slope * sum(t)) / 6;
const deviation = Math.sqrt(sum(t.map((each, i) => (intercept + slope * each - y[i]) ** 2)) / 4);
const LINE = {
  a: deviation * Math.sqrt(sum(t.map((each) => each * each)) / 6 / spread),
  b: deviation / Math.sqrt(spread),
};

/** The same for the slope of a line whose intercept is held. */
function heldAt(a: number) {
  const squares = sum(t.map((each) => each * each));
  const b = sum(t.map((each, i) => each * (y[i] - a))) / squares;
  return Math.sqrt(sum(t.map((each, i) => (a + b * each - y[i]) ** 2)) / 5 / squares);
}

const line: Model = { parameters: { t, y }, variables: { a: {}, b: {} }, minimize: 'sum((a + b * t - y)^2)' };
const fitted = (changes: Partial<Model>, options = {}) =>
  solve({ ...line, ...changes } as Model, { standardErrors: true, ...options });

describe.each(['least-squares', 'newton'])('standard errors after %s', (inner) => {
  it.each<[string, Partial<Model>]>([
    ['a straight line', {}],
    ['a multiple of the objective, with a constant', { minimize: '7 + 1e6 * mean((a + b * t - y)^2)' }],
    ['the negative, maximised', { minimize: undefined, maximize: '-sum((a + b * t - y)^2)' }],
    [
      'bounds and constraints that are idle',
      { variables: { a: { lower: 1 }, b: { upper: 9 } }, constraints: ['a + b <= 3.2'] },
    ],
  ])('are the textbook ones for %s', (_, changes) => {
    const { standardErrors, warnings } = fitted(changes, { inner });
    expect(standardErrors).toEqual({ a: relatively(LINE.a), b: relatively(LINE.b) });
    expect(warnings).toEqual([]);
  });

  it('hold a variable on its bound, and give it none', () => {
    const { standardErrors, warnings } = fitted({ variables: { a: { lower: 2 }, b: {} } }, { inner });
    expect(standardErrors).toEqual({ a: NaN, b: relatively(heldAt(2), 5) });
    expect(warnings).toEqual([expect.stringMatching(/on a bound.*: a\.$/)]);
  });

  it.each<[string, Partial<Model>]>([
    ['equal bounds', { variables: { a: { lower: 2, upper: 2 }, b: {} } }],
    ['an active inequality', { constraints: ['1000 * a >= 2000'] }],
    ['an equality that stands twice', { constraints: ['a == 2', '3 * a == 6'] }],
  ])('are 0 for a variable that is held by %s', (_, changes) => {
    const { standardErrors, warnings } = fitted(changes, { inner });
    expect(standardErrors).toEqual({ a: expect.closeTo(0, 12), b: relatively(heldAt(2), 5) });
    expect(warnings).toEqual([]);
  });

  it('reach a variable that only an equality defines', () => {
    const { standardErrors } = fitted(
      { variables: { a: {}, b: {}, c: {} }, constraints: ['c == 1000 * b'] },
      { inner },
    );
    expect(standardErrors).toEqual({ a: relatively(LINE.a), b: relatively(LINE.b), c: relatively(1000 * LINE.b) });
  });

  it('are exactly 0 for variables that the active constraints fix together', () => {
    const constraints = ['19 <= c <= 22', '0.3 * c + 0.7 * a == 88'];
    const { standardErrors } = fitted({ variables: { a: {}, b: {}, c: {} }, constraints }, { inner });
    expect(standardErrors).toMatchObject({ a: 0, c: 0 });
  });

  it('name the variables that the data cannot tell apart, and keep the others', () => {
    const variables = { a: {}, b: { size: 2, start: 1 } };
    const { standardErrors, warnings } = fitted({ variables, minimize: 'sum((a + prod(b) * t - y)^2)' }, { inner });
    expect(standardErrors).toEqual({ a: relatively(LINE.a), b: [NaN, NaN] });
    expect(warnings).toEqual([expect.stringMatching(/do not determine.*: b\[0\], b\[1\]\.$/)]);
  });
});

describe('standard errors', () => {
  it("agree with ml-matrix's inverse on random regressions in any units", () => {
    const entry = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 100);
    const data = fc.array(fc.array(entry, { minLength: 4, maxLength: 4 }), { minLength: 9, maxLength: 14 });
    const exponents = fc.array(fc.integer({ min: -8, max: 8 }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(data, exponents, (rows, powers) => {
        const plain = rows.map((row, i) => row.slice(0, 3).map((value, j) => value + (i === j ? 50 : 0)));
        const target = rows.map((row, i) => row[3] + Math.sin(i * i));
        const A = plain.map((row) => row.map((value, j) => value * 10 ** powers[j]));
        const { objective, standardErrors } = solve(
          { parameters: { A, target }, variables: { w: { size: 3 } }, minimize: 'sum((matmul(A, w) - target)^2)' },
          { standardErrors: true },
        );
        const variances = inverse(new Matrix(plain).transpose().mmul(new Matrix(plain))).diag();
        const expected = variances.map((v, j) => Math.sqrt((v * objective) / (rows.length - 3)) / 10 ** powers[j]);
        expect(standardErrors?.w).toEqual(expected.map((value) => relatively(value)));
      }),
      { seed: 18, numRuns: 30 },
    );
  });

  it('are those of the formula for plain functions, however small or far from 0 a variable is', () => {
    const counts = [3.1, 5.8, 8.3, 6.2, 2.8, 1.1].map((value) => value * 1e-12);
    const times = t.map((each) => 1.7e9 + each);
    const start = [7e-12, 1.7e9 + 2.2];
    const exact = solve(
      {
        parameters: { counts, times },
        variables: { x: { size: 2, start } },
        minimize: 'sum((x[0] * exp(-(times - x[1])^2 / 4) - counts)^2)',
      },
      { standardErrors: true },
    );
    const residuals = ([height, peak]: number[]) =>
      times.map((time, i) => height * Math.exp(-((time - peak) ** 2) / 4) - counts[i]);
    const { standardErrors } = solve({ start, minimize: { residuals } }, { standardErrors: true });
    expect(standardErrors?.x).toEqual(exact.standardErrors?.x.map((value) => relatively(value, 3)));
    expect(standardErrors?.x[1]).toBeGreaterThan(0.01);
  });

  it.each<[string, Partial<Model>, object?]>([
    ['not a sum of squares', { minimize: 'sum((a + b * t - y)^2) + a' }],
    ['no more residuals than free variables', { minimize: '(a - 1)^2 + (b - 2)^2' }],
    ['no solution was found', { constraints: ['a >= 1', 'a <= 0'] }],
    ['only under bounds, equalities and inequalities', { constraints: ['soc(1, a, b)'] }],
    ['beyond maxEvaluations', {}, { maxEvaluations: 1000 }],
  ])('are left out with the reason: %s', (reason, changes, options) => {
    const result = fitted(changes, options);
    expect(result).not.toHaveProperty('standardErrors');
    expect(result.warnings).toEqual([expect.stringContaining(reason)]);
  });

  it('come only when asked for, and are saved with a result', () => {
    expect(solve(line)).not.toHaveProperty('standardErrors');
    expect(() => fitted({}, { standardErrors: 'yes' })).toThrow('options.standardErrors: must be true or false');
    const result = fitted({ variables: { a: { lower: 2 }, b: {} } });
    expect(readResult(writeResult(result)).standardErrors).toEqual({ a: NaN, b: result.standardErrors?.b });
  });
});
