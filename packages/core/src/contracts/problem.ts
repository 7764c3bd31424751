import type { Enclosure } from './arithmetic.js';
import type { Choice } from './choice.js';
import type { Cone, SimpleSet } from './cone.js';
import type { Labels } from './labels.js';
import type { Phi } from './phi.js';
import type { MatrixPattern } from './semidefinite.js';

/**
 * min f(x) subject to G(x) ∈ K, x ∈ Q, over flat vectors. Formulas, files and plain functions all become this.
 * The rows of G are those of the blocks, in order. Where a function is not defined it gives NaN or an infinity.
 * No method may change or keep its arguments, and each may be called at any x in any order.
 */
export interface Problem {
  /** The first point, whose length is the number of variables. */
  readonly start: Float64Array;
  /** Bounds on x, which may be infinite. */
  readonly lower?: Float64Array;
  readonly upper?: Float64Array;
  /** The natural size of each variable, or 0 where scaling is to find it. */
  readonly typical?: Float64Array;
  /** A set Q in place of bounds. */
  readonly set?: SimpleSet;
  /** f is to be maximised. The methods still describe f itself. */
  readonly maximize?: boolean;
  /** The constraints. */
  readonly blocks: readonly Block[];
  /** Names for consecutive parts of x. Without them all of it is called `x`. */
  readonly variables?: readonly VariableGroup[];
  /** A guess of the Lagrange multipliers, one for each row, with the signs of a result's. */
  readonly multipliers?: Float64Array;
  /** The inner product on the variables, if they stand for a function. */
  readonly metric?: Metric;
  /** The problem is declared to be convex. */
  readonly convex?: boolean;
  /** Some of the first derivatives that it gives are finite differences. */
  readonly approximate?: boolean;
  /** What every result for this problem should warn of. */
  readonly warnings?: readonly string[];

  /** Returns f(x) and writes G(x) to `rows`. */
  evaluate(x: Float64Array, rows: Float64Array): number;
  /** Writes σ∇f(x) + J(x)ᵀw. It is worked out from `jacobian` or by finite differences if missing. */
  gradient?(x: Float64Array, sigma: number, w: Float64Array, out: Float64Array): void;
  /** Sets up first derivatives. It is called only by solvers that need them, and gives the same object every time. */
  jacobian?(): SparseJacobian;
  /** Sets up second derivatives, likewise. */
  hessian?(): SparseHessian;
  /** Writes (σ∇²f(x) + Σ wᵢ∇²Gᵢ(x))·v. */
  hessianProduct?(x: Float64Array, sigma: number, w: Float64Array, v: Float64Array, out: Float64Array): void;
  /** An upper bound on the degree of f and of each row: 0 constant, 1 linear, 2 quadratic, 3 anything else. */
  degree?(): { objective: number; rows: Uint8Array };
  /** Its data, if every row is affine and f is at most quadratic. Nobody may change them. */
  matrices?(): ProblemMatrices | undefined;
  /** @internal The same data, with only those rows of its large matrix inequalities that are not always 0. */
  sparse?(): SparseStatement;
  /** @internal Throws if its rows are too many to be stored, so that only `sparse` can be used. */
  requireDense?(): void;
  /** f and the rows as formulas, from which rigorous bounds follow. Without it nothing is certified. */
  readonly enclose?: Enclosure;
  /** The residuals, if the objective is a sum of squares. It gives the same object until the problem's data change. */
  squares?(): SumOfSquares | undefined;
  /** Quantities that a result should report beside the variables, by name, at `x`. */
  defined?(x: Float64Array): Record<string, number | number[] | number[][]>;
  /** The labels of its variables and constraints, if they range over tables or lists. */
  readonly labels?: Labels;
  /**
   * @internal The present numbers of a parameter that `setParameters` can change, row by row, and where they begin among
   * those of the formulas. It throws for any other.
   */
  parameter?(name: string): { readonly shape: readonly number[]; readonly values: number[]; readonly first: number };
  /** @internal Drops the values that it has kept, since a user's function may give others in another solve. */
  forget?(): void;
  /** @internal The same problem, with these steps, found at `start`, for the finite differences that it takes itself. */
  withSteps?(steps: Float64Array, start: Float64Array): Problem;
  /** @internal Set if its finite differences save calls, and so need to be told what they are for. */
  readonly differences?: OwnDifferences;
  /** @internal Set if some of its functions are plain ones, so that a solve can find and use their patterns. */
  readonly composite?: Composite;
}

/** @internal */
export interface Composite {
  /** That of the problem which it describes. */
  readonly evaluate: Problem['evaluate'];
  /** Each is from `fromFunctions`, and its `key` stands for it from one solve to the next. */
  readonly parts: readonly { readonly key: object; readonly problem: Problem }[];
  /** The problem's functions, with other forms of the parts. */
  join(parts: readonly Problem[]): Partial<Problem>;
}

/** @internal */
export interface OwnDifferences {
  /** Makes the first derivatives at `x` central differences that have passed every check. Returns whether they changed. */
  refine(x: Float64Array): boolean;
  /** Drops the values that it remembers. */
  forget(): void;
  /** In place of the search for steps one variable at a time. `previous` are the scales of an attempt that led to `x`. */
  searchSteps?(x: Float64Array, previous?: { origin: Float64Array; variables: Float64Array }): Float64Array;
}

/** f(x) = ½xᵀPx + qᵀx + constant, and G(x) = Ax + b. */
export interface ProblemMatrices {
  /** The lower triangle of P (row ≥ column), in any order. Entries at the same place add up. */
  readonly p: { readonly rows: Int32Array; readonly columns: Int32Array; readonly values: Float64Array };
  readonly q: Float64Array;
  readonly constant: number;
  /** Compressed rows, as in {@link SparseJacobian}. */
  readonly a: { readonly rowStart: Int32Array; readonly columns: Int32Array; readonly values: Float64Array };
  readonly b: Float64Array;
}

/** @internal A linear problem whose large matrix inequalities have rows only on their patterns. */
export interface SparseStatement {
  /** That of the problem which it describes. A copy of the problem with other functions is another problem. */
  readonly evaluate: Problem['evaluate'];
  readonly matrices: ProblemMatrices;
  /** For each block, the pattern of its rows, or undefined if it has all of them. */
  readonly patterns: readonly (MatrixPattern | undefined)[];
}

/** Says that the function to be minimised (f, or −f when maximising) is Σ rₖ(x)² plus a constant. */
export interface SumOfSquares {
  /** How many residuals there are. */
  readonly count: number;
  /** The pattern of their Jacobian, which has a row for each. */
  pattern(): Pick<SparseJacobian, 'rowStart' | 'columns'>;
  /** Writes the residuals r(x). */
  evaluate(x: Float64Array, residuals: Float64Array): void;
  /** Writes the entries of their Jacobian. */
  differentiate(x: Float64Array, values: Float64Array): void;
}

/**
 * An inner product ⟨u, v⟩ = uᵀMv on the variables. Gradients are measured by their representatives M⁻¹∇, so that a
 * tolerance means the same on every mesh. Give the diagonal of M, or else the solve with M, which needs Q = ℝⁿ.
 */
export interface Metric {
  /** The diagonal of M. */
  readonly weights?: Float64Array;
  /** Writes M⁻¹g. */
  riesz?(g: Float64Array, out: Float64Array): void;
}

/** A named run of rows of G, with what is asked of them. */
export type Block = BoundsBlock | ConeBlock;

interface BlockBase {
  /** Its key in a result's `multipliers`. */
  readonly name: string;
  /** This block's own Φ, in place of the solver's (Theorem 1). */
  readonly phi?: Choice<Phi>;
}

/** lower ≤ rows ≤ upper, entry by entry. Equal bounds make an equality; a missing one is infinite. */
export interface BoundsBlock extends BlockBase {
  /** `[]` for one number, `[n]` for a vector, `[rows, columns]` for a matrix stored row by row. */
  readonly shape: readonly number[];
  readonly lower?: number | Float64Array;
  readonly upper?: number | Float64Array;
  /** Quadrature weights, if the rows are a function's values. Its multipliers are then a function's too. */
  readonly weights?: Float64Array;
}

/** The rows lie in a cone. Those of a symmetric matrix are packed as {@link Cone.order} says. */
export interface ConeBlock extends BlockBase {
  /** `[n]` for a vector, `[k, k]` for a symmetric matrix. */
  readonly shape: readonly number[];
  /** A cone, or the name of a registered family. */
  readonly cone: Cone | string;
}

/** A named run of variables. */
export interface VariableGroup {
  /** Its key in a result's `values`. */
  readonly name: string;
  /** As in {@link BoundsBlock.shape}. */
  readonly shape: readonly number[];
  /** A square matrix of which x holds only the lower triangle, column by column. */
  readonly symmetric?: boolean;
}

/** The Jacobian J of G in compressed rows, with the gradient of f. */
export interface SparseJacobian {
  /** Row i has the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  /** The column of each entry. None stands twice in a row. */
  readonly columns: Int32Array;
  /** Writes ∇f(x), dense, and the entries of J(x). */
  evaluate(x: Float64Array, gradient: Float64Array, values: Float64Array): void;
}

/** The lower triangle (row ≥ column) of the Lagrangian's Hessian, in any order. Entries at the same place add up. */
export interface SparseHessian {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** Writes the entries of σ∇²f(x) + Σ wᵢ∇²Gᵢ(x). */
  evaluate(x: Float64Array, sigma: number, w: Float64Array, values: Float64Array): void;
}
