import { largest, type Problem } from '@alm/core';
import { uniform, type Random } from '../../search/random.js';
import { along, show, type Vector } from '../../vectors.js';
import type { Faults } from '../faults.js';
import { nearestPoint, nearestRows, valuesAt, weighted } from './values.js';

/** The share of their terms by which the first-order conditions may fail. On the edge of a cone, x is no more accurate. */
const ACCURACY = 1e-3;
/** A short step may not reach the kink that x is beside, and a long one sees curvature. A fault must show at all three. */
const STEPS = [1e-3, 1e-4, 1e-5];
/** Beside the axes, since a kink across them hides a slope from each. */
const RANDOM_DIRECTIONS = 8;

/** Checks the first-order conditions of `problem` at `x` by values alone, so that they can hold on a kink. */
export function checkMultipliers(problem: Problem, x: Vector, lambda: Vector, faults: Faults, random: Random): void {
  const { rows } = valuesAt(problem, x);
  // λ has the right signs, and vanishes on idle rows, exactly if P(G + λ) = G.
  const gap = largest(along(nearestRows(problem, along(rows, 1, lambda)), -1, nearestRows(problem, rows)));
  faults.require(
    'multipliers',
    gap <= ACCURACY * Math.max(1, largest(lambda)),
    `they come back as ${show(lambda)} where the rows are ${show(rows)}: a sign is wrong, or an idle row has one`,
  );

  const slope = lagrangianSlope(problem, x, lambda);
  for (let k = 0; k < x.length + RANDOM_DIRECTIONS; k++) {
    const unit = k < x.length ? x.map((_, j) => +(j === k)) : uniform(random, x.length);
    const d = unit.map((entry, j) => entry * Math.max(1, Math.abs(x[j])));
    // Falling both ways is what a concave kink does, and there 0 is still between the slopes.
    const falls = (h: number): boolean => slope(d, h) < -ACCURACY;
    if (STEPS.every((h) => falls(h) !== falls(-h))) {
      const reason = `they come back as ${show(lambda)}, with which the Lagrangian is not stationary at ${show(x)}`;
      return faults.require('multipliers', false, reason);
    }
  }
}

/** The Lagrangian's change over the step h·d, kept in Q, as a share of its terms' changes, or of |h| if that is more. */
function lagrangianSlope(problem: Problem, x: Vector, lambda: Vector): (d: Vector, h: number) => number {
  const here = valuesAt(problem, x);
  const w = weighted(problem, lambda);
  return (d, h) => {
    const there = valuesAt(problem, nearestPoint(problem, along(x, h, d)));
    let change = (problem.maximize ? -1 : 1) * (there.objective - here.objective);
    let size = Math.abs(change);
    w.forEach((weight, i) => {
      const term = weight * (there.rows[i] - here.rows[i]);
      change += term;
      size += Math.abs(term);
    });
    return change / Math.max(size, Math.abs(h));
  };
}
