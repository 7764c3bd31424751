// For static pivots, where in L the matrix's entries go, and the updates of the short columns.
import { F, I } from './memory.js';
import { SHORT_COLUMN } from './panel.js';
import {
  borderOf,
  COLUMN_START,
  FIRST,
  FRONTS,
  ORIGINAL,
  ROW,
  SIGNS,
  SIZE,
  SLOT,
  STORE,
  STORE_END,
  TARGETS,
  TRIPLETS,
  VALUE,
  widthOf,
} from './record.js';
import { takeInts } from './scratch.js';
import type { f64, i32 } from './types.js';
import {
  beginLists,
  END,
  enlist,
  enlistFront,
  NEXT,
  NODE,
  numberRows,
  position,
  START,
  UNUSED,
} from './update-lists.js';
import { clear } from './vectors.js';

/** The updates that front f makes at stored addresses. */
function storedUpdates(record: i32, f: i32): i32 {
  const count = borderOf(record, f);
  return widthOf(record, f) === 1 && count <= SHORT_COLUMN ? (count * (count + 1)) >> 1 : 0;
}

/** The integers that TARGETS needs. */
export function targetCount(record: i32): f64 {
  let count: f64 = I[I[record + COLUMN_START] + I[record + SIZE]];
  for (let f = 0; f < I[record + FRONTS]; f++) count += storedUpdates(record, f);
  return count;
}

/** Finds the targets that lie in the panel of front f: those of its entries, and those of the short columns in a list. */
export function findTargetsIn(record: i32, f: i32, head: i32, panel: i32): void {
  const m = widthOf(record, f) + borderOf(record, f);
  const last = I[I[record + FIRST] + f + 1];
  const start = I[record + COLUMN_START];
  const row = I[record + ROW];
  const targets = I[record + TARGETS];
  const place = position;
  numberRows(record, f);
  for (let j = I[I[record + FIRST] + f], column = panel; j < last; j++, column += m) {
    for (let at = I[start + j]; at < I[start + j + 1]; at++) I[targets + at] = column + I[place + I[row + at]];
  }
  for (let node = head; node !== 0;) {
    const next = I[node + NEXT];
    const end = I[node + END];
    let at = I[node + UNUSED];
    let target = I[node + START];
    for (; at < end && I[at] < last; at++) {
      const column = panel + I[place + I[at]] * m;
      for (let i = at; i < end; i++) I[target++] = column + I[place + I[i]];
    }
    I[node + START] = target;
    enlist(node, at);
    node = next;
  }
}

/** Fills TARGETS, once STORE is known. */
export function findTargets(record: i32, scratch: i32): void {
  const lists = beginLists(record, scratch);
  const nodes = takeInts(NODE * I[record + FRONTS]);
  let target = I[record + TARGETS] + I[I[record + COLUMN_START] + I[record + SIZE]];
  for (let f = 0, panel = I[record + STORE]; f < I[record + FRONTS]; f++) {
    findTargetsIn(record, f, I[lists + f], panel);
    const updates = storedUpdates(record, f);
    if (updates > 0) enlistFront(record, f, nodes + NODE * f, target);
    target += updates;
    panel += widthOf(record, f) * (widthOf(record, f) + borderOf(record, f));
  }
}

/** Adds up the triplets' values in the columns of the matrix. */
export function loadValues(record: i32, values: i32): void {
  const value = I[record + VALUE];
  const slot = I[record + SLOT];
  const triplets = I[record + TRIPLETS];
  clear(I[I[record + COLUMN_START] + I[record + SIZE]], value);
  for (let t = 0; t < triplets; t++) F[value + I[slot + t]] += F[values + t];
}

/** Fills L with the matrix plus diag(signs·shifts). */
export function fillPanels(record: i32, shifts: i32): void {
  const n = I[record + SIZE];
  const start = I[record + COLUMN_START];
  const value = I[record + VALUE];
  const targets = I[record + TARGETS];
  clear(I[record + STORE_END] - I[record + STORE], I[record + STORE]);
  for (let at = 0, end = I[start + n]; at < end; at++) F[I[targets + at]] = F[value + at];
  for (let j = 0; j < n; j++) {
    const original = I[I[record + ORIGINAL] + j];
    const sign: f64 = I[I[record + SIGNS] + original];
    F[I[targets + I[start + j]]] += sign * F[shifts + original];
  }
}
