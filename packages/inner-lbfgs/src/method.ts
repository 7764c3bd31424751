import type { Subproblem } from '@alm/core';

/** A point of Q, with ℒ and its gradient there. */
export interface Point {
  value: number;
  readonly x: Float64Array;
  readonly gradient: Float64Array;
  /** The gradient as steps within Q feel it. On a box it is the gradient itself. */
  readonly slope: Float64Array;
}

/** What sets one descent method apart from another. */
export interface Method {
  /** Writes a direction d, for a search along P(x + td) from t = 1. */
  direction(point: Point, subproblem: Subproblem, out: Float64Array): void;
  /** Falls back on the gradient for the next direction. Returns false if it had already. */
  reset(): boolean;
  /** Hears of each step taken. */
  update?(from: Point, to: Point): void;
  /** Fills in `slope`, where that is not the gradient. */
  readonly reduce?: (point: Point) => void;
}
