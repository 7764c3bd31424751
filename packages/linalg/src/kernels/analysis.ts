// From a pattern to a tree of fronts: dense matrices, each of which eliminates a few variables.
import { graphOf } from './graph.js';
import { F, I, most } from './memory.js';
import { chooseOrder, SOME_FACTORISATIONS } from './ordering.js';
import { SHORT_COLUMN, WIDEST_PANEL } from './panel.js';
import {
  BORDER_START,
  borderOf,
  FIRST,
  FLOPS,
  FRONTS,
  ORIGINAL,
  PARENT,
  ROW,
  SIZE,
  SLOT,
  STORE_NEEDED,
  TALLEST,
  TRIPLETS,
  widthOf,
} from './record.js';
import { resetScratch, takeFilled, takeInts } from './scratch.js';
import type { f64, i32 } from './types.js';

/** Up to this order one dense front is as fast as any tree, and needs no ordering. */
const DENSE_ORDER = 20;
// Costs in the time of one operation of a matrix product, to decide when two fronts become one.
const FRONT_COST: f64 = 300;
/** For each entry of the square that a front passes to its parent. */
const PASSING_COST: f64 = 8;
/** For each zero stored in L, which every solve reads. */
const ZERO_COST: f64 = 40;
/** Higher in the tree, sorting the short columns costs more in the cache than it saves. */
const SORTED_LEVELS = 8;

/** Merges fronts into their parents where that is cheaper. `width` ends as a front's variables, or 0 if it merged. */
function amalgamate(n: i32, parent: i32, count: i32, width: i32, isStatic: boolean): void {
  for (let j = 0; j < n; j++) {
    const p = I[parent + j];
    if (p < 0) continue;
    if (isStatic && I[width + p] + I[width + j] > WIDEST_PANEL) continue;
    if (isStatic && I[width + j] === 1 && I[count + j] <= SHORT_COLUMN) continue;
    const own: f64 = I[width + j];
    const border: f64 = I[count + j];
    const added: f64 = I[width + p] + I[count + p] - I[count + j];
    if (own * added * (2 * border + own + added + ZERO_COST) > FRONT_COST + PASSING_COST * border * border) continue;
    I[width + p] += I[width + j];
    I[width + j] = 0;
  }
}

/**
 * Numbers the short columns in the lowest levels of the tree, by level and then by length, and leaves −1 for the rest.
 * Neighbours then do not wait for each other, and the processor foresees where their loops end.
 */
function numberShortColumns(n: i32, parent: i32, count: i32, width: i32, frontOf: i32): void {
  const level = takeFilled(n, 0);
  const keys = SORTED_LEVELS * (SHORT_COLUMN + 1);
  const next = takeFilled(keys + 1, 0);
  for (let j = 0; j < n; j++) {
    if (I[width + j] !== 1 || I[count + j] > SHORT_COLUMN) I[level + j] = SORTED_LEVELS;
    const p = I[parent + j];
    if (p >= 0) I[level + p] = most(I[level + p], I[level + j] + 1);
    if (I[level + j] >= SORTED_LEVELS) continue;
    I[frontOf + j] = I[level + j] * (SHORT_COLUMN + 1) + I[count + j];
    I[next + I[frontOf + j] + 1] += 1;
  }
  for (let key = 0; key < keys; key++) I[next + key + 1] += I[next + key];
  for (let j = 0; j < n; j++) {
    if (I[frontOf + j] < 0) continue;
    const at = next + I[frontOf + j];
    I[frontOf + j] = I[at];
    I[at] += 1;
  }
}

/** Numbers in postorder the fronts that have no number in `frontOf` yet, and the variables front by front. */
function plantTree(record: i32, order: i32, parent: i32, count: i32, width: i32, frontOf: i32): void {
  const n = I[record + SIZE];
  const first = I[record + FIRST];
  const borders = I[record + BORDER_START];
  // First the number of fronts in each subtree; then, from the roots down, the end of the numbers left for it.
  const span = takeFilled(n, 0);
  let fronts = 0;
  for (let j = 0; j < n; j++) {
    if (I[width + j] > 0) {
      if (I[frontOf + j] < 0) I[span + j] += 1;
      fronts++;
    }
    if (I[parent + j] >= 0) I[span + I[parent + j]] += I[span + j];
  }
  for (let j = n - 1, unused = fronts; j >= 0; j--) {
    const p = I[parent + j];
    const end = p < 0 ? unused : I[span + p];
    if (p < 0) unused -= I[span + j];
    else I[span + p] -= I[span + j];
    if (I[width + j] === 0) {
      I[frontOf + j] = I[frontOf + p];
      I[span + j] = end;
      continue;
    }
    const front = I[frontOf + j] < 0 ? end - 1 : I[frontOf + j];
    I[frontOf + j] = front;
    I[span + j] = front;
    I[I[record + PARENT] + front] = p < 0 ? -1 : I[frontOf + p];
    I[first + front] = I[width + j];
    I[borders + front + 1] = I[count + j];
  }
  for (let f = 1; f < fronts; f++) I[first + f] += I[first + f - 1];
  for (let j = n - 1; j >= 0; j--) {
    const next = first + I[frontOf + j];
    I[next] -= 1;
    I[I[record + ORIGINAL] + I[next]] = I[order + j];
  }
  I[record + FRONTS] = fronts;
}

/** Orders the variables, groups them into fronts and counts the operations. Returns the integers that BORDER needs. */
function findFronts(record: i32, factorisations: f64, isStatic: boolean): f64 {
  const n = I[record + SIZE];
  const first = I[record + FIRST];
  const borders = I[record + BORDER_START];
  if (n <= DENSE_ORDER) {
    for (let i = 0; i < n; i++) I[I[record + ORIGINAL] + i] = i;
    I[record + FRONTS] = n > 0 ? 1 : 0;
    I[I[record + PARENT]] = -1;
    I[first] = 0;
    if (n > 0) I[borders + 1] = 0;
  } else {
    const order = takeInts(3 * n);
    const width = takeFilled(n, 1);
    chooseOrder(n, graphOf(n, I[record + TRIPLETS], I[record + ROW], I[record + SLOT]), factorisations, order);
    amalgamate(n, order + n, order + 2 * n, width, isStatic);
    const frontOf = takeFilled(n, -1);
    if (isStatic) numberShortColumns(n, order + n, order + 2 * n, width, frontOf);
    plantTree(record, order, order + n, order + 2 * n, width, frontOf);
  }
  I[first + I[record + FRONTS]] = n;
  I[borders] = 0;
  let flops: f64 = 0;
  let total: f64 = 0;
  for (let f = 0; f < I[record + FRONTS]; f++) {
    const own: f64 = I[first + f + 1] - I[first + f];
    const border: f64 = I[borders + f + 1];
    flops += own * (border * (border + own) + (own * own) / 3 + border + own);
    total += border;
    I[borders + f + 1] += I[borders + f];
  }
  F[(record >> 1) + FLOPS] = flops;
  return total;
}

/** The analysis for the multifrontal method. Returns the integers that BORDER needs. */
export function analyse(record: i32, scratch: i32): f64 {
  resetScratch(scratch);
  const total = findFronts(record, SOME_FACTORISATIONS, false);
  let store: f64 = 0;
  for (let f = 0; f < I[record + FRONTS]; f++) {
    const own: f64 = widthOf(record, f);
    const border: f64 = borderOf(record, f);
    store += own * (border + own / 2) + border / 2 + 2;
  }
  F[(record >> 1) + STORE_NEEDED] = store;
  return total;
}

/** The same for the supernodal method. */
export function analyseStatically(record: i32, factorisations: f64, scratch: i32): f64 {
  resetScratch(scratch);
  const total = findFronts(record, factorisations, true);
  let store: f64 = 0;
  let tallest = 0;
  for (let f = 0; f < I[record + FRONTS]; f++) {
    const own = widthOf(record, f);
    const order = own + borderOf(record, f);
    store += own * order;
    tallest = most(tallest, order);
  }
  F[(record >> 1) + STORE_NEEDED] = store;
  I[record + TALLEST] = tallest;
  return total;
}
