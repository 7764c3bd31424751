import { SETTINGS } from './settings.js';

/** The predictions for a run of rows, and their derivatives in the parameters. The next call overwrites the arrays. */
export interface Block {
  readonly values: Float64Array;
  /** From order 1: a column for each parameter. */
  readonly slopes: readonly Float64Array[];
  /** At order 2: those second derivatives, with j ≥ k, that may be other than 0. */
  readonly curvatures: readonly { readonly j: number; readonly k: number; readonly values: Float64Array }[];
}

/** A formula or a function, together with the rows of data on which it is evaluated. */
export interface Curve {
  readonly count: number;
  /** It has exact first and second derivatives. Otherwise it has first ones by differences, and no order 2. */
  readonly exact: boolean;
  /**
   * Gives the function that evaluates at `x` the rows from `begin` on, at most `SETTINGS.blockRows` of them. With
   * `linear`, slopes are needed only in those parameters, and the curve is linear in them.
   */
  at(x: Float64Array, order: 0 | 1 | 2, linear?: readonly number[]): (begin: number, length: number) => Block;
  /** The parameters that are seen to be places along a column, as m is in x − m. Missing if nothing is known. */
  locations?(): number[];
  /** The same curve on some of its rows. */
  select(rows: Int32Array): Curve;
}

/** The entries of a column in these rows. */
export function gather(column: ArrayLike<number>, rows: Int32Array): Float64Array {
  const gathered = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) gathered[i] = column[rows[i]];
  return gathered;
}

/** The prediction for every row. */
export function valuesOf(curve: Curve, x: Float64Array): Float64Array {
  const values = new Float64Array(curve.count);
  const evaluate = curve.at(x, 0);
  for (let begin = 0; begin < curve.count; begin += SETTINGS.blockRows) {
    const length = Math.min(SETTINGS.blockRows, curve.count - begin);
    values.set(evaluate(begin, length).values.subarray(0, length), begin);
  }
  return values;
}
