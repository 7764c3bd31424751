// The constants of large semidefinite programs.

/** A matrix inequality above this order is stored by its pattern. Up to it, all entries take a few megabytes. */
export const largestDenseOrder = 500;
/** No more dense rows are ever made. A solve keeps dozens of vectors of that length. */
export const mostDenseRows = 20_000_000;
/** Beyond so many, the dense form is not chosen as a matter of course, since it would take gigabytes. */
export const affordableDenseRows = 5_000_000;
/** JSON holds whole matrices of multipliers up to so many entries, of 26 characters at most. A string ends at 2²⁹. */
export const mostJsonEntries = 20_000_000;

/** The shift that is proved to make the slack definite is this multiple of its estimated need… */
export const shiftMargin = 1.2;
/** …plus this share of what the tolerance allows, so that the shifted matrix is not too near to being singular. */
export const shiftShare = 0.2;
/** The share grows by this factor each time that the proof fails. */
export const shareGrowth = 3;
/**
 * The gap is always within the tolerance of the objective's variation. Beside its value, which may be far less, it may be
 * this many tolerances after the next number of iterations.
 */
export const widestGap = 10;
export const gapIterations = 5;
/** The share of a row's largest term that rounding may explain. */
export const rounding = 1e-13;
/** The ε that should be enough, in tolerances, and the factor by which it falls when it was not. */
export const target = 0.3;
export const tightening = 0.2;
/** After so many iterations in which the error has not fallen by the factor, the run has stalled. */
export const patience = 40;
export const progress = 0.8;
