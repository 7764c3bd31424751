// A matrix on a chordal graph is positive semidefinite exactly if it is a sum of such matrices on the cliques (Agler,
// Helton, McCullough and Rodman). Cholesky's method finds them.
import { largest, packedIndex } from '@alm/core';
import { unpack, type CliqueTree } from './clique-tree.js';
import { settings } from './settings.js';

/**
 * `entries` holds a matrix in the places that the cliques own, and becomes the terms of the sum. It returns how much each
 * link adds to its first entry and takes from its second.
 */
export function decompose({ cliques, from, to }: CliqueTree, entries: Float64Array): Float64Array {
  const flows = new Float64Array(from.length);
  let link = 0;
  for (const clique of cliques) {
    const { positions, shared, first } = clique;
    const order = positions.length;
    if (shared === 0) continue;
    const matrix = unpack(clique, entries);
    const leastPivot = settings.leastPivot * largest(matrix);
    for (let p = order - 1; p >= shared; p--) {
      const pivot = matrix[p * order + p];
      for (let a = 0; a < p && pivot > leastPivot; a++) {
        const ratio = matrix[p * order + a] / pivot;
        for (let b = 0; b <= a; b++) matrix[a * order + b] -= ratio * matrix[p * order + b];
      }
    }
    // The clique passes its Schur complement on, and keeps just what it needs.
    for (let b = 0; b < shared; b++) {
      for (let a = b; a < shared; a++, link++) {
        const flow = (flows[link] = -matrix[a * order + b] * (a === b ? 1 : Math.SQRT2));
        entries[first + packedIndex(order, a, b)] += flow;
        entries[to[link]] -= flow;
      }
    }
  }
  return flows;
}
