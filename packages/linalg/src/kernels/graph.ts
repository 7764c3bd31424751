// A graph on n vertices is one integer array: the neighbours of v are at addresses I[graph + v] up to I[graph + v + 1].
import { spend } from './effort.js';
import { fillInts, I } from './memory.js';
import { resetScratch, scratchTop, takeFilled, takeInts } from './scratch.js';
import type { f64, i32 } from './types.js';

/** The graph of a symmetric matrix, without loops or repeated edges. */
export function graphOf(n: i32, triplets: i32, rows: i32, columns: i32): i32 {
  const graph = takeFilled(n + 1, 0);
  for (let t = 0; t < triplets; t++) {
    if (I[rows + t] === I[columns + t]) continue;
    I[graph + I[rows + t]] += 1;
    I[graph + I[columns + t]] += 1;
  }
  const seen = takeFilled(n, -1);
  const edges = takeInts(2 * triplets);
  for (let v = 0, end = edges; v <= n; v++) {
    end += I[graph + v];
    I[graph + v] = end;
  }
  for (let t = triplets - 1; t >= 0; t--) {
    const i = I[rows + t];
    const j = I[columns + t];
    if (i === j) continue;
    I[graph + i] -= 1;
    I[graph + j] -= 1;
    I[I[graph + i]] = j;
    I[I[graph + j]] = i;
  }
  let kept = edges;
  for (let v = 0; v < n; v++) {
    const end = I[graph + v + 1];
    let at = I[graph + v];
    for (I[graph + v] = kept; at < end; at++) {
      const u = I[at];
      if (I[seen + u] === v) continue;
      I[seen + u] = v;
      I[kept++] = u;
    }
  }
  I[graph + n] = kept;
  return graph;
}

/**
 * The elimination tree for `order`, and the number of entries below the diagonal in each column of L, both by position
 * in the order. Returns the operations of the factorisation, or Infinity once they are known to pass `limit`.
 */
export function eliminationTree(n: i32, graph: i32, order: i32, parent: i32, count: i32, limit: f64): f64 {
  const top = scratchTop();
  const position = takeInts(n);
  const seen = takeInts(n);
  for (let k = 0; k < n; k++) I[position + I[order + k]] = k;
  fillInts(count, n, 0);
  let flops: f64 = 0;
  // Row k of L is the union of the tree's paths from the entries of row k of the matrix up to k.
  for (let k = 0; k < n && flops <= limit; k++) {
    spend(k);
    I[parent + k] = -1;
    I[seen + k] = k;
    const end = I[graph + I[order + k] + 1];
    for (let at = I[graph + I[order + k]]; at < end; at++) {
      let j = I[position + I[at]];
      if (j > k) continue;
      for (; I[seen + j] !== k; j = I[parent + j]) {
        I[seen + j] = k;
        I[count + j] += 1;
        flops += 2 * I[count + j] + 1;
        if (I[parent + j] < 0) I[parent + j] = k;
      }
    }
  }
  resetScratch(top);
  return flops <= limit ? flops : Infinity;
}
