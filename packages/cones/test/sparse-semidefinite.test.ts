import { seededRandom } from '@alm/core';
import { expect, test } from 'vitest';
import { sparsePsd } from '../src/sparse-semidefinite.js';

/** The Laplacian of a random graph, plus `shift`·I. Its least eigenvalue is `shift`. */
function laplacian(order: number, links: number) {
  const random = seededRandom(1);
  const [rows, columns]: number[][] = [[], []];
  const degrees = new Array<number>(order).fill(0);
  for (let j = 0; j < order; j++) {
    const below = Array.from({ length: links }, () => j + Math.floor(random() * (order - j)));
    for (const i of new Set([j, ...below.sort((a, b) => a - b)])) {
      rows.push(i);
      columns.push(j);
      if (i > j) [degrees[i], degrees[j]] = [degrees[i] + 1, degrees[j] + 1];
    }
  }
  const cone = sparsePsd({ order, rows: Int32Array.from(rows), columns: Int32Array.from(columns) });
  const shifted = (shift: number) =>
    Float64Array.from(rows, (i, k) => (i === columns[k] ? degrees[i] + shift : -Math.SQRT2));
  return { cone, shifted };
}

test.each([
  ['by a factorisation', 300, 2, 1],
  ['by conjugate gradients, where the factor would be dense', 7000, 8, 5],
])('a slightly indefinite matrix is told from a definite one %s', (_, order, links, leastPauses) => {
  const { cone, shifted } = laplacian(order, links);
  const verdicts: boolean[] = [];
  function* prove(shift: number): Generator<void, void, void> {
    verdicts.push(yield* cone.proveDefinite(shifted(shift)));
  }
  for (const shift of [1e-7, -1e-7]) expect([...prove(shift)].length).toBeGreaterThanOrEqual(leastPauses);
  expect(verdicts).toEqual([true, false]);
});

test('a matrix outside the cone is moved in by less than twice its least eigenvalue', () => {
  const { cone, shifted } = laplacian(50, 2);
  const [outside, inside, out] = [shifted(-0.01), shifted(0), shifted(0)];
  cone.project(outside, out);
  expect(out[0] - outside[0]).toBeGreaterThanOrEqual(0.01);
  expect(out[0] - outside[0]).toBeLessThan(0.02);
  cone.project(inside, out);
  expect(out).toEqual(inside);
});
