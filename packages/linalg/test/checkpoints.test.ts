import { checkpoint, seededRandom } from '@alm/core';
import { describe, expect, it, vi } from 'vitest';
import { cholesky, multiply, symmetricEigen, symmetricSolver } from '../src/index.js';

vi.mock('@alm/core', async (original) => ({ ...(await original<object>()), checkpoint: vi.fn() }));

function expectBrokenOff(work: () => unknown) {
  vi.mocked(checkpoint).mockImplementation(() => {
    throw new Error('time is up');
  });
  expect(work).toThrow('time is up');
  vi.mocked(checkpoint).mockReset();
}

describe('long work can be broken off at a checkpoint', () => {
  it('in an ordering and a factorisation, after which the solver still works', () => {
    const size = 3000;
    const random = seededRandom(1);
    const rows = Int32Array.from({ length: 3 * size }, (_, k) => k % size);
    const columns = rows.map((row, k) => (k < size ? row : (row + 1 + Math.floor((size - 1) * random())) % size));
    const values = Float64Array.from(rows, (_, k) => (k < size ? 20 : 1));
    const pattern = { size, rows, columns, signs: new Int8Array(size).fill(1) };
    expectBrokenOff(() => symmetricSolver(pattern));
    const solver = symmetricSolver(pattern);
    expectBrokenOff(() => solver.factor(values));

    const sums = new Float64Array(size);
    rows.forEach((row, k) => {
      sums[row] += values[k];
      if (k >= size) sums[columns[k]] += values[k];
    });
    expect(solver.factor(values)).toBe(0);
    solver.solve(sums, sums);
    expect(Math.max(...sums.map((value) => Math.abs(value - 1)))).toBeLessThan(1e-10);
  });

  it('in the dense kernels', () => {
    const n = 300;
    const matrix = () => Float64Array.from({ length: n * n }, (_, at) => (at % (n + 1) ? 1 : n + at));
    expectBrokenOff(() => cholesky(n, matrix()));
    expectBrokenOff(() => multiply(n, n, n, matrix(), matrix(), matrix()));
    expectBrokenOff(() => symmetricEigen(n, matrix(), new Float64Array(n)));
  });
});
