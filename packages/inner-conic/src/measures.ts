import { dot, largest } from '@alm/core';
import type { Point, Residuals } from './point.js';
import type { Block, Program } from './program.js';

/** How near an interior point is to solving its subproblem, or to showing that the problem has no solution. */
export class Measures {
  /** The size of f, or 1 in the problem's own units if that is more. */
  objectiveSize = NaN;
  /** The largest residual of a row or a cone. */
  primal = NaN;
  /** The most by which that leaves a scalar row unmet. */
  shortfall = NaN;
  /** The largest entry of the Lagrangian's gradient, relative to the objective's where that is large. */
  dual = NaN;
  /** ⟨s, z⟩, relative to `objectiveSize`. */
  gap = NaN;
  dualObjective = NaN;
  /** How far z is from a ray with Aᵀz = 0 and ⟨b, z⟩ < 0, relative to that product, where it matters as far out as x. */
  infeasibility = NaN;
  /** How far x is from a ray with Ax ∈ K, Px = 0 and ⟨q, x⟩ < 0, likewise. */
  unboundedness = NaN;

  update({ program, matrices, point, residuals, slope, q, b, gap }: Evaluated): void {
    const { x, s, z } = point;
    const { primal, dual } = residuals;
    const linear = dot(q, x);
    const objective = program.constant + 0.5 * (linear + dot(slope, x));
    const margin = -dot(b, z);
    this.objectiveSize = Math.max(program.objectiveUnit, Math.abs(objective));
    this.primal = Math.max(largest(primal), largestNorm(primal, matrices));
    this.shortfall = Math.max(largestAt(primal, program.equalities), largestDeficit(primal, s, program.inequalities));
    this.dual = largestRatio(dual, slope, program.objectiveUnit);
    this.gap = gap / this.objectiveSize;
    this.dualObjective = objective - (gap + dot(x, dual) + dot(z, primal));
    this.infeasibility = margin > 0 ? weightedDistance(slope, dual, x) / margin : Infinity;
    this.unboundedness = linear < 0 ? (weightedDistance(slope, q) + weightedDistance(primal, b)) / -linear : Infinity;
  }
}

/** A point with its residuals, Px + q and ⟨s, z⟩, and the q and b that they were taken with. */
interface Evaluated {
  readonly program: Program;
  readonly matrices: readonly Block[];
  readonly point: Point;
  readonly residuals: Residuals;
  readonly slope: Float64Array;
  readonly gap: number;
  readonly q: Float64Array;
  readonly b: Float64Array;
}

function largestNorm(v: Float64Array, blocks: readonly Block[]): number {
  let most = 0;
  for (let k = 0; k < blocks.length; k++) {
    let square = 0;
    for (let i = blocks[k].start, end = blocks[k].end; i < end; i++) square += v[i] * v[i];
    most = Math.max(most, square);
  }
  return Math.sqrt(most);
}

function largestAt(v: Float64Array, rows: Int32Array): number {
  let most = 0;
  for (let e = 0; e < rows.length; e++) most = Math.max(most, Math.abs(v[rows[e]]));
  return most;
}

/** How far u + v falls below 0 on some rows. */
function largestDeficit(u: Float64Array, v: Float64Array, rows: Int32Array): number {
  let most = 0;
  for (let e = 0; e < rows.length; e++) most = Math.max(most, -u[rows[e]] - v[rows[e]]);
  return most;
}

/** The largest |uᵢ|/max(|vᵢ|, floor). */
function largestRatio(u: Float64Array, v: Float64Array, floor: number): number {
  let most = 0;
  for (let i = 0; i < u.length; i++) most = Math.max(most, Math.abs(u[i]) / Math.max(floor, Math.abs(v[i])));
  return most;
}

/** Σ |uᵢ − vᵢ|·max(1, |wᵢ|). */
function weightedDistance(u: Float64Array, v: Float64Array, w?: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < u.length; i++) sum += Math.abs(u[i] - v[i]) * (w ? Math.max(1, Math.abs(w[i])) : 1);
  return sum;
}
