// LDLᵀ with static pivots, by the left-looking supernodal method. The columns of a front are one dense panel, of its
// own variables and then its border, with D on the diagonal. Each panel in turn subtracts the updates of the earlier
// panels that have rows in it, and is factored. A short column is too little work to repay that search, so it makes its
// updates at once, at addresses that are found beforehand.
import { borderOf, widthOf } from './analysis.js';
import { spend } from './effort.js';
import { F, I } from './memory.js';
import { addProduct } from './multiply.js';
import {
  beginPivoting,
  factorPanel,
  replacedCount,
  scaleByPivots,
  SHORT_COLUMN,
  takePivot,
  WIDEST_PANEL,
} from './panel.js';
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
  STORE_END,
  TALLEST,
  TARGETS,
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
/** The address of its panel; for a short column, that of its next target. */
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

/** Starts the stack at `scratch` with the arrays that the lists need. Returns the heads of the lists, all empty. */
function beginLists(record: i32, scratch: i32): i32 {
  const fronts = I[record + FRONTS];
  const first = I[record + FIRST];
  resetScratch(scratch);
  position = takeInts(I[record + SIZE]);
  listOf = takeInts(I[record + SIZE]);
  const lists = takeFilled(fronts, 0);
  for (let f = 0, j = 0; f < fronts; f++) for (; j < I[first + f + 1]; j++) I[listOf + j] = lists + f;
  return lists;
}

function numberRows(record: i32, f: i32): void {
  const place = position;
  let row = 0;
  for (let j = I[I[record + FIRST] + f], end = j + widthOf(record, f); j < end; j++) I[place + j] = row++;
  const border = I[record + BORDER] + I[I[record + BORDER_START] + f];
  for (let at = border, end = border + borderOf(record, f); at < end; at++) I[place + I[at]] = row++;
}

function enlistFront(record: i32, f: i32, node: i32, start: i32): void {
  const border = I[record + BORDER] + I[I[record + BORDER_START] + f];
  I[node + WIDTH] = widthOf(record, f);
  I[node + HEIGHT] = widthOf(record, f) + borderOf(record, f);
  I[node + START] = start;
  I[node + END] = border + borderOf(record, f);
  enlist(node, border);
}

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

/**
 * Factors the matrix plus diag(signs·shifts). A pivot with sign·d ≤ threshold becomes sign·replacement. Returns how
 * many did, or −1 at a pivot that is not finite or would be replaced by 0.
 */
export function factoriseStatically(record: i32, shifts: i32, threshold: f64, replacement: f64, scratch: i32): i32 {
  const fronts = I[record + FRONTS];
  const first = I[record + FIRST];
  const borderStart = I[record + BORDER_START];
  const tallest = I[record + TALLEST];
  const lists = beginLists(record, scratch);
  const nodes = takeInts(NODE * fronts);
  places = takeInts(tallest);
  scaled = takeReals(WIDEST_PANEL * WIDEST_PANEL);
  product = takeReals(tallest * WIDEST_PANEL);
  zeros = takeReals(tallest);
  clear(tallest, zeros);
  beginPivoting(record, threshold, replacement, scaled);
  fillPanels(record, shifts);

  let target = I[record + TARGETS] + I[I[record + COLUMN_START] + I[record + SIZE]];
  for (let f = 0, panel = I[record + STORE]; f < fronts; f++) {
    const width = I[first + f + 1] - I[first + f];
    const m = width + I[borderStart + f + 1] - I[borderStart + f];
    if (I[lists + f] !== 0) {
      numberRows(record, f);
      subtractUpdates(I[lists + f], I[first + f + 1], panel, m);
    }
    if (width > 1 || m > SHORT_COLUMN + 1) {
      if (!factorPanel(m, width, panel, m, I[first + f])) return -1;
      enlistFront(record, f, nodes + NODE * f, panel);
      panel += m * width;
      continue;
    }
    const inverse = takePivot(panel, I[first + f]);
    if (inverse === 0) return -1;
    const end = panel + m;
    for (panel++; panel < end; panel++) {
      const entry = inverse * F[panel];
      for (let i = panel; i < end; i++, target++) F[I[target]] -= entry * F[i];
      F[panel] = entry;
    }
  }
  return replacedCount();
}
