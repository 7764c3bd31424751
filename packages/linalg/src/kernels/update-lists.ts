// The left-looking method finds the panels that update a panel in a list, which they join as their turn comes.
import { I } from './memory.js';
import { BORDER, BORDER_START, borderOf, FIRST, FRONTS, SIZE, widthOf } from './record.js';
import { resetScratch, takeFilled, takeInts } from './scratch.js';
import type { i32 } from './types.js';

// A factored panel waits in the list of the next panel that it updates, as a node of these fields.
export const NEXT = 0;
export const WIDTH = 1;
export const HEIGHT = 2;
/** The address of its panel; for a short column, that of its next target. */
export const START = 3;
/** The addresses of its next unused row in BORDER, and of the end of its border. */
export const UNUSED = 4;
export const END = 5;
export const NODE = 6;

/** By variable: its row in the panel at work, and the head of its own panel's list. */
export let position = 0;
let listOf = 0;

export function enlist(node: i32, unused: i32): void {
  if (unused === I[node + END]) return;
  const list = I[listOf + I[unused]];
  I[node + UNUSED] = unused;
  I[node + NEXT] = I[list];
  I[list] = node;
}

/** Starts the stack at `scratch` with the arrays that the lists need. Returns the heads of the lists, all empty. */
export function beginLists(record: i32, scratch: i32): i32 {
  const fronts = I[record + FRONTS];
  const first = I[record + FIRST];
  resetScratch(scratch);
  position = takeInts(I[record + SIZE]);
  listOf = takeInts(I[record + SIZE]);
  const lists = takeFilled(fronts, 0);
  for (let f = 0, j = 0; f < fronts; f++) for (; j < I[first + f + 1]; j++) I[listOf + j] = lists + f;
  return lists;
}

export function numberRows(record: i32, f: i32): void {
  const place = position;
  let row = 0;
  for (let j = I[I[record + FIRST] + f], end = j + widthOf(record, f); j < end; j++) I[place + j] = row++;
  const border = I[record + BORDER] + I[I[record + BORDER_START] + f];
  for (let at = border, end = border + borderOf(record, f); at < end; at++) I[place + I[at]] = row++;
}

export function enlistFront(record: i32, f: i32, node: i32, start: i32): void {
  const border = I[record + BORDER] + I[I[record + BORDER_START] + f];
  I[node + WIDTH] = widthOf(record, f);
  I[node + HEIGHT] = widthOf(record, f) + borderOf(record, f);
  I[node + START] = start;
  I[node + END] = border + borderOf(record, f);
  enlist(node, border);
}
