/** The tuning constants. All are ratios or counts, so none depends on the user's units. */
export const SETTINGS = {
  /** The work grows with the cube of the number of variables, and takes seconds at this many. */
  mostVariables: 500,
  /** Among columns of length 1, a smaller singular value is rounding error, or with the next the error of differences. */
  rankTolerance: 1e-12,
  differencedRankTolerance: 1e-6,
  /** A variable with more than this share of its direction in the null space is not determined. Less is rounding error. */
  undeterminedShare: 1e-4,
  /** A smaller share counts too, if it is this many times what rounding could cause. */
  turnMargin: 100,
  /** An active constraint whose gradient is within this angle of the others' adds nothing to them. */
  dependentAngle: 1e-9,
  /** Jacobi's rotations end when all columns are this near to orthogonal. That takes about ten sweeps. */
  orthogonality: 1e-15,
  sweeps: 60,
  differences: {
    /** A step changes the residuals by this share of their length, far above their rounding and far below their curving. */
    change: 1e-3,
    /** The first try is this share of x, short enough for a timestamp. No step is below the next, which x could not resolve. */
    first: 1e-11,
    least: 1e-13,
    /** A step is tried again, so often at most, until it is within the factor of the one wanted. It moves by the last at most. */
    trials: 12,
    near: 10,
    farthest: 1e4,
  },
  /** The time limit is looked at after this many residuals. */
  rowsPerCheck: 1024,
} as const;
