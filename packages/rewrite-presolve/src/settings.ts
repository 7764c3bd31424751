/** The presolve's tuning constants. Every tolerance is a share of the terms that a number was summed from. */
export const settings = {
  /** A sum this small beside its terms is rounding error, and counts as 0. */
  rounding: 16 * Number.EPSILON,
  /** A coefficient that cancels this far, but not to rounding, has too few digits left to build on. */
  cancellation: 1e-10,
  /** Nothing is derived from a number whose terms are this many times its size, or errors would grow along a recurrence. */
  growth: 1e5,
  /** Nor from one beyond this size or its inverse, which keeps a geometric sequence from overflowing. */
  range: 1e100,
  /** The most that a chain of doubleton equations may multiply or divide a column by. */
  stretch: 1e12,
  /** A row is beyond reach if it is missed by this many tolerances. A narrower miss is for the solver to judge. */
  clearMiss: 10,
  /** Of two coefficients that differ by more than this factor, the larger is the pivot, however long its column is. */
  pivotRatio: 100,
  /** The reductions stop once they have visited each entry this often, which keeps their time linear. */
  visits: 40,
  /** With fewer variables and rows than this, a solve takes less time than a rewrite could save. */
  leastSize: 100,
  /** The share of the variables, rows and entries that must go, to pay for carrying the solution back. */
  leastShare: 0.1,
};
