import { EigenvalueDecomposition, inverse, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { distance, flat, generator, paths, randomMatrix } from './helpers.js';

function pack(m: Matrix): number[] {
  const out: number[] = [];
  for (let j = 0; j < m.rows; j++) {
    for (let i = j; i < m.rows; i++) out.push((m.get(i, j) + m.get(j, i)) * (i === j ? 0.5 : Math.SQRT1_2));
  }
  return out;
}

const symmetric = (k: number, seed: number) => randomMatrix(k, k, seed).add(randomMatrix(k, k, seed).transpose());
const definite = (k: number, seed: number) => symmetric(k, seed).mmul(symmetric(k, seed)).add(Matrix.eye(k));
const inner = (a: number[], b: ArrayLike<number>) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
const least = (m: Matrix) => Math.min(...new EigenvalueDecomposition(m).realEigenvalues);

function power(m: Matrix, exponent: number): Matrix {
  const { realEigenvalues, eigenvectorMatrix: q } = new EigenvalueDecomposition(m, { assumeSymmetric: true });
  return q.mmul(Matrix.diag(realEigenvalues.map((value) => value ** exponent))).mmul(q.transpose());
}

/** One matrix of each shape that the Schur complement treats in its own way. The first unknown has none. */
function shapes(k: number): Matrix[] {
  const random = generator(k);
  const tests: ((i: number, j: number) => boolean)[] = [
    () => false,
    (i, j) => i === 1 && j === 0,
    () => true,
    (i, j) => i === 1 && j === 1,
    (i, j) => i === j,
    (i, j) => j < 2 || i === k - 1,
    () => random() < 0.1,
  ];
  return tests.map((has, seed) => {
    const m = symmetric(k, seed);
    for (let j = 0; j < k; j++) for (let i = j; i < k; i++) if (!has(i, j)) m.set(i, j, 0).set(j, i, 0);
    return m;
  });
}

describe.each(paths)('semidefinite blocks in $path', ({ library }) => {
  /** A vector holds the blocks with a gap before each, which must be left alone. */
  function setUp(orders: number[]) {
    const vector = (matrices: Matrix[]) => Float64Array.from(matrices.flatMap((m) => [7, ...pack(m)]));
    let end = 0;
    const blocks = orders.map((order) => ({ order, start: end + 1, end: (end += 1 + (order * (order + 1)) / 2) }));
    const data = orders.map(shapes);
    const columns = data[0].map((_, u) => data.flatMap((matrices) => pack(matrices[u])));
    const rows = columns[0].map((_, i) => columns.flatMap((column, u) => (column[i] ? [[u, column[i]]] : [])));
    let count = 0;
    const scaling = new library.SemidefiniteScaling(blocks, {
      unknowns: columns.length,
      start: Int32Array.from([0, ...rows.map((row) => (count += row.length))]),
      index: Int32Array.from(rows.flat(), ([u]) => u),
      values: Float64Array.from(rows.flat(), ([, value]) => value),
    });
    const [s, z] = [1, 2].map((seed) => orders.map((k) => definite(k, seed)));
    return { scaling, vector, data, s, z, out: new Float64Array(end).fill(7) };
  }

  it.each([0, 0.3].flatMap((delta) => [0, 7].map((corner) => ({ delta, corner }))))(
    'sums the Schur complement for δ = $delta and a corner of $corner',
    ({ delta, corner }) => {
      const { scaling, vector, data, s, z } = setUp(delta ? [2, 7] : [2, 21]);
      const images = data.map((matrices, b) => {
        if (!delta) return matrices.map((a) => pack(z[b].mmul(a).mmul(inverse(s[b]))));
        // N·V·N + δV = A, where N·Z·N = S.
        const root = power(s[b], 0.5);
        const n = root.mmul(power(root.mmul(z[b]).mmul(root), -0.5)).mmul(root);
        const operator = n.kroneckerProduct(n).add(Matrix.eye(n.size).mul(delta));
        const image = (a: Matrix) => solve(operator, Matrix.columnVector(a.to1DArray())).to1DArray();
        return matrices.map((a) => pack(Matrix.from1DArray(n.rows, n.rows, image(a))));
      });
      const expected = new Float64Array(49).fill(1, 0, 7);
      const dense = expected.slice();
      data.forEach((matrices, b) => {
        const packed = matrices.map(pack);
        for (let j = 0; j < 7; j++) {
          for (let i = j; i < 7; i++)
            expected[i + 7 * j] -= inner(packed[i], images[b][j]) + 2 * inner(packed[i], packed[j]);
        }
      });
      const add = (i: number, j: number, value: number) => (dense[Math.max(i, j) + 7 * Math.min(i, j)] += value);
      expect(scaling.update(vector(s), vector(z), delta)).toBe(true);
      scaling.addSchurComplement(-1, 2, { corner, dense, add }, new Float64Array(7));
      expect(distance(dense, expected)).toBeLessThan(1e-10);
    },
  );

  it('aims at the central path, with the second-order term', () => {
    const { scaling, vector, data, s, z, out } = setUp([3, 53]);
    const [r, ds, dz] = [2, 4, 6].map((u) => data.map((matrices) => matrices[u]));
    const expected = s.map((m, b) =>
      Matrix.eye(m.rows).mul(0.4).sub(dz[b].mmul(ds[b])).sub(z[b].mmul(r[b])).mmul(inverse(m)).sub(z[b]),
    );
    scaling.update(vector(s), vector(z), 0);
    scaling.aim(0.4, vector(r), out, vector(ds), vector(dz));
    expect(distance(out, vector(expected))).toBeLessThan(1e-11);
    expect(scaling.update(vector(r), vector(z), 0)).toBe(false);
    expect(distance(scaling.leastEigenvalues(vector(r)), r.map(least))).toBeLessThan(1e-12);
  });

  it.each([6, 53])('steps nearly to the boundary at order %i, and never past it', (k) => {
    const { scaling, vector, s, z } = setUp([k]);
    const d = symmetric(k, 9).mul(10);
    scaling.update(vector(s), vector(z), 0);
    for (const [side, v] of [['s', s] as const, ['z', z] as const]) {
      const root = power(v[0], -0.5);
      const share = -scaling.longestStep(side, vector(v), vector([d]), 1, 0.02) * least(root.mmul(d).mmul(root));
      expect(share).toBeGreaterThan(0.979);
      expect(share).toBeLessThan(1);
      expect(scaling.longestStep(side, vector(v), vector(v), 1.1, 0.02)).toBe(1.1);
    }
  });

  it('multiplies by some entries of a matrix, and samples a product at them', () => {
    const places = Int32Array.of(0, 0, 3, 1, 2, 1);
    const [u, w] = [1, 2].map((seed) => randomMatrix(5, 4, seed));
    const v = Matrix.zeros(4, 4).set(0, 0, 2).set(3, 1, 4).set(1, 3, 4).set(2, 1, 6).set(1, 2, 6);
    const out = new Float64Array(20);
    library.multiplyEntries(5, 4, places, flat(u), Float64Array.of(1, 4, 6), out);
    expect(distance(out, flat(u.mmul(v)))).toBeLessThan(1e-14);
    const sum = u.transpose().mmul(w).add(w.transpose().mmul(u));
    library.sampleEntries(5, 4, places, flat(u), flat(w), out);
    expect(distance(out.subarray(0, 3), [sum.get(0, 0), sum.get(3, 1), sum.get(2, 1)])).toBeLessThan(1e-14);
  });

  it('keeps the factor of a negative definite matrix', () => {
    const a = definite(30, 3).mul(-1);
    const x = randomMatrix(30, 1, 4);
    const b = flat(a.mmul(x));
    const factor = new library.DenseFactor(30, -1);
    expect(factor.factor(flat(symmetric(30, 3)), 0)).toBe(false);
    expect(factor.factor(flat(a), 0)).toBe(true);
    factor.solve(b);
    expect(distance(b, flat(x))).toBeLessThan(1e-12);
  });
});
