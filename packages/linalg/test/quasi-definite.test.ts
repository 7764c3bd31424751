import { describe, expect, it } from 'vitest';
import { distance, generator, paths } from './helpers.js';
import { grid, saddle, type System, system, times, type Triplet } from './systems.js';

/** [I, Aᵀ; A, −I], with repeated triplets from both triangles. */
function randomSaddle(n: number, m: number, entries: number): System {
  const random = generator(n + entries);
  const triplets = Array.from({ length: n + m }, (_, i): Triplet => [i, i, i < n ? 1 : -1]);
  for (let k = 0; k < entries; k++) {
    const [i, j] = [n + Math.floor(m * random()), Math.floor(n * random())];
    triplets.push(k % 2 ? [i, j, random() - 0.5] : [j, i, random() - 0.5]);
  }
  return system(n + m, n, triplets);
}

const waves = (size: number) => Float64Array.from({ length: size }, (_, i) => Math.sin(i + 1));

describe.each(paths)('static pivots in $path', ({ library: { eliminationTree, quasiDefiniteSolver } }) => {
  it.each([
    ['nothing', system(0, 0, [])],
    ['a tiny matrix', randomSaddle(5, 3, 9)],
    ['tiny columns', randomSaddle(300, 200, 500)],
    ['several wide panels', randomSaddle(450, 300, 4000)],
    ['a grid', saddle(400, grid([20, 20]), 1, 1)],
  ])('solves and multiplies with %s', (_, matrix) => {
    const solver = quasiDefiniteSolver(matrix);
    const x = waves(matrix.size);
    const b = times(matrix, x);
    const out = new Float64Array(matrix.size);
    expect(solver.factor(matrix.values)).toBe(0);
    solver.multiply(x, out);
    expect(distance(out, b)).toBeLessThan(1e-13);
    solver.solve(b, b);
    expect(distance(b, x)).toBeLessThan(1e-12);
    solver.dispose();
  });

  it('refines the shift away, and reports the true residual', () => {
    const matrix = saddle(100, grid([10, 10]), 1, 0);
    const solver = quasiDefiniteSolver(matrix);
    const b = waves(200);
    const x = new Float64Array(200);
    expect(solver.factor(matrix.values, { shift: new Float64Array(200).fill(1e-5) })).toBe(0);
    const plain = solver.solveRefined(b, x, 0, 0);
    expect(plain).toBeGreaterThan(1e-6);
    expect(plain).toBeCloseTo(distance(times(matrix, x), b), 12);
    expect(solver.solveRefined(b, x, 1e-12)).toBeLessThan(1e-12);
    expect(distance(times(matrix, x), b)).toBeLessThan(2e-12);
  });

  it('replaces pivots that are small or of the wrong sign, and fails on a NaN', () => {
    const solver = quasiDefiniteSolver(
      system(
        3,
        2,
        grid([3]).filter(([i, j]) => i === j),
      ),
    );
    const x = Float64Array.of(1, 1, 1);
    expect(solver.factor(Float64Array.of(4, 0, 3), { replacement: 0.5 })).toBe(2);
    solver.solve(x, x);
    expect([...x]).toEqual([0.25, 2, -2]);
    expect(solver.factor(Float64Array.of(4, NaN, 3))).toBe(-1);
    expect(solver.solveRefined(x, x, 0)).toBe(Infinity);
    expect([...x]).toEqual([NaN, NaN, NaN]);
  });

  it('finds where a shifted Laplacian stops being definite', () => {
    const matrix = system(400, 400, grid([20, 20]));
    const least = 4 - 4 * Math.cos(Math.PI / 21);
    const solver = quasiDefiniteSolver(matrix, 1);
    expect(solver.isDefinite(matrix.values, -least - 1e-9)).toBe(false);
    expect(solver.isDefinite(matrix.values, -least + 1e-9)).toBe(true);
  });

  it('orders a path without fill', () => {
    const { order, parent, counts } = eliminationTree(system(51, 51, grid([51])));
    expect(new Set(order).size).toBe(51);
    expect([...counts]).toEqual([...Array<number>(50).fill(1), 0]);
    expect(parent.map((p, k) => (p < 0 ? 1 : Math.abs(order[p] - order[k])))).toEqual(new Int32Array(51).fill(1));
  });
});
