import { AlmError } from '@alm/core';
import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { compile } from '../src/index.js';
import { refusal, valuesAt } from './inspect.js';

const scope = {
  parameters: {
    n: 3,
    A: [
      [1, 2, 3],
      [4, 5, 6],
    ],
  },
  variables: { a: { start: 3 }, θ: { start: 0.5 }, x: { size: 3, start: [1, 2, 4] } },
  minimize: 0,
};
const constrained = (formula: string) => compile({ ...scope, constraints: { c: formula } });

describe('formulas', () => {
  it.each<[string, number | number[] | number[][]]>([
    ['-a^2', -9],
    ['-a**2', -9],
    ['2^a^2', 512],
    ['a^-1', 1 / 3],
    ['a - 2 - 1', 0],
    ['a / 2 / 3', 0.5],
    ['1 + a * 2', 7],
    ['1e-3 + 1.0D+01 + .5 + 2. + 1d−1', 12.601],
    ['−a × 2 ÷\u00a04 +\tθ', -1],
    ['min(a ‐ 1, ∞, INF, infinity)', 2],
    ['max(1,2,a) + sum([1,2]) + sum(linspace(0,1, n))', 7.5],
    ['cos(pi * θ * 2)', -1],
    ['log2(x)', [0, 1, 2]],
    ['atan2(a, -a)', 0.75 * Math.PI],
    ['x * x + 1', [2, 5, 17]],
    ['x[-1] + x[n - 2]', 6],
    ['x[1:] - x[:-1]', [1, 2]],
    ['x[::2]', [1, 4]],
    ['x[[2, 0]]', [4, 1]],
    ['sum(x[1:1]) + prod(x[1:1])', 1],
    ['diff(x)', [1, 2]],
    ['[sum(x), prod(x), mean(x), min(x), max(x)]', [7, 8, 7 / 3, 1, 4]],
    ['max(x, a)', [3, 3, 4]],
    ['[dot(x, x), norm(a, x[2]), norm(A)]', [21, 5, Math.sqrt(91)]],
    ['A[1]', [4, 5, 6]],
    ['A[:, 1]', [2, 5]],
    ['A[1][2] + A[0, 1]', 8],
    [
      'A[:, 1:]',
      [
        [2, 3],
        [5, 6],
      ],
    ],
    ['sum(A, 0)', [5, 7, 9]],
    ['sum(A, 1)', [6, 15]],
    ['matmul(A, x)', [17, 38]],
    ['matmul(x[:2], A, x)', 93],
    ['trace(outer(x, x))', 21],
    ['diag(diag(x) + eye(n))', [2, 3, 5]],
    [
      'transpose(A)',
      [
        [1, 4],
        [2, 5],
        [3, 6],
      ],
    ],
    [
      'vstack(A, x)',
      [
        [1, 2, 3],
        [4, 5, 6],
        [1, 2, 4],
      ],
    ],
    [
      'hstack(A, zeros(2))',
      [
        [1, 2, 3, 0],
        [4, 5, 6, 0],
      ],
    ],
    [
      'reshape(concat(a, x), 2, 2) * ones(2, 2)',
      [
        [3, 1],
        [2, 4],
      ],
    ],
    ['linspace(1, a, 5)', [1, 1.5, 2, 2.5, 3]],
  ])('%s', (formula, expected) => {
    const problem = constrained(`${formula} <= 0`);
    const shape =
      typeof expected === 'number'
        ? []
        : [expected.length, ...(Array.isArray(expected[0]) ? [expected[0].length] : [])];
    expect(problem.blocks[0].shape).toEqual(shape);
    expect(valuesAt(problem).rows).toEqual([expected].flat(2).map((value) => expect.closeTo(value, 12)));
  });

  it('multiplies matrices as ml-matrix does', () => {
    const size = fc.integer({ min: 1, max: 5 });
    const filled = (rows: number, columns: number, phase: number) =>
      Matrix.from1DArray(
        rows,
        columns,
        Array.from({ length: rows * columns }, (_, i) => Math.sin(phase + i * i)),
      );
    const property = fc.property(size, size, size, (m, k, n) => {
      const [A, X] = [filled(k, m, 1), filled(k, n, 2)];
      const problem = compile({
        parameters: { A },
        variables: { X: { size: [k, n], start: X } },
        minimize: 0,
        constraints: ['matmul(transpose(A), X) == 0'],
      });
      expect(valuesAt(problem).rows).toEqual(
        A.transpose()
          .mmul(X)
          .to1DArray()
          .map((value) => expect.closeTo(value, 12)),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it.each([
    ['2a <= 1', 'syntax', 2, /operator is missing/],
    ['2(a + 1) <= 1', 'syntax', 2, /operator is missing/],
    ['a <= 0,5', 'syntax', 7, /decimals/],
    ['max(a, 0,5) <= 1', 'syntax', 8, /one number or two/],
    ['[0,5, 1] <= a', 'syntax', 2, /one number or two/],
    ['“a <= 1”', 'syntax', 1, /quotation mark/],
    ['a — 1 <= 1', 'syntax', 3, /'—' \(U\+2014\)/],
    ['a = 1', 'syntax', 3, /'=='/],
    ['a < 1', 'syntax', 3, /strict/],
    ['a => 1', 'syntax', 3, /'>='/],
    ['a + 1', 'syntax', 6, /expected '<='/],
    ['sum(x)', 'syntax', 7, /expected '<='/],
    ['(a + 1 <= 2', 'syntax', 8, /only in a constraint/],
    ['a <= 1 +', 'syntax', 9, /end of the formula/],
    ['0 <= a >= 1', 'syntax', 8, /chain/],
    ['a $ 1 <= 1', 'syntax', 3, /'\$'/],
    ['x(0) <= 1', 'syntax', 1, /x\[i\]/],
    ['soc(a, x) <= 1', 'syntax', 1, /whole constraint/],
    ['norm(x, 1) <= 1', 'syntax', 1, /ambiguous/],
    ['exp(a, a) <= 1', 'syntax', 1, /1 argument/],
    ['1 + sqr(a) <= 1', 'unknown-name', 5, /'sqrt'/],
    ['1 + xx <= 1', 'unknown-name', 5, /'x'/],
    ['toString <= 1', 'unknown-name', 1, /unknown name/],
    ['constructor(a) <= 1', 'unknown-name', 1, /unknown function/],
    ['x + [1, 2] <= 1', 'size-mismatch', 3, /vector of 3 does not match a vector of 2/],
    ['x <= [1, 2]', 'size-mismatch', 3, /does not match/],
    ['A * transpose(A) <= 1', 'size-mismatch', 3, /matmul/],
    ['x[3] <= 1', 'size-mismatch', 2, /0 to 2/],
    ['x[1:5] <= 1', 'size-mismatch', 2, /slice/],
    ['psd(A)', 'size-mismatch', 1, /square/],
    ['soc(x, a)', 'size-mismatch', 1, /argument 1/],
    ['x[a] <= 1', 'invalid-problem', 3, /variables/],
    ['x[0.5] <= 1', 'invalid-problem', 3, /whole/],
    ['sum(eye(1e5)) <= 1', 'limit-exceeded', 5, /limit/],
    ['matmul(ones(500, 500), ones(500, 500)) <= 1', 'limit-exceeded', 1, /operations/],
  ])('refuses %s', (formula, code, column, reason) => {
    const error = refusal(() => constrained(formula));
    expect(error).toMatchObject({ code, place: { path: 'constraints.c', line: 1, column } });
    expect(error.reason).toMatch(reason);
  });

  it('counts lines', () => {
    expect(refusal(() => constrained('a +\n  b <= 1')).place).toMatchObject({ line: 2, column: 3 });
  });

  it('takes a million terms', () => {
    const problem = compile({ variables: { x: { start: 2 } }, minimize: `x${' + x'.repeat(999_999)}` });
    expect(valuesAt(problem).f).toBe(2e6);
  });

  it('takes 200 levels of nesting, and refuses more', () => {
    expect(valuesAt(constrained(`${'abs('.repeat(200)}a${')'.repeat(200)} <= 0`)).rows).toEqual([3]);
    for (const opening of ['(', '-', '[', 'a^', 'x[', 'exp(']) {
      expect(refusal(() => constrained(`${opening.repeat(100_000)}a <= 0`)).code).toBe('limit-exceeded');
    }
  });

  it('ends any run of tokens in a problem or an AlmError', () => {
    const words =
      'a x A n 0 1 2 -1 inf + - * / ^ ( ) [ ] , : <= == psd( soc( sum( diag( matmul( hstack( zeros( [] é'.split(' ');
    const formula = fc.array(fc.constantFrom(...words), { maxLength: 8 }).map((tokens) => tokens.join(''));
    let compiled = 0;
    const property = fc.property(formula, fc.constantFrom('', '<=1', ')', ')<=1'), (text, ending) => {
      try {
        valuesAt(constrained(text + ending));
        compiled++;
      } catch (error) {
        if (!(error instanceof AlmError)) throw error;
      }
    });
    fc.assert(property, { seed: 2, numRuns: 4000 });
    expect(compiled).toBeGreaterThan(20);
  });
});
