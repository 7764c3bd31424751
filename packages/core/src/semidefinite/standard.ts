// The standard form of a semidefinite program: min ⟨C, X⟩ subject to ⟨Aₖ, X⟩ = bₖ, with X positive semidefinite.
// X has all matrices and all scalars along its diagonal, and only its entries on the data's pattern are variables.
import type { Factor } from '../contracts/semidefinite.js';

/** A solution of the standard form, in its unscaled units. */
export interface StandardSolution {
  readonly factor: Factor;
  /** The entries of X, the multipliers y, and the entries of the slack C + Σ yₖAₖ. */
  readonly entries: Float64Array;
  readonly multipliers: Float64Array;
  readonly slack: Float64Array;
}

/** A way from a problem to the standard form, and back. */
export interface Restatement {
  readonly standard: StandardProgram;
  /** The problem is the dual of the standard form, so that its x is y and its multipliers are X. */
  readonly dual: boolean;
  /** What is added to ⟨C, X⟩, or with `dual` to bᵀy, to give the objective that is minimised. */
  readonly constant: number;
  /** The first row of X that each matrix inequality has. */
  readonly corners: readonly number[];
  point(solution: StandardSolution): Float64Array;
  /** One for each stored row. */
  multipliers(solution: StandardSolution): Float64Array;
}

/** The data of the standard form, as they are collected. */
export class StandardProgram {
  order = 0;
  /** For each row of X, the number of the matrix or scalar that it belongs to, and the order of each of those. */
  readonly owners: number[] = [];
  readonly orders: number[] = [];
  /** The pattern, with C on it. */
  readonly rows: number[] = [];
  readonly columns: number[] = [];
  readonly costs: number[] = [];
  /** The coefficients of the Aₖ, each with its k and its entry of the pattern. */
  readonly constraints: number[] = [];
  readonly entries: number[] = [];
  readonly values: number[] = [];
  readonly targets: number[] = [];

  /** Returns the matrix's first row. Its entries must follow, in the order of a pattern. */
  addMatrix(order: number): number {
    for (let i = 0; i < order; i++) this.owners.push(this.orders.length);
    this.orders.push(order);
    return (this.order += order) - order;
  }

  /** Returns the entry's number. */
  addEntry(row: number, column: number, cost: number): number {
    this.rows.push(row);
    this.columns.push(column);
    return this.costs.push(cost) - 1;
  }

  /** Adds a variable that is at least 0, and returns its entry. */
  addScalar(cost: number): number {
    const row = this.addMatrix(1);
    return this.addEntry(row, row, cost);
  }

  addCoefficient(constraint: number, entry: number, value: number): void {
    if (value === 0) return;
    this.constraints.push(constraint);
    this.entries.push(entry);
    this.values.push(value);
  }
}

/** Entry (i, j) of RRᵀ, as a packed matrix has it. */
export function packedProduct({ rank, entries }: Factor, i: number, j: number): number {
  let sum = 0;
  for (let k = 0, a = i * rank, b = j * rank; k < rank; k++) sum += entries[a + k] * entries[b + k];
  return i === j ? sum : Math.SQRT2 * sum;
}
