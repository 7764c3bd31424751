import { dot, largest, type Box, type Problem, type Result, type UnscaledLagrangian } from '@alm/core';
import { findActiveSet, projectOut } from './active-set.js';
import { linearise } from './linearised.js';
import { SETTINGS } from './settings.js';
import { singularPairs } from './singular-values.js';

/** Why there is no covariance. Its message completes "There are no standard errors, since …". */
export class Unavailable extends Error {}

/** (JᵀJ)⁻¹ at a solution, over the directions that the active constraints leave free. */
export interface Covariance {
  /** A vector for each variable. Entry (j, k) of the matrix is the dot product of the j-th and the k-th. */
  readonly factors: Float64Array[];
  /** ‖r‖². */
  readonly squaredLength: number;
  /** How many residuals there are, and how many free directions they determine. */
  readonly count: number;
  readonly rank: number;
  readonly onBound: number[];
  /** The variables that can move without changing the residuals, in groups that move together. */
  readonly undetermined: number[][];
}

/** `check` throws once the time is up. `rankTolerance` is for a problem whose own slopes are less than exact. */
export function covarianceAt(
  result: Result,
  stated: Problem,
  lagrangian: UnscaledLagrangian,
  check: () => void,
  rankTolerance?: number,
): Covariance {
  const { problem, terms } = lagrangian;
  const squares = problem.squares?.();
  if (!squares) throw new Unavailable('the objective is not a sum of squares');
  if (result.status !== 'optimal') throw new Unavailable('no solution was found');
  if (!problem.set.box || terms.some(({ cone }) => !cone.interval))
    throw new Unavailable('they are defined only under bounds, equalities and inequalities');
  if (problem.size > SETTINGS.mostVariables)
    throw new Unavailable(`there are more than ${SETTINGS.mostVariables} variables`);

  check();
  const x = new Float64Array(result.x);
  const exact = !(stated.approximate ?? !(stated.gradient ?? stated.jacobian));
  const { squaredLength, gradient, triangle } = linearise(squares, x, problem.set.box as Box, exact, check);
  const lengths = x.map((_, j) => Math.hypot(...triangle.map((row) => row[j])));
  if (!Number.isFinite(largest(lengths))) throw new Unavailable('a residual has no finite slope at the solution');
  const mu = lagrangian.fromResult(result.multipliers);
  const { units, onBound, normals } = findActiveSet(lagrangian, x, mu, gradient, lengths);

  // With the normals as further rows, the only directions without a singular value are those that nothing determines.
  const free = triangle.map((row) =>
    projectOut(
      normals,
      row.map((entry, j) => entry * units[j]),
    ),
  );
  const pairs = singularPairs([...free, ...normals], x.length, check);
  const tolerance = rankTolerance ?? (exact ? SETTINGS.rankTolerance : SETTINGS.differencedRankTolerance);
  const seen = pairs.filter(({ value }) => value > tolerance);
  const unseen = pairs.filter(({ value }) => !(value > tolerance));
  // What is left of the axis of a variable that the active constraints fix is only rounding.
  const axes = triangle
    .map((_, j) => projectOut(normals, new Float64Array(x.length).fill(1, j, j + 1)))
    .map((axis) => (largest(axis) < SETTINGS.dependentAngle ? axis.fill(0) : axis));
  const factors = axes.map(
    (axis, j) => new Float64Array(seen.map(({ value, vector }) => (units[j] * dot(vector, axis)) / value)),
  );
  const nullParts = axes.map((axis) => new Float64Array(unseen.map(({ vector }) => dot(vector, axis))));
  const rank = seen.length - normals.length;
  // An error of the size of the tolerance turns the null space by that over the least singular value outside it.
  const turn = tolerance / Math.min(1, ...seen.map(({ value }) => value));
  const share = Math.min(SETTINGS.undeterminedShare, SETTINGS.turnMargin * turn);
  return { factors, squaredLength, count: squares.count, rank, onBound, undetermined: groupsOf(nullParts, share) };
}

/** The connected parts of the projector on the null space, which is given by each axis's coordinates in that space. */
function groupsOf(nullParts: readonly Float64Array[], share: number): number[][] {
  const lengths = nullParts.map((part) => Math.sqrt(dot(part, part)));
  const linked = (j: number, k: number): boolean =>
    Math.abs(dot(nullParts[j], nullParts[k])) > SETTINGS.undeterminedShare * lengths[j] * lengths[k];
  const left = new Set([...nullParts.keys()].filter((j) => lengths[j] > share));
  const groups: number[][] = [];
  for (const first of left) {
    const group = [first];
    left.delete(first);
    for (const j of group) for (const k of left) if (linked(j, k) && left.delete(k)) group.push(k);
    groups.push(group.sort((a, b) => a - b));
  }
  return groups;
}
