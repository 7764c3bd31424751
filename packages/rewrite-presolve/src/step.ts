import { denoised, clamp, type Entries } from './sums.js';

/** The dual side of a solution, indexed like the stated problem. What has not been restored yet is 0. */
export interface Duals {
  /** The weight of f: 1 for multipliers, and 0 for a certificate of infeasibility. */
  readonly sigma: number;
  /** The whole point, which only a quadratic objective needs. */
  readonly point: () => Float64Array;
  readonly lambda: Float64Array;
  /** The reduced costs σ∇f + Aᵀλ. A positive one presses its variable onto the lower bound. */
  readonly reduced: Float64Array;
}

/**
 * How one reduction is undone. Steps run from the last to the first, and each turns a solution of the problem after it
 * into one of the problem before it. Dual steps go by signs and never by whether a bound is reached, so they serve
 * interior points and certificates alike.
 */
export interface Step {
  /** For a `ray`, every finite bound counts as 0. */
  primal?(x: Float64Array, ray: boolean): void;
  dual?(duals: Duals): void;
}

/** rowLower ≤ pivot·x[column] + ⟨others, x⟩ ≤ rowUpper, with the bounds of x[column]. */
export interface PivotRow {
  readonly column: number;
  readonly pivot: number;
  readonly others: Entries;
  readonly rowLower: number;
  readonly rowUpper: number;
  readonly lower: number;
  readonly upper: number;
}

const receding = (bound: number, ray: boolean): number => (ray && Number.isFinite(bound) ? 0 : bound);

/** Moves the pivot's variable no further than its row asks. If that is to a bound but for rounding, it lands on it. */
export function meetRow(row: PivotRow, x: Float64Array, ray: boolean): void {
  const { column, pivot } = row;
  const { indices, values } = row.others;
  let rest = 0;
  let size = 0;
  for (let k = 0; k < indices.length; k++) {
    const term = values[k] * x[indices[k]];
    rest += term;
    size += Math.abs(term);
  }
  const activity = rest + pivot * x[column];
  const target = clamp(activity, receding(row.rowLower, ray), receding(row.rowUpper, ray));
  if (target === activity) return;
  size += Math.abs(target);
  const value = denoised(target - rest, size) / pivot + 0;
  const lower = receding(row.lower, ray);
  const upper = receding(row.upper, ray);
  size /= Math.abs(pivot);
  x[column] = denoised(value - lower, size) <= 0 ? lower : denoised(upper - value, size) <= 0 ? upper : value;
}
