import { eliminationTree, graphOf } from './graph.js';
import { I, most, truncate } from './memory.js';
import { minimumDegree } from './minimum-degree.js';
import { resetScratch, scratchTop, takeFilled, takeInts } from './scratch.js';
import { BETWEEN, separate } from './separator.js';
import type { f64, i32 } from './types.js';

/** A row is dense above this multiple of √n entries. It would make the ordering take quadratic time. */
const DENSE_ROW: f64 = 10;
/** Least fill pays once all factorisations take this many operations for each unit of minimum degree's work. */
const WORTH_LEAST_FILL: f64 = 200;
/** Nested dissection costs a few factorisations of this many operations per edge and vertex, and may halve each. */
const WORTH_DISSECTION: f64 = 3000;
/** The factorisations that a caller is taken to need if it cannot tell. */
export const SOME_FACTORISATIONS: f64 = 5;
/** Dissection stops at parts of this size, or at this depth, below which it no longer beats minimum degree. */
const SMALLEST_PART = 200;
const DEEPEST = 5;

/** Lists the sparse vertices and then the dense ones by degree. Returns the number of sparse ones. */
function putDenseLast(n: i32, graph: i32, vertices: i32): i32 {
  const limit = truncate(DENSE_ROW * Math.sqrt(n));
  const start = takeFilled(n + 2, 0);
  for (let v = 0; v < n; v++) I[start + 1 + most(0, I[graph + v + 1] - I[graph + v] - limit)] += 1;
  const sparse = I[start + 1];
  for (let key = 0; key < n; key++) I[start + key + 1] += I[start + key];
  for (let v = 0; v < n; v++) {
    const next = start + most(0, I[graph + v + 1] - I[graph + v] - limit);
    I[vertices + I[next]] = v;
    I[next] += 1;
  }
  return sparse;
}

/** The graph on the first `size` of `vertices`, numbered by their places in that list. */
function subgraph(n: i32, graph: i32, size: i32, vertices: i32): i32 {
  const place = takeFilled(n, -1);
  let edges = 0;
  for (let k = 0; k < size; k++) {
    const v = I[vertices + k];
    I[place + v] = k;
    edges += I[graph + v + 1] - I[graph + v];
  }
  const part = takeInts(size + 1 + edges);
  let end = part + size + 1;
  for (let k = 0; k < size; k++) {
    I[part + k] = end;
    const v = I[vertices + k];
    for (let at = I[graph + v]; at < I[graph + v + 1]; at++) if (I[place + I[at]] >= 0) I[end++] = I[place + I[at]];
  }
  I[part + size] = end;
  return part;
}

/** Nested dissection: each separator gets a later stage than the two parts that it splits. */
function dissect(n: i32, graph: i32, names: i32, stage: i32, stages: i32): void {
  if (n <= SMALLEST_PART || stage === 0) return;
  const side = takeInts(n);
  const members = takeInts(n);
  separate(n, graph, side);
  for (let v = 0; v < n; v++) if (I[side + v] === BETWEEN) I[stages + I[names + v]] = stage;
  for (let which = 0; which < 2; which++) {
    const top = scratchTop();
    let size = 0;
    for (let v = 0; v < n; v++) if (I[side + v] === which) I[members + size++] = v;
    const part = subgraph(n, graph, size, members);
    for (let k = 0; k < size; k++) I[members + k] = I[names + I[members + k]];
    dissect(size, part, members, stage - 1, stages);
    resetScratch(top);
  }
}

function dissectionStages(n: i32, graph: i32): i32 {
  const stages = takeFilled(n, 0);
  const names = takeInts(n);
  for (let v = 0; v < n; v++) I[names + v] = v;
  dissect(n, graph, names, DEEPEST, stages);
  return stages;
}

/**
 * Tries as many orderings as the cost of the factorisation justifies. `best` has 3n integers, and gets the cheapest
 * order, then its elimination tree, then its column counts. Returns its operations.
 */
export function chooseOrder(n: i32, graph: i32, factorisations: f64, best: i32): f64 {
  const vertices = takeInts(n);
  const sparse = putDenseLast(n, graph, vertices);
  const part = sparse === n ? graph : subgraph(n, graph, sparse, vertices);
  const size: f64 = n + I[graph + n] - I[graph];
  let flops: f64 = Infinity;
  let work: f64 = 0;
  for (let attempt = 0; attempt < 3; attempt++) {
    if (attempt > 0 && (sparse === 0 || factorisations * flops < WORTH_LEAST_FILL * work)) break;
    if (attempt === 2 && flops < WORTH_DISSECTION * size) break;
    const order = attempt === 0 ? best : takeInts(3 * n);
    work = minimumDegree(sparse, part, attempt === 2 ? dissectionStages(sparse, part) : 0, attempt > 0, order);
    for (let k = 0; k < n; k++) I[order + k] = I[vertices + (k < sparse ? I[order + k] : k)];
    const cost = eliminationTree(n, graph, order, order + n, order + 2 * n, flops);
    if (cost >= flops) continue;
    flops = cost;
    if (order !== best) for (let k = 0; k < 3 * n; k++) I[best + k] = I[order + k];
  }
  return flops;
}

/** `chooseOrder` for a pattern of triplets. */
export function orderTriplets(n: i32, triplets: i32, rows: i32, columns: i32, best: i32, scratch: i32): f64 {
  resetScratch(scratch);
  return chooseOrder(n, graphOf(n, triplets, rows, columns), SOME_FACTORISATIONS, best);
}
