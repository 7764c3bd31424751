// A symmetric solver is a record of integers, with these fields. Those that name arrays hold their addresses.
// Variables are numbered in the order of the analysis, except where a field says "original".
// With static pivots nothing is equilibrated, D is diagonal, and STORE holds the panels of supernodal.ts.
import { I } from './memory.js';
import type { f64, i32 } from './types.js';

export const SIZE = 0;
export const TRIPLETS = 1;
export const FRONTS = 2;
export const PERTURBED = 3;

/** The original number of each variable. */
export const ORIGINAL = 4;
/** The expected sign of each pivot, by original number. */
export const SIGNS = 5;
/** The equilibrated lower triangle by columns. Rows ascend, and each column starts with its diagonal entry. */
export const COLUMN_START = 6;
export const ROW = 7;
export const VALUE = 8;
/** Where each triplet adds to VALUE. Until `layOut`, ROW and SLOT hold the triplets' original rows and columns. */
export const SLOT = 9;
/** The diagonal S of the equilibration SAS. */
export const SCALE = 10;

/** Fronts are in postorder, apart from the short columns of static pivots, which come first. Front f has the variables from FIRST[f] up to FIRST[f + 1]. */
export const FIRST = 11;
/** The parent of each front, or −1. */
export const PARENT = 12;
/** The variables that a front passes to its parent are BORDER[BORDER_START[f]…], ascending. */
export const BORDER_START = 13;
export const BORDER = 14;

/** Row i of D⁻¹ has INVERSE[i] on the diagonal and COUPLING[i] in column PARTNER[i]. */
export const INVERSE = 15;
export const COUPLING = 16;
export const PARTNER = 17;
/**
 * Where each front's part of L is, within STORE…STORE_END: two integers (its order and its number of pivots), its
 * variables, and from the next real on the columns of L below the diagonal.
 */
export const PANEL = 18;
export const STORE = 19;
export const STORE_END = 20;
/** The order of the largest front. */
export const TALLEST = 21;
/** For static pivots: the address in L of each entry of VALUE, and then of each update that a short column makes. */
export const TARGETS = 22;

/** Real fields, as offsets from the record's real address: estimates from the analysis. */
export const FLOPS = 12;
export const STORE_NEEDED = 13;
const HEADER = 14;

/** The reals that a record and its arrays of fixed size take. */
export function recordLength(n: f64, triplets: f64): f64 {
  return HEADER + 9 * n + 2 * triplets + 16;
}

/** Places those arrays after the record at real address `at`, and returns its integer address. */
export function createRecord(at: i32, n: i32, triplets: i32): i32 {
  const record = 2 * at;
  I[record + SIZE] = n;
  I[record + TRIPLETS] = triplets;
  I[record + SCALE] = at + HEADER;
  I[record + INVERSE] = at + HEADER + n;
  I[record + COUPLING] = at + HEADER + 2 * n;
  I[record + VALUE] = at + HEADER + 3 * n;
  const ints = 2 * (I[record + VALUE] + n + triplets);
  I[record + ORIGINAL] = ints;
  I[record + SIGNS] = ints + (n + 1);
  I[record + COLUMN_START] = ints + 2 * (n + 1);
  I[record + FIRST] = ints + 3 * (n + 1);
  I[record + PARENT] = ints + 4 * (n + 1);
  I[record + BORDER_START] = ints + 5 * (n + 1);
  I[record + PARTNER] = ints + 6 * (n + 1);
  I[record + PANEL] = ints + 7 * (n + 1);
  I[record + SLOT] = ints + 8 * (n + 1);
  I[record + ROW] = ints + 8 * (n + 1) + triplets;
  return record;
}

/** The variables that front f eliminates. */
export function widthOf(record: i32, f: i32): i32 {
  return I[I[record + FIRST] + f + 1] - I[I[record + FIRST] + f];
}

/** The variables that it passes on. */
export function borderOf(record: i32, f: i32): i32 {
  return I[I[record + BORDER_START] + f + 1] - I[I[record + BORDER_START] + f];
}
