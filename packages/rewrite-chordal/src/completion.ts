// Entries on a chordal graph are those of a positive semidefinite matrix exactly if every clique's are (Grone, Johnson, Sá
// and Wolkowicz). This finds one as RRᵀ, with no more columns than the largest clique has vertices.
import { largest, type Factor } from '@alm/core';
import { cholesky } from '@alm/linalg';
import { unpack, type Clique, type CliqueTree } from './clique-tree.js';
import { settings } from './settings.js';

/**
 * R, by vertex, such that RRᵀ has the entries that the cliques own. Cliques agree on their separators only to a tolerance,
 * so the diagonal is raised as far as that makes them indefinite.
 */
export function complete(tree: CliqueTree, given: Float64Array): Factor {
  const { cliques } = tree;
  const { vertex } = tree.elimination;
  const entries = tree.copyAlongLinks(given.slice());
  const matrices = cliques.map((clique) => unpack(clique, entries));
  const shifts = new Float64Array(vertex.length);
  cliques.forEach(({ positions }, k) => {
    const shift = definingShift(positions.length, matrices[k]);
    for (const position of positions) shifts[position] = Math.max(shifts[position], shift);
  });

  const rank = cliques.reduce((most, { positions }) => Math.max(most, positions.length), 0);
  const factor = new Float64Array(vertex.length * rank);
  for (let k = cliques.length - 1; k >= 0; k--) {
    const { positions } = cliques[k];
    positions.forEach((position, a) => (matrices[k][a * positions.length + a] += shifts[position]));
    const rows = Array.from(positions, (at) => factor.subarray(vertex[at] * rank, (vertex[at] + 1) * rank));
    extend(cliques[k], matrices[k], rows);
  }
  return { rank, entries: factor };
}

/** A small multiple of I that makes the matrix positive definite, with room for rounding. */
function definingShift(order: number, matrix: Float64Array): number {
  const size = largest(matrix);
  let shift = settings.leastShift * size;
  for (; shift > 0 && shift < order * size; shift *= settings.shiftGrowth) {
    const raised = matrix.slice();
    for (let a = 0; a < order; a++) raised[a * order + a] += shift;
    if (cholesky(order, raised)) break;
  }
  return 2 * shift;
}

/**
 * Finds the rows of R that a clique owns, from those of its separator. Reflections make these lower triangular. In that
 * basis the new rows continue a Cholesky factor, and they are then reflected back.
 */
function extend({ shared }: Clique, matrix: Float64Array, rows: Float64Array[]): void {
  const order = rows.length;
  const lower = rows.map((row, a) => (a < shared ? row.slice() : row));
  const normals: Float64Array[] = [];
  for (let a = 0; a < shared; a++) {
    normals.push(normalOf(lower[a], a));
    for (let b = a; b < shared; b++) reflect(lower[b], normals[a], a);
  }
  for (let a = shared; a < order; a++) {
    const row = lower[a];
    for (let b = 0; b <= a; b++) {
      const other = lower[b];
      let rest = matrix[a * order + b];
      for (let c = 0; c < b; c++) rest -= row[c] * other[c];
      row[b] = b === a ? Math.sqrt(Math.max(rest, 0)) : other[b] === 0 ? 0 : rest / other[b];
    }
  }
  for (let a = shared; a < order; a++) for (let b = shared - 1; b >= 0; b--) reflect(rows[a], normals[b], b);
}

/** Householder's v, of length √2, such that I − vvᵀ clears the entries of `row` after `from`. It is 0 if all are. */
function normalOf(row: Float64Array, from: number): Float64Array {
  const v = row.slice();
  let squares = 0;
  for (let c = from; c < v.length; c++) squares += v[c] * v[c];
  const norm = Math.sqrt(squares);
  const scale = norm > 0 ? 1 / Math.sqrt(squares + norm * Math.abs(v[from])) : 0;
  v[from] += v[from] < 0 ? -norm : norm;
  for (let c = from; c < v.length; c++) v[c] *= scale;
  return v;
}

function reflect(row: Float64Array, v: Float64Array, from: number): void {
  let along = 0;
  for (let c = from; c < v.length; c++) along += row[c] * v[c];
  for (let c = from; c < v.length; c++) row[c] -= along * v[c];
}

/** Entry (i, j) of RRᵀ, as a packed matrix holds it. */
export function productEntry({ rank, entries }: Factor, i: number, j: number): number {
  let sum = 0;
  for (let c = 0; c < rank; c++) sum += entries[i * rank + c] * entries[j * rank + c];
  return i === j ? sum : Math.SQRT2 * sum;
}
