import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { matrixProblem, solve, type GivenMatrix, type MatrixData } from '../src/index.js';

const near = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 5));

// prettier-ignore
const [A, P] = [[[1, 0], [0, 2], [3, 2]], [[2, 1], [1, 4]]];
/** Hillier and Lieberman's Wyndor problem: 36 at (2, 6), with the shadow prices 0, 3/2 and 1. */
const WYNDOR = { maximize: true, q: [3, 5], A, rowUpper: [4, 12, 18], lower: 0 };

describe('a linear program', () => {
  it.each<[string, GivenMatrix]>([
    ['rows', A],
    ['typed rows', A.map((row) => Float64Array.from(row))],
    ['an ml-matrix', new Matrix(A)],
    ['triplets with repeats', { rows: [2, 0, 2, 1, 2], columns: [0, 0, 1, 1, 0], values: [1, 1, 2, 2, 2] }],
    ['compressed rows', { rowStart: [0, 1, 2, 4], columns: [0, 1, 1, 0], values: [1, 2, 2, 3] }],
    ['compressed columns', { columnStart: Int32Array.of(0, 2, 4), rows: [0, 2, 1, 2], values: [1, 3, 2, 2] }],
  ])('may give A as %s', (_, A) => {
    expect(solve(matrixProblem({ ...WYNDOR, A }))).toMatchObject({
      status: 'optimal',
      x: near([2, 6]),
      multipliers: { constraints: near([0, 1.5, 1]) },
    });
  });

  it.each([false, true])('follows its updates, with warm starts %s', (warm) => {
    const problem = matrixProblem(WYNDOR);
    let last = solve(problem);
    const after = (changes: Partial<MatrixData>) =>
      (last = solve(problem.update(changes), warm && last.status === 'optimal' ? { warmStart: last } : {}));
    expect(after({ q: [3, 1], constant: 1 })).toMatchObject({ x: near([4, 3]), objective: expect.closeTo(16, 5) });
    expect(after({ rowUpper: [2, 12, 12] }).x).toEqual(near([2, 3]));
    expect(after({ upper: [1, 1] }).x).toEqual(near([1, 1]));
    expect(after({ rowLower: [-Infinity, -Infinity, 6] }).status).toBe('infeasible');
    expect(after({ upper: Infinity, rowLower: [1, 0, 12], q: [-1, 0] }).x).toEqual(near([1, 4.5]));
    expect(after({ rowUpper: Infinity, q: [1, 0] }).status).toBe('unbounded');
  });

  it('keeps its own copy of the data, and stays as it was after a refused update', () => {
    const q = [3, 5];
    const problem = matrixProblem({ ...WYNDOR, q });
    q[0] = 100;
    expect(() => problem.update({ q: [1, 0], upper: -1 })).toThrow(/lower\[0\]: 0 is above/);
    expect(() => problem.update({ A } as object)).toThrow(/'A'/);
    expect(solve(problem.update({})).objective).toBeCloseTo(36, 5);
  });
});

describe('a quadratic program', () => {
  it.each<Partial<MatrixData>>([
    { P },
    { P: new Matrix(P), q: Matrix.columnVector([-4, -9]) },
    { P: { columnStart: [0, 1, 3], rows: [0, 0, 1], values: [2, 1, 4] }, triangular: true },
    { P: { rows: [0, 1, 1], columns: [0, 0, 1], values: [2, 1, 4] }, triangular: true },
  ])('without constraints solves Px = −q (%#)', (data) => {
    const problem = matrixProblem({ q: [-4, -9], ...data });
    const first = solve(problem);
    expect(first).toMatchObject({ status: 'optimal', x: near([1, 2]), multipliers: { constraints: [] } });
    expect(solve(problem.update({ q: [-1, 3] }), { warmStart: first }).x).toEqual(near([1, -1]));
  });

  it('need not be convex', () => {
    const problem = matrixProblem({ P: [[-2]], q: [0], lower: -1, upper: 3, start: 1 });
    expect(problem.convex).toBeUndefined();
    expect(solve(problem).x).toEqual(near([3]));
  });
});

// prettier-ignore
it.each<[object, RegExp]>([
  [{ q: undefined }, /^q: .*one number for each variable/],
  [{ q: [1, NaN] }, /^q\[1\]: must be finite/],
  [{ A: [[1, 2], [3]] }, /^A\[1\]: expected 2 numbers, not 1/],
  [{ A: [1, 2] }, /^A: must be an array of rows/],
  [{ A: [[1, 2], [3, NaN], [5, 6]] }, /row 1 and column 1 must be finite/],
  [{ A: undefined }, /^A: is missing/],
  [{ rowUpper: undefined }, /constrains nothing/],
  [{ rowUpper: [1, 2] }, /^rowUpper: expected 3 numbers, not 2/],
  [{ rowLower: 5 }, /^rowLower\[0\]: 5 is above the upper bound 4/],
  [{ A: { rows: [3], columns: [0], values: [1] } }, /^A.rows\[0\]: .* 0 to 2, not 3/],
  [{ A: { rowStart: [1, 1, 1, 2], columns: [0], values: [1] } }, /^A.rowStart: must begin with 0/],
  [{ A: { columnStart: [0, 1], rows: [0], values: [1] } }, /^A.columnStart: expected 3 numbers/],
  [{ P: [[1, 0]] }, /^P: expected 2 rows/],
  [{ P: [[1, 2], [3, 1]] }, /P\[1\]\[0\] is 3 and P\[0\]\[1\] is 2/],
  [{ P: [[1, 2], [0, 1]] }, /only one triangle/],
  [{ P, triangular: true }, /both sides/],
  [{ rowUper: 1 }, /rowUpper/],
])('names a mistake in the data (%#)', (change, message) => {
  expect(() => matrixProblem({ ...WYNDOR, ...change })).toThrow(message);
});
