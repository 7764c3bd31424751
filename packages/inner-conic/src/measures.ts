import { dot, largest } from '@alm/core';
import type { Point, Residuals } from './point.js';
import type { Block, Program } from './program.js';

/** How near an interior point is to solving its subproblem, or to showing that the problem has no solution. */
export interface Measures {
  /** The size of f, or 1 in the problem's own units if that is more. */
  readonly objectiveSize: number;
  /** The largest residual of a row or a cone. */
  readonly primal: number;
  /** The most by which that leaves a scalar row unmet. */
  readonly shortfall: number;
  /** The largest entry of the Lagrangian's gradient, relative to the objective's where that is large. */
  readonly dual: number;
  /** ⟨s, z⟩, relative to `objectiveSize`. */
  readonly gap: number;
  readonly dualObjective: number;
  /** How far z is from a ray with Aᵀz = 0 and ⟨b, z⟩ < 0, relative to that product. */
  readonly infeasibility: number;
  /** How far x is from a ray with Ax ∈ K, Px = 0 and ⟨q, x⟩ < 0, likewise. */
  readonly unboundedness: number;
}

/** A point with its residuals, Px and ⟨s, z⟩, and the q and b that they were taken with. */
interface Evaluated {
  readonly program: Program;
  readonly matrices: readonly Block[];
  readonly point: Point;
  readonly residuals: Residuals;
  readonly curvature: Float64Array;
  readonly gap: number;
  readonly q: Float64Array;
  readonly b: Float64Array;
}

export function computeMeasures({ program, matrices, point, residuals, curvature, q, b, gap }: Evaluated): Measures {
  const { x, z } = point;
  const { n, m, objectiveUnit: unit } = program;
  const linear = dot(q, x);
  const objective = program.constant + linear + 0.5 * dot(x, curvature);
  const objectiveSize = Math.max(unit, Math.abs(objective));
  let [primal, dual, zRayError, xRayError] = [largest(residuals.primal), 0, 0, 0];
  for (const { start, end } of matrices) {
    let square = 0;
    for (let i = start; i < end; i++) square += residuals.primal[i] ** 2;
    primal = Math.max(primal, Math.sqrt(square));
  }
  for (let j = 0; j < n; j++) {
    const slope = q[j] + curvature[j];
    const weight = Math.max(1, Math.abs(x[j]));
    dual = Math.max(dual, Math.abs(residuals.dual[j]) / Math.max(unit, Math.abs(slope)));
    zRayError += Math.abs(slope - residuals.dual[j]) * weight;
    xRayError += Math.abs(curvature[j]);
  }
  for (let i = 0; i < m; i++) xRayError += Math.abs(residuals.primal[i] - b[i]) * Math.max(1, Math.abs(z[i]));
  const { equalities, inequalities } = program;
  let shortfall = 0;
  for (let e = 0; e < equalities.length; e++)
    shortfall = Math.max(shortfall, Math.abs(residuals.primal[equalities[e]]));
  for (let e = 0; e < inequalities.length; e++) {
    shortfall = Math.max(shortfall, -residuals.primal[inequalities[e]] - point.s[inequalities[e]]);
  }
  const margin = -dot(b, z);
  return {
    objectiveSize,
    primal,
    shortfall,
    dual,
    gap: gap / objectiveSize,
    dualObjective: objective - (gap + dot(x, residuals.dual) + dot(z, residuals.primal)),
    infeasibility: margin > 0 ? zRayError / margin : Infinity,
    unboundedness: linear < 0 ? xRayError / -linear : Infinity,
  };
}
