/** The tuning constants of the chordal decomposition. */
export const settings = {
  /** What one step of the interior method spends on a matrix, in operations of a dense factorisation. */
  cost: {
    /** For each matrix, however small: calls, and copies to the kernels. */
    matrix: 1e5,
    /** For each cube of its order: the products, factorisations and eigenvalues. */
    cube: 10,
    /** For each square of its order: the passes over its entries in plain loops. */
    square: 1500,
    /** For each square of the unknowns that it touches: their Schur complement, and its share of the ordering. */
    pair: 200,
  },
  /** A split must promise to be this many times cheaper, since it takes more steps and the estimate is rough. */
  leastGain: 3,
  /** Below this order no split can promise that, so the matrix is not even read. */
  leastOrder: 40,
  /** Nor can it if more than this share of the entries count, so no order of elimination is sought. */
  mostDensity: 0.6,
  /** The most numbers that a split may store. With the copies that a solve makes, they take about a gigabyte. */
  mostEntries: 2e7,
  /** A clique is first raised by this share of its largest entry, which keeps rounding out of its pivots. */
  leastShift: 1e-14,
  /** If that does not make it definite, the shift grows by this factor. */
  shiftGrowth: 4,
  /** A pivot below this share of its clique's largest entry counts as 0 when a matrix is split. */
  leastPivot: 1e-12,
};
