// LDLᵀ with static pivots, by the left-looking supernodal method. The columns of a front are one dense panel, of its
// own variables and then its border, with D on the diagonal. Each panel in turn subtracts the updates of the earlier
// panels that have rows in it, and is factored. A short column is too little work to repay that search, so it makes its
// updates at once, at addresses that are found beforehand.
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
import { BORDER_START, COLUMN_START, FIRST, FRONTS, SIZE, STORE, TALLEST, TARGETS } from './record.js';
import { takeInts, takeReals } from './scratch.js';
import { fillPanels } from './targets.js';
import type { f64, i32 } from './types.js';
import {
  beginLists,
  END,
  enlist,
  enlistFront,
  HEIGHT,
  NEXT,
  NODE,
  numberRows,
  position,
  START,
  UNUSED,
  WIDTH,
} from './update-lists.js';
import { clear, subtractProduct } from './vectors.js';

/** An update with this many columns and multiplications repays packing for a matrix product. */
const PRODUCT_COLUMNS = 4;
const PRODUCT_WORK = 2000;

/** Room for the rows in the target of one update, for its factor DLᵀ, and for its product; and a column of zeros. */
let places = 0;
let scaled = 0;
let product = 0;
let zeros = 0;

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
