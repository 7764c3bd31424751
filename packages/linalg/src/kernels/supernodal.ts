// LDLᵀ with static pivots, by the left-looking supernodal method. The columns of a front are one dense panel, of its
// own variables and then its border, with D on the diagonal. Each panel in turn gathers its columns of the matrix,
// subtracts the updates of the earlier panels that have rows in it, and is factored. Nothing but L is stored.
import { spend } from './effort.js';
import { F, I } from './memory.js';
import { addProduct } from './multiply.js';
import { beginPivoting, factorPanel, replacedCount, scaleByPivots, WIDEST_PANEL } from './panel.js';
import {
  BORDER,
  BORDER_START,
  COLUMN_START,
  FIRST,
  FRONTS,
  ORIGINAL,
  ROW,
  SIGNS,
  SIZE,
  SLOT,
  STORE,
  TALLEST,
  TRIPLETS,
  VALUE,
} from './record.js';
import { resetScratch, takeFilled, takeInts, takeReals } from './scratch.js';
import type { f64, i32 } from './types.js';
import { clear, subtractProduct } from './vectors.js';

// A factored panel waits in the list of the next panel that it updates, as a node of these fields.
const NEXT = 0;
const WIDTH = 1;
const HEIGHT = 2;
const START = 3;
/** The addresses of its next unused row in BORDER, and of the end of its border. */
const UNUSED = 4;
const END = 5;
const NODE = 6;

/** An update with this many columns and multiplications repays packing for a matrix product. */
const PRODUCT_COLUMNS = 4;
const PRODUCT_WORK = 2000;

/** By variable: its row in the panel at work, and the head of its own panel's list. */
let position = 0;
let listOf = 0;
/** Room for the rows in the target of one update, for its factor DLᵀ, and for its product; and a column of zeros. */
let places = 0;
let scaled = 0;
let product = 0;
let zeros = 0;

/** Adds up the triplets' values in the columns of the matrix. */
export function loadValues(record: i32, values: i32): void {
  const value = I[record + VALUE];
  const slot = I[record + SLOT];
  const triplets = I[record + TRIPLETS];
  clear(I[I[record + COLUMN_START] + I[record + SIZE]], value);
  for (let t = 0; t < triplets; t++) F[value + I[slot + t]] += F[values + t];
}

function enlist(node: i32, unused: i32): void {
  if (unused === I[node + END]) return;
  const list = I[listOf + I[unused]];
  I[node + UNUSED] = unused;
  I[node + NEXT] = I[list];
  I[list] = node;
}

/** Subtracts the update of a panel with several columns, whose next `columns` rows are columns of the target. */
function subtractUpdate(node: i32, columns: i32, target: i32, m: i32): void {
  const width = I[node + WIDTH];
  const height = I[node + HEIGHT];
  const unused = I[node + UNUSED];
  const rows = I[node + END] - unused;
  const l = I[node + START] + height - rows;
  const place = places;
  for (let i = 0; i < rows; i++) I[place + i] = I[position + I[unused + i]];
  scaleByPivots(columns, width, l, I[node + START], height, scaled);
  const adjacent = I[place + rows - 1] - I[place] === rows - 1;
  const packed = columns >= PRODUCT_COLUMNS && rows * columns > PRODUCT_WORK / width;
  if (packed && adjacent) {
    addProduct(rows, columns, width, -1, l, 1, height, scaled, columns, 1, target + I[place] * (m + 1), m, 1);
    return;
  }
  if (packed) {
    clear(rows * columns, product);
    addProduct(rows, columns, width, -1, l, 1, height, scaled, columns, 1, product, rows, 1);
  }
  for (let j = 0; j < columns; j++) {
    const column = target + I[place + j] * m;
    if (adjacent) {
      const diagonal = column + I[place + j];
      subtractProduct(rows - j, width, l + j, height, scaled + j, columns, diagonal, diagonal);
      continue;
    }
    const from = packed ? product + j * rows : product;
    if (!packed) subtractProduct(rows - j, width, l + j, height, scaled + j, columns, zeros, from + j);
    for (let i = j; i < rows; i++) F[column + I[place + i]] += F[from + i];
  }
}

/** Subtracts the updates in a list from the panel of height m whose variables end before `last`. */
export function subtractUpdates(head: i32, last: i32, target: i32, m: i32): void {
  const place = position;
  let work: f64 = 0;
  for (let node = head; node !== 0;) {
    const next = I[node + NEXT];
    const end = I[node + END];
    let at = I[node + UNUSED];
    if (I[node + WIDTH] === 1) {
      const pivot = F[I[node + START]];
      const l = I[node + START] + I[node + HEIGHT] - end;
      do {
        const column = target + I[place + I[at]] * m;
        const factor = pivot * F[l + at];
        for (let i = at; i < end; i++) F[column + I[place + I[i]]] -= factor * F[l + i];
        work += end - at;
        at++;
      } while (at < end && I[at] < last);
    } else {
      while (at < end && I[at] < last) at++;
      subtractUpdate(node, at - I[node + UNUSED], target, m);
      work += I[node + WIDTH] * m;
    }
    enlist(node, at);
    node = next;
  }
  spend(work);
}

/** Numbers the rows of front f, and fills its panel from the matrix, with sign·shift added to the diagonal. */
export function gatherPanel(record: i32, f: i32, shifts: i32, panel: i32, m: i32): void {
  const first = I[I[record + FIRST] + f];
  const width = I[I[record + FIRST] + f + 1] - first;
  const border = I[record + BORDER] + I[I[record + BORDER_START] + f] - width;
  const start = I[record + COLUMN_START] + first;
  const row = I[record + ROW];
  const value = I[record + VALUE];
  const place = position;
  for (let i = 0; i < width; i++) I[place + first + i] = i;
  for (let i = width; i < m; i++) I[place + I[border + i]] = i;
  clear(m * width, panel);
  for (let j = 0; j < width; j++) {
    const column = panel + j * m;
    const end = I[start + j + 1];
    for (let at = I[start + j]; at < end; at++) F[column + I[place + I[row + at]]] = F[value + at];
    const original = I[I[record + ORIGINAL] + first + j];
    const sign: f64 = I[I[record + SIGNS] + original];
    F[column + j] += sign * F[shifts + original];
  }
}

/**
 * Factors the matrix plus diag(signs·shifts). A pivot with sign·d ≤ threshold becomes sign·replacement. Returns how
 * many did, or −1 at a pivot that is not finite or would be replaced by 0.
 */
export function factoriseStatically(record: i32, shifts: i32, threshold: f64, replacement: f64, scratch: i32): i32 {
  const fronts = I[record + FRONTS];
  const first = I[record + FIRST];
  const borderStart = I[record + BORDER_START];
  const tallest = I[record + TALLEST];
  resetScratch(scratch);
  position = takeInts(I[record + SIZE]);
  listOf = takeInts(I[record + SIZE]);
  places = takeInts(tallest);
  scaled = takeReals(WIDEST_PANEL * WIDEST_PANEL);
  product = takeReals(tallest * WIDEST_PANEL);
  zeros = takeReals(tallest);
  clear(tallest, zeros);
  const lists = takeFilled(fronts, 0);
  const nodes = takeInts(NODE * fronts);
  for (let f = 0; f < fronts; f++) for (let j = I[first + f]; j < I[first + f + 1]; j++) I[listOf + j] = lists + f;
  beginPivoting(record, threshold, replacement, scaled);

  for (let f = 0, panel = I[record + STORE]; f < fronts; f++) {
    const width = I[first + f + 1] - I[first + f];
    const m = width + I[borderStart + f + 1] - I[borderStart + f];
    gatherPanel(record, f, shifts, panel, m);
    if (I[lists + f] !== 0) subtractUpdates(I[lists + f], I[first + f + 1], panel, m);
    if (!factorPanel(m, width, panel, m, I[first + f])) return -1;
    const node = nodes + NODE * f;
    I[node + WIDTH] = width;
    I[node + HEIGHT] = m;
    I[node + START] = panel;
    I[node + END] = I[record + BORDER] + I[borderStart + f + 1];
    enlist(node, I[record + BORDER] + I[borderStart + f]);
    panel += m * width;
  }
  return replacedCount();
}
