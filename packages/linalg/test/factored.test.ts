import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { distance, paths, randomMatrix } from './helpers.js';

const ORDER = 5;
// Its second row is empty.
const START = [0, 2, 2, 5, 6, 8];
const INDEX = [0, 3, 4, 1, 2, 3, 0, 4];
const VALUES = INDEX.map((_, e) => e - 2.5);
const ROWS = INDEX.map((_, e) => START.findIndex((start) => start > e) - 1);
const SPARSE = Matrix.zeros(ORDER, ORDER);
VALUES.forEach((value, e) => SPARSE.set(ROWS[e], INDEX[e], value));

describe.each(paths)('the loops over factors in $path', ({ library }) => {
  const heap = library.sharedHeap();
  const { kernels } = heap;
  function put(numbers: number[], as: 'reals' | 'ints' = 'reals'): number {
    const at = heap.allocate(numbers.length).at * (as === 'ints' ? 2 : 1);
    heap[as].set(numbers, at);
    return at;
  }
  const expectAt = (at: number, expected: number[]): void =>
    expect(distance(heap.reals.subarray(at, at + expected.length), expected)).toBeLessThan(1e-13);
  const pattern = [put(START, 'ints'), put(INDEX, 'ints')] as const;

  test.each([1, 2, 8, 22])('multiply %i columns by a sparse matrix', (r) => {
    const [v, old] = [randomMatrix(ORDER, r, 1), randomMatrix(ORDER, r, 2)];
    const [added, fresh] = [put(old.to1DArray()), put(old.to1DArray().fill(NaN))];
    kernels.sparseTimes(ORDER, r, ...pattern, put(VALUES), put(v.to1DArray()), 3, added);
    kernels.sparseTimes(ORDER, r, ...pattern, put(VALUES), put(v.to1DArray()), 0, fresh);
    expectAt(added, SPARSE.mmul(v).add(old.mul(3)).to1DArray());
    expectAt(fresh, SPARSE.mmul(v).to1DArray());
  });

  test.each([2, 8, 22])('sample products and combine rows of %i columns', (r) => {
    const [a, b] = [randomMatrix(ORDER, r, 3), randomMatrix(ORDER, r, 4)];
    const [first, second, out] = [put(a.to1DArray()), put(b.to1DArray()), put(VALUES)];
    const product = a.mmul(b.transpose());
    kernels.sampleProduct(ORDER, r, ...pattern, first, second, out);
    expectAt(
      out,
      INDEX.map((j, e) => product.get(ROWS[e], j)),
    );
    kernels.rowProducts(ORDER, r, first, second, out);
    expectAt(out, product.diag());
    kernels.combineRows(ORDER, r, out, first, -2, second, second);
    expectAt(second, Matrix.diag(product.diag()).mmul(a).sub(b.mul(2)).to1DArray());
  });
});
