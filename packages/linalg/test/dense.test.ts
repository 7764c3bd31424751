import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { distance, flat, paths, randomMatrix } from './helpers.js';

const ORDERS = [1, 2, 3, 5, 7, 8, 9, 13, 16, 25, 50, 67];

function definite(n: number): Matrix {
  const a = randomMatrix(n, n, n);
  return a.mmul(a.transpose()).add(Matrix.eye(n));
}

it('runs on WebAssembly where it is allowed, and on JavaScript elsewhere', () => {
  const native = paths.map(({ library }) => String(library.sharedHeap().kernels.dot).includes('[native code]'));
  expect(native).toEqual([true, false]);
});

describe.each(paths)('on $path', ({ path, library }) => {
  const { cholesky, multiply, rankUpdate, solveTriangular, symmetricEigen } = library;
  const orders = path === 'WebAssembly' ? [...ORDERS, 141] : ORDERS;

  // The long shapes cross each of the blocking sizes.
  it.each([
    [1, 1, 1],
    [2, 3, 4],
    [1, 1, 300],
    [40, 1, 9],
    [1, 40, 9],
    [8, 8, 8],
    [13, 7, 10],
    [131, 6, 259],
    [5, 1030, 3],
  ])('multiplies %i × %i over %i terms', (m, n, k) => {
    const [a, b] = [randomMatrix(m, k, 1), randomMatrix(k, n, 2)];
    const expected = [...flat(a.mmul(b)), 7];
    for (const turnA of [false, true]) {
      for (const turnB of [false, true]) {
        const out = new Float64Array(m * n + 1).fill(7);
        multiply(m, n, k, flat(turnA ? a.transpose() : a), flat(turnB ? b.transpose() : b), out, turnA, turnB);
        expect(distance(out, expected)).toBeLessThan(1e-13);
      }
    }
  });

  it.each([[1, 1], [3, 2], [9, 5], [30, 270], [135, 3], ...(path === 'WebAssembly' ? [[1030, 2]] : [])])(
    'updates order %i by rank %i',
    (n, k) => {
      const a = randomMatrix(n, k, 3);
      const start = randomMatrix(n, n, 4);
      start.add(start.transpose());
      const product = a.mmul(a.transpose()).mul(-2);
      for (const [beta, turn] of [
        [0, false],
        [1, true],
        [0.5, false],
      ] as const) {
        const out = beta === 0 ? new Float64Array(n * n).fill(NaN) : flat(start);
        rankUpdate(n, k, -2, flat(turn ? a.transpose() : a), beta, out, turn);
        expect(distance(out, flat(Matrix.mul(start, beta).add(product)))).toBeLessThan(1e-12);
      }
    },
  );

  it.each(orders)('finds the Cholesky factor of order %i, or that there is none', (n) => {
    const a = flat(definite(n));
    for (const entry of [-1, 0, NaN, Infinity]) expect(cholesky(n, a.with(n * n - 1, entry))).toBe(false);
    expect(cholesky(n, a)).toBe(true);
    expect(distance(a, flat(new CholeskyDecomposition(definite(n)).lowerTriangularMatrix))).toBeLessThan(1e-13);
  });

  it.each(orders)('solves triangular systems of order %i', (n) => {
    const l = new CholeskyDecomposition(definite(n)).lowerTriangularMatrix;
    for (const columns of [1, 2, 3, 19]) {
      for (const turn of [false, true]) {
        const x = randomMatrix(n, columns, 5);
        const b = flat((turn ? l.transpose() : l).mmul(x));
        solveTriangular(n, columns, flat(l), b, turn);
        expect(distance(b, flat(x))).toBeLessThan(1e-13);
      }
    }
  });

  function checkEigen(matrix: Matrix, expected: number[], scale = 1): void {
    const n = matrix.rows;
    const a = flat(Matrix.mul(matrix, scale));
    const [values, alone, vectors] = [new Float64Array(n), new Float64Array(n), new Float64Array(n * n)];
    symmetricEigen(n, a, alone);
    symmetricEigen(n, a, values, vectors);
    expect(a).toEqual(flat(Matrix.mul(matrix, scale)));
    const bound = 1e-13 * Math.max(1, ...expected.map(Math.abs));
    for (const found of [values, alone])
      expect(
        distance(
          found.map((value) => value / scale),
          expected,
        ),
      ).toBeLessThan(bound);
    const v = Matrix.from1DArray(n, n, vectors).transpose();
    expect(distance(flat(v.transpose().mmul(v)), flat(Matrix.eye(n)))).toBeLessThan(1e-13);
    expect(distance(flat(matrix.mmul(v)), flat(v.clone().mulRowVector(expected)))).toBeLessThan(bound);
  }

  it.each(orders)('decomposes a symmetric matrix of order %i at any scale', (n) => {
    const a = randomMatrix(n, n, 6);
    a.add(a.transpose());
    const expected = new EigenvalueDecomposition(a).realEigenvalues;
    for (const scale of [1, 1e-200, 1e200]) checkEigen(a, expected, scale);
  });

  it.each([2, 3, 10, 41, 73])('decomposes matrices of order %i with known, repeated or graded spectra', (n) => {
    const range = Array.from({ length: n }, (_, i) => i);
    checkEigen(
      Matrix.zeros(n, n),
      range.map(() => 0),
    );
    checkEigen(
      Matrix.ones(n, n),
      range.map((i) => (i === n - 1 ? n : 0)),
    );
    checkEigen(Matrix.diag(range.toReversed()), range);
    const path = new Matrix(range.map((i) => range.map((j) => +(Math.abs(i - j) === 1))));
    checkEigen(
      path,
      range.map((i) => -2 * Math.cos(((i + 1) * Math.PI) / (n + 1))),
    );
    const v = randomMatrix(n, 1, 7);
    const reflection = Matrix.eye(n).sub(v.mmul(v.transpose()).mul(2 / v.dot(v)));
    const graded = range.map((i) => 10 ** (4 * (i + 1 - n)));
    checkEigen(reflection.mmul(Matrix.diag(graded)).mmul(reflection), graded);
  });

  it.each([1, 2, 20])('gives NaNs for a matrix of order %i that is not finite', (n) => {
    for (const entry of [NaN, Infinity]) {
      const [values, vectors] = [new Float64Array(n), new Float64Array(n * n)];
      symmetricEigen(n, flat(definite(n)).with(n - 1, entry), values, vectors);
      expect([...values, ...vectors].every(Number.isNaN)).toBe(true);
    }
  });

  it('takes empty matrices, and refuses short arrays and bad dimensions', () => {
    const [none, out] = [new Float64Array(0), new Float64Array(4).fill(1)];
    multiply(2, 2, 0, none, none, out);
    expect([...out]).toEqual([0, 0, 0, 0]);
    expect(cholesky(0, none)).toBe(true);
    expect(() => symmetricEigen(0, none, none, none)).not.toThrow();
    expect(() => cholesky(3, out)).toThrow('a has 4 entries, but needs 9');
    expect(() => cholesky(1.5, out)).toThrow('whole number');
  });
});
