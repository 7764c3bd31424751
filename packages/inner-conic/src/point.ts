import { addScaled } from '@alm/core';

/** The variables, the slacks s ∈ K and z = −μ ∈ K; or a step in them. */
export interface Point {
  readonly x: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
}

export function newPoint(n: number, m: number): Point {
  return { x: new Float64Array(n), s: new Float64Array(m), z: new Float64Array(m) };
}

/** to ← to + α·from. */
export function addPoint(to: Point, alpha: number, from: Point): void {
  addScaled(to.x, alpha, from.x);
  addScaled(to.s, alpha, from.s);
  addScaled(to.z, alpha, from.z);
}

/** The residuals r = Ax + b − s + δ(z − z₀) and d = Px + q − Aᵀz of a subproblem, and its δ on each row. */
export interface Residuals {
  readonly primal: Float64Array;
  readonly dual: Float64Array;
  readonly delta: Float64Array;
}
