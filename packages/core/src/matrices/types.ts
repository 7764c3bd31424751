import type { Problem } from '../contracts/problem.js';
import type { SparseEntries } from '../functions/types.js';

/** A sparse matrix in compressed rows (CSR). Row i has the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
export interface CompressedRows {
  readonly rowStart: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** A sparse matrix in compressed columns (CSC). Column j has the entries from `columnStart[j]` up to `columnStart[j + 1]`. */
export interface CompressedColumns {
  readonly columnStart: ArrayLike<number>;
  readonly rows: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** An array of rows, an ml-matrix, or a sparse matrix. Indices start at 0, and entries at the same place add up. */
export type GivenMatrix =
  | ArrayLike<ArrayLike<number>>
  | { to2DArray(): number[][] }
  | SparseEntries<ArrayLike<number>>
  | CompressedRows
  | CompressedColumns;

/** An array, a typed array, or an ml-matrix with one row or one column. */
export type GivenVector = ArrayLike<number> | { to2DArray(): number[][] };

/** The data of a {@link MatrixProblem} that can change between solves. A bound is one number for all, or one for each. */
export interface ProblemVectors {
  /** The objective's linear coefficients, one for each variable. */
  readonly q: GivenVector;
  /** The objective's constant term. Default 0. */
  readonly constant?: number;
  /** Bounds on Ax. Equal bounds make an equality, and a missing one is infinite. */
  readonly rowLower?: number | GivenVector;
  readonly rowUpper?: number | GivenVector;
  /** Bounds on x. A missing one is infinite, so variables may be negative unless `lower` says otherwise. */
  readonly lower?: number | GivenVector;
  readonly upper?: number | GivenVector;
}

/** min ½xᵀPx + qᵀx + constant subject to rowLower ≤ Ax ≤ rowUpper and lower ≤ x ≤ upper. */
export interface MatrixData extends ProblemVectors {
  /** A symmetric matrix. Without it the program is linear. */
  readonly P?: GivenMatrix;
  /** `P` holds only its upper or only its lower triangle, and the other is the mirror image. Default false. */
  readonly triangular?: boolean;
  /** One row for each constraint, and one column for each variable. */
  readonly A?: GivenMatrix;
  /** The objective is to be made greatest. Default false. */
  readonly maximize?: boolean;
  /** The first point, which matters if the program is not convex. Default 0. */
  readonly start?: number | GivenVector;
}

/** A linear or quadratic program. A result has its variables as `x`, and the rows of A as `constraints`. */
export interface MatrixProblem extends Problem {
  /** Replaces the vectors that are given and keeps the others. If one is refused, nothing changes. */
  update(vectors: Partial<ProblemVectors>): this;
}
