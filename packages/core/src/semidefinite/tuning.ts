// The constants of large semidefinite programs.

/** A matrix inequality above this order is stored by its pattern. Up to it, all entries take a few megabytes. */
export const largestDenseOrder = 500;
/** No more dense rows are ever made. A solve keeps dozens of vectors of that length. */
export const mostDenseRows = 20_000_000;
