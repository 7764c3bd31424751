// From the rows of a linear map into packed blocks to each block's sparse matrices, as block.ts describes them.
import {
  BLOCK,
  FIRST_ENTRY,
  FIRST_TERM,
  MATRICES,
  OFFSET,
  ORDER,
  POSITION,
  POSITIONS,
  UNITS,
  UNKNOWN,
  USED,
  VALUES,
  VECTORS,
} from './block.js';
import { spend } from './effort.js';
import { F, I, least } from './memory.js';
import { packedLength, ROOT_HALF } from './packed.js';
import { resetScratch, scratchTop, takeFilled, takeInts } from './scratch.js';
import type { f64, i32 } from './types.js';

/** The time of a multiplication in a sum of columns, and in a sampled product, beside one in a matrix product. */
const COLUMN_COST: f64 = 3;
const SAMPLE_COST: f64 = 1.5;

/** The next free integer of the blocks' store. */
let free = 0;

function keep(count: i32): i32 {
  const at = free;
  free += (count + 1) & ~1;
  return at;
}

/** The reals that `arrangeMatrices` may keep for a block. */
export function matricesLength(k: i32, entries: i32, unknowns: i32): f64 {
  const all: f64 = entries;
  return 3.5 * all + 2 * least(entries, unknowns) + least(entries, packedLength(k)) + 6;
}

/** Lists the unknowns among some entries, those with most first. `place` is all zeros, and gets their first entries. */
function sortUnknowns(block: i32, from: i32, to: i32, place: i32): void {
  const found = takeInts(to - from);
  const before = takeFilled(to - from + 2, 0);
  let count = 0;
  for (let at = from; at < to; at++) {
    if (I[place + I[at]] === 0) I[found + count++] = I[at];
    I[place + I[at]] += 1;
  }
  const unknown = (I[block + UNKNOWN] = keep(count));
  const firstEntry = (I[block + FIRST_ENTRY] = keep(count + 1));
  I[block + MATRICES] = count;
  for (let j = 0; j < count; j++) I[before + I[place + I[found + j]] - 1] += 1;
  for (let entries = to - from - 1; entries >= 0; entries--) I[before + entries] += I[before + entries + 1];
  for (let j = 0; j < count; j++) {
    const next = before + I[place + I[found + j]];
    I[unknown + I[next]] = I[found + j];
    I[next] += 1;
  }
  I[firstEntry] = 0;
  for (let j = 0; j < count; j++) {
    I[firstEntry + j + 1] = I[firstEntry + j] + I[place + I[unknown + j]];
    I[place + I[unknown + j]] = I[firstEntry + j];
  }
}

/** Sorts the entries by matrix, and numbers their positions from the last matrix back. */
function listEntries(block: i32, start: i32, index: i32, values: i32, place: i32): void {
  const k = I[block + ORDER];
  const length = packedLength(k);
  const entries = I[start + length] - I[start];
  const count = I[block + MATRICES];
  const position = (I[block + POSITION] = keep(entries));
  const value = (I[block + VALUES] = keep(2 * entries) >> 1);
  const positions = (I[block + POSITIONS] = keep(2 * least(entries, length)));
  const used = (I[block + USED] = keep(count));
  const rows = takeInts(entries);
  const columns = takeInts(entries);
  const numbers = takeFilled(length, -1);
  for (let column = 0, packed = 0; column < k; column++) {
    for (let row = column; row < k; row++, packed++) {
      for (let at = I[start + packed]; at < I[start + packed + 1]; at++) {
        const e = I[place + I[index + at]];
        I[place + I[index + at]] = e + 1;
        I[position + e] = packed;
        I[rows + e] = row;
        I[columns + e] = column;
        F[value + e] = F[values + at] * (row === column ? 0.5 : ROOT_HALF);
      }
    }
  }
  for (let j = count - 1, distinct = 0; j >= 0; j--) {
    for (let e = I[I[block + FIRST_ENTRY] + j]; e < I[I[block + FIRST_ENTRY] + j + 1]; e++) {
      const number = numbers + I[position + e];
      if (I[number] < 0) {
        I[positions + 2 * distinct] = I[rows + e];
        I[positions + 2 * distinct + 1] = I[columns + e];
        I[number] = distinct++;
      }
      I[position + e] = I[number];
    }
    I[used + j] = distinct;
    I[place + I[I[block + UNKNOWN] + j]] = 0;
  }
}

/** The row (side 0) or the column (side 1) of an entry. */
export function indexOf(block: i32, e: i32, side: i32): i32 {
  return I[I[block + POSITIONS] + 2 * I[I[block + POSITION] + e] + side];
}

/**
 * Writes the terms of the matrix with these entries at `units`, and returns their number. Each column c gives a term
 * a·e꜀ᵀ, but a row r with `long` entries or more gives a term eᵣ·aᵀ that takes its entries out of the short columns.
 * `termOf` has 2k integers, which are −1 before and after.
 */
function listTerms(block: i32, from: i32, to: i32, lengths: i32, long: i32, termOf: i32, units: i32): i32 {
  let terms = 0;
  for (let e = from; e < to; e++) {
    for (let side = 0; side < 2; side++) {
      const row = indexOf(block, e, side);
      const column = indexOf(block, e, 1 - side);
      const unit = I[lengths + row] >= long && I[lengths + column] < long ? 2 * row : 2 * column + 1;
      if (I[termOf + unit] < 0) {
        I[units + terms] = unit;
        I[termOf + unit] = terms++;
      }
      I[I[block + VECTORS] + 2 * e + side] = 2 * I[termOf + unit] + 1 - (unit & 1);
    }
  }
  for (let t = 0; t < terms; t++) I[termOf + I[units + t]] = -1;
  return terms;
}

/** Writes each matrix with few terms, or with none if a dense product is cheaper. */
function chooseTerms(block: i32): void {
  const k = I[block + ORDER];
  const count = I[block + MATRICES];
  const firstEntry = I[block + FIRST_ENTRY];
  const firstTerm = (I[block + FIRST_TERM] = keep(count + 1));
  I[block + VECTORS] = keep(2 * I[firstEntry + count]);
  I[block + UNITS] = keep(2 * I[firstEntry + count]);
  const lengths = takeFilled(k, 0);
  const termOf = takeFilled(2 * k, -1);
  const order: f64 = k;
  const product = order * order * order;
  I[firstTerm] = 0;
  for (let j = 0; j < count; j++) {
    const from = I[firstEntry + j];
    const to = I[firstEntry + j + 1];
    const units = I[block + UNITS] + I[firstTerm + j];
    let width = 0;
    for (let at = 2 * from; at < 2 * to; at++) {
      const length = lengths + indexOf(block, at >> 1, at & 1);
      if (I[length] === 0) width++;
      I[length] += 1;
    }
    // Rows count as long from half the width on, or if that saves nothing, from a quarter, and so on.
    let terms = width;
    for (let long = (width + 1) >> 1; long > 2 && terms >= width; long >>= 1) {
      terms = listTerms(block, from, to, lengths, long, termOf, units);
    }
    if (terms >= width) terms = listTerms(block, from, to, lengths, 0, termOf, units);
    for (let at = 2 * from; at < 2 * to; at++) I[lengths + indexOf(block, at >> 1, at & 1)] = 0;
    const columns = 2 * COLUMN_COST * order * (to - from);
    const byTerms = columns + 2 * SAMPLE_COST * terms * I[I[block + USED] + j];
    I[firstTerm + j + 1] = I[firstTerm + j] + (byTerms > Math.min(columns, product) + product ? 0 : terms);
    spend(to - from);
  }
}

/** Packed entry i is Σ values·x[index], from start[i] up to start[i + 1]. The matrices are kept from real `store` on. */
// prettier-ignore
export function arrangeMatrices(
  blocks: i32, end: i32, unknowns: i32, start: i32, index: i32, values: i32, store: i32, scratch: i32,
): void {
  resetScratch(scratch);
  const place = takeFilled(unknowns, 0);
  const top = scratchTop();
  free = 2 * store;
  for (let block = blocks; block < end; block += BLOCK) {
    const rows = start + I[block + OFFSET];
    sortUnknowns(block, index + I[rows], index + I[rows + packedLength(I[block + ORDER])], place);
    listEntries(block, rows, index, values, place);
    chooseTerms(block);
    resetScratch(top);
  }
}
