// The multifrontal method. Each front gathers its columns of the matrix and its children's remainders, eliminates
// what it can, and leaves its own remainder on a stack: two integers (its order and how many of its variables were
// delayed), its variables, and from the next real on its lower triangle by columns.
import { spend } from './effort.js';
import { beginFactorisation, factorFront, negativeCount, PANEL_WIDTH } from './front.js';
import { F, I, reserve } from './memory.js';
import {
  BORDER,
  BORDER_START,
  COLUMN_START,
  FIRST,
  FRONTS,
  PANEL,
  PARENT,
  ROW,
  SIZE,
  STORE,
  STORE_END,
  VALUE,
} from './record.js';
import { resetScratch, scratchTop, takeFilled, takeInts, takeReals } from './scratch.js';
import type { f64, i32 } from './types.js';
import { addScaled, clear, copy } from './vectors.js';

/** What `factorise` returns when delays have made L outgrow its store. */
export const STORE_FULL = -2;
/**
 * A front takes as many delayed variables as its planned order, and this many more. It could not pair off more than
 * its order, and without a limit a dense row could gather the whole matrix.
 */
const SPARE_DELAYS = 16;
/** The work on a front up to this order is noted at once, since doing so for each short column would add to it. */
const SMALL_FRONT = 64;

/** The real address after a header and its list of variables. */
export function afterHeader(at: i32): i32 {
  return at + 1 + ((I[2 * at] + 1) >> 1);
}

/** Adds a remainder to the front at `a`, in which its variables have the same relative order. */
function addRemainder(remainder: i32, position: i32, m: i32, a: i32): void {
  const order = I[2 * remainder];
  const place = 2 * remainder + 2;
  for (let i = 0; i < order; i++) I[place + i] = I[position + I[place + i]];
  // The last rows are often adjacent in the front too.
  let run = order - 1;
  while (run > 0 && I[place + run - 1] + 1 === I[place + run]) run--;
  if (order - run < 8) run = order;
  let from = afterHeader(remainder);
  for (let j = 0; j < order; j++) {
    const column = a + I[place + j] * m;
    if (order > SMALL_FRONT) spend(order - j);
    let i = j;
    for (; i < run; i++) F[column + I[place + i]] += F[from++];
    if (i === order) continue;
    addScaled(order - i, 1, from, column + I[place + i]);
    from += order - i;
  }
}

function clearFront(m: i32, a: i32): void {
  if (m <= 16) {
    clear(m * m, a);
    return;
  }
  for (let j = 0; j < m; j++) {
    if (m > SMALL_FRONT) spend(m - j);
    clear(m - j, a + j + j * m);
  }
}

function addColumns(record: i32, from: i32, to: i32, position: i32, m: i32, a: i32): void {
  const start = I[record + COLUMN_START];
  const row = I[record + ROW];
  const value = I[record + VALUE];
  for (let j = from; j < to; j++) {
    const column = a + I[position + j] * m;
    const end = I[start + j + 1];
    for (let at = I[start + j]; at < end; at++) F[column + I[position + I[row + at]]] = F[value + at];
  }
}

/** Packs columns from…to of the lower triangle, each without its first `skip` entries. Returns the end. */
function packColumns(m: i32, a: i32, from: i32, to: i32, skip: i32, target: i32): i32 {
  for (let j = from; j < to; j++) {
    if (m > SMALL_FRONT) spend(m - j);
    copy(m - j - skip, a + j + skip + j * m, target);
    target += m - j - skip;
  }
  return target;
}

/**
 * Factors the equilibrated matrix. Returns its number of negative eigenvalues, or a count above `mostNegatives` as
 * soon as there is one, or −1 after an overflow, or STORE_FULL.
 */
export function factorise(record: i32, growthLimit: f64, mostNegatives: i32, scratch: i32): i32 {
  const n = I[record + SIZE];
  const fronts = I[record + FRONTS];
  const first = I[record + FIRST];
  const borderStart = I[record + BORDER_START];
  const parents = I[record + PARENT];
  resetScratch(scratch);
  const mass = takeReals(n);
  const position = takeInts(n);
  /** The variables delayed to each front. */
  const delayed = takeFilled(fronts, 0);
  /** For each remainder on the stack, its address and the front that it is for. */
  const stack = takeInts(2 * fronts);
  for (let j = 0; j < n; j++) F[mass + j] = Math.abs(F[I[record + VALUE] + I[I[record + COLUMN_START] + j]]);
  beginFactorisation(record, mass, mostNegatives);

  let store = I[record + STORE];
  let top = scratchTop();
  let stackEnd = stack;
  for (let f = 0; f < fronts; f++) {
    const ready = I[delayed + f] + I[first + f + 1] - I[first + f];
    const m = ready + I[borderStart + f + 1] - I[borderStart + f];
    const order: f64 = m;
    if (ready * (order - 0.5 * (ready + 1)) + 0.5 * order + 1.5 > I[record + STORE_END] - store) return STORE_FULL;
    reserve(order * (order + PANEL_WIDTH + 3) + top + 8);
    if (m <= SMALL_FRONT) spend(order * order);

    let children = stackEnd;
    while (children > stack && I[children - 1] === f) children -= 2;
    const index = 2 * store + 2;
    let end = index;
    for (let child = children; child < stackEnd; child += 2) {
      const header = 2 * I[child];
      for (let i = 0; i < I[header + 1]; i++) I[end++] = I[header + 2 + i];
    }
    for (let j = I[first + f]; j < I[first + f + 1]; j++) I[end++] = j;
    for (let at = I[record + BORDER] + I[borderStart + f]; end < index + m; at++) I[end++] = I[at];
    for (let i = 0; i < m; i++) I[position + I[index + i]] = i;

    // The gap below the front is for its remainder's header.
    const a = (top + (m >> 1) + 3) & ~1;
    clearFront(m, a);
    addColumns(record, I[first + f], I[first + f + 1], position, m, a);
    for (let child = children; child < stackEnd; child += 2) addRemainder(I[child], position, m, a);
    if (children < stackEnd) top = I[children];
    stackEnd = children;

    const parent = I[parents + f];
    let delays = 0;
    if (parent >= 0) {
      const planned = I[first + parent + 1] - I[first + parent] + I[borderStart + parent + 1] - I[borderStart + parent];
      delays = planned + SPARE_DELAYS - I[delayed + parent];
    }
    const pivots = factorFront(m, ready, a, index, a + m * m, growthLimit, delays);
    if (pivots < 0) break;

    I[I[record + PANEL] + f] = store;
    I[2 * store] = m;
    I[2 * store + 1] = pivots;
    store = packColumns(m, a, 0, pivots, 1, afterHeader(store));
    if (parent < 0) continue;
    I[delayed + parent] += ready - pivots;
    I[stackEnd++] = top;
    I[stackEnd++] = parent;
    I[2 * top] = m - pivots;
    I[2 * top + 1] = ready - pivots;
    for (let i = pivots; i < m; i++) I[2 * top + 2 + i - pivots] = I[index + i];
    top = packColumns(m, a, pivots, m, 0, afterHeader(top));
  }
  return negativeCount();
}
