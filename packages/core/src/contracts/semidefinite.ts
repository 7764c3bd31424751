/**
 * The places at which a symmetric matrix has entries: those of its lower triangle, column by column and downwards, with
 * the whole diagonal. A vector on a pattern has its entries off the diagonal times √2, as a packed matrix has.
 */
export interface MatrixPattern {
  readonly order: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** A matrix R with `rank` columns, stored row by row. It stands for RRᵀ. */
export interface Factor {
  readonly rank: number;
  readonly entries: Float64Array;
}

/** @internal What the semidefinite matrices on a pattern can do beyond a cone. Their `project` only adds a multiple of I. */
export interface PatternCone {
  /** Whether it can be shown that y is positive definite. It yields between the steps of that proof. */
  proveDefinite(y: Float64Array): Generator<void, boolean, void>;
}

/** The vectors that hold the entries, on a pattern, of some positive semidefinite matrix X. */
export interface SemidefiniteSet {
  readonly pattern: MatrixPattern;
  /**
   * For each row of X, the row of G that fixes the mean of some diagonal entries at 1, this row's among them, or else −1.
   * Such a row of G has one coefficient for all those entries, and no others.
   */
  readonly traces: Int32Array;
  /** The factor of an X that is believed to be near a solution. Rows that are not known are 0. */
  readonly guess?: Factor;
}
