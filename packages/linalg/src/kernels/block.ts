// A block of a block-diagonal symmetric matrix is a record of integers, with these fields. Records lie side by side.
// In a vector, each block is packed: its lower triangle by columns, times √2 off the diagonal.

export const ORDER = 0;
/** Where its entries start in a packed vector. */
export const OFFSET = 1;
/** The address of its scaling: four square matrices (see scaling.ts) and a vector. */
export const SCALING = 2;

// The sparse matrices Aⱼ of its Schur complement, the densest first. Fields that name arrays hold their addresses.
export const MATRICES = 3;
/** For each matrix: its unknown, its first entry, its first term, and the positions that it and the later ones use. */
export const UNKNOWN = 4;
export const FIRST_ENTRY = 5;
export const FIRST_TERM = 6;
export const USED = 7;
/** The distinct positions (row, column) of all entries, with row ≥ column. */
export const POSITIONS = 8;
/** For each entry: its position, and a value such that A = Σ value·(eᵣeₛᵀ + eₛeᵣᵀ). */
export const POSITION = 9;
export const VALUES = 10;
/**
 * A matrix is also a short sum of terms pqᵀ, whose vectors are numbered 2t and 2t + 1 for term t. One of the two is a
 * unit vector: UNITS has twice its row, plus 1 if it is q. VECTORS has the two that each entry and its mirror image join.
 * A matrix that is better treated as dense has no terms.
 */
export const UNITS = 11;
export const VECTORS = 12;
export const BLOCK = 13;
