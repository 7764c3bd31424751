// The matrix in the order of the analysis, and the variables of each front.
import { fillInts, I } from './memory.js';
import {
  BORDER,
  BORDER_START,
  COLUMN_START,
  FIRST,
  FRONTS,
  ORIGINAL,
  PARENT,
  ROW,
  SIZE,
  SLOT,
  TRIPLETS,
} from './record.js';
import { resetScratch, takeFilled, takeInts } from './scratch.js';
import type { i32 } from './types.js';

/** Variable i borders every front on the way from an entry of row i up to i's own front. */
function listBorders(record: i32, rowEnd: i32, byRow: i32): void {
  const fronts = I[record + FRONTS];
  const first = I[record + FIRST];
  const slot = I[record + SLOT];
  const parent = I[record + PARENT];
  const frontOf = takeInts(I[record + SIZE]);
  const next = takeInts(fronts);
  const seen = takeInts(fronts);
  for (let own = 0, at = 0; own < fronts; own++) {
    I[next + own] = I[record + BORDER] + I[I[record + BORDER_START] + own];
    for (let i = I[first + own]; i < I[first + own + 1]; i++) {
      I[frontOf + i] = own;
      I[seen + own] = i;
      for (; at < I[rowEnd + i]; at++) {
        for (let f = I[frontOf + I[slot + I[byRow + at]]]; I[seen + f] !== i; f = I[parent + f]) {
          I[seen + f] = i;
          I[I[next + f]] = i;
          I[next + f] += 1;
        }
      }
    }
  }
}

/** Turns the triplets into the columns of the reordered lower triangle, and lists each front's border. */
export function layOut(record: i32, scratch: i32): void {
  resetScratch(scratch);
  const n = I[record + SIZE];
  const triplets = I[record + TRIPLETS];
  const row = I[record + ROW];
  const slot = I[record + SLOT];
  const start = I[record + COLUMN_START];
  const position = takeInts(n);
  const rowEnd = takeFilled(n + 1, 0);
  const byRow = takeInts(triplets);
  for (let k = 0; k < n; k++) I[position + I[I[record + ORIGINAL] + k]] = k;
  for (let t = 0; t < triplets; t++) {
    const i = I[position + I[row + t]];
    const j = I[position + I[slot + t]];
    I[row + t] = i > j ? i : j;
    I[slot + t] = i > j ? j : i;
    I[rowEnd + I[row + t] + 1] += 1;
  }
  for (let i = 0; i < n; i++) I[rowEnd + i + 1] += I[rowEnd + i];
  for (let t = 0; t < triplets; t++) {
    const next = rowEnd + I[row + t];
    I[byRow + I[next]] = t;
    I[next] += 1;
  }

  const latest = position;
  fillInts(start, n + 1, 1);
  for (let i = 0, at = 0; i < n; i++) {
    I[latest + i] = i;
    for (; at < I[rowEnd + i]; at++) {
      const j = I[slot + I[byRow + at]];
      if (I[latest + j] !== i) I[start + j + 1] += 1;
      I[latest + j] = i;
    }
  }
  listBorders(record, rowEnd, byRow);
  I[start] = 0;
  for (let j = 0; j < n; j++) I[start + j + 1] += I[start + j];
  for (let i = 0, at = 0; i < n; i++) {
    I[latest + i] = I[start + i];
    I[row + I[start + i]] = i;
    for (; at < I[rowEnd + i]; at++) {
      const t = I[byRow + at];
      const j = I[slot + t];
      if (I[row + I[latest + j]] !== i) I[latest + j] += 1;
      I[row + I[latest + j]] = i;
      I[slot + t] = I[latest + j];
    }
  }
}
