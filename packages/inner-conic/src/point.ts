import { addScaled, zeros } from '@alm/core';
import { scale } from './vectors.js';

/** The variables, the slacks s ∈ K and z = −μ ∈ K; or a step in them. */
export interface Point {
  readonly x: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
}

export function newPoint(n: number, m: number): Point {
  return { x: zeros(n), s: zeros(m), z: zeros(m) };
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

export function scalePoint({ x, s, z }: Point, factor: number): void {
  scale(factor, x, x);
  scale(factor, s, s);
  scale(factor, z, z);
}
