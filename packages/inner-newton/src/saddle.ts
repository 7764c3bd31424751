import { dot, largest } from '@alm/core';
import type { Direction } from './direction.js';
import type { LineSearch } from './line-search.js';
import type { Merit, Point } from './merit.js';
import type { System } from './system.js';
import { fillRandom } from './random-vector.js';
import { settings } from './settings.js';

/** The parts of a session that an escape works with. */
export interface StepParts {
  readonly merit: Merit;
  readonly system: System;
  readonly direction: Direction;
  readonly search: LineSearch;
}

/**
 * Looks along the least curvature for a `trial` whose merit is lower by `gain`, and tells whether there is one. Unless
 * `flat` is set, it does so only if that is negative. Where it is zero, higher derivatives decide, as for x³.
 */
export function leaveSaddle(parts: StepParts, point: Point, trial: Point, gain: number, flat: boolean): boolean {
  const { merit, system, direction, search } = parts;
  const { plain, negligible, stiffer, stiffest } = settings.saddle;
  const c = Math.min(stiffer * merit.c, Math.max(merit.c, stiffest));
  system.load(point, true);
  const convex = system.factor(plain, c);
  if (flat || !convex) {
    if (!findLeastCurvature(parts, point, c, convex ? undefined : plain)) return false;
    for (let side = 0; side < 2; side++) {
      if (search.search(point, direction, trial, point.merit - gain, convex ? 3 : 8)) return true;
      scale(direction, -1);
    }
  }
  if (convex) {
    // Slight curvature shows only in an exact Hessian, and has then made the last direction call for a δ.
    if (system.hessian.learn || direction.delta === 0 || system.factor(negligible, c)) return false;
    if (!findLeastCurvature(parts, point, c, negligible)) return false;
  }
  return followSlightCurvature(parts, point, trial, gain);
}

/**
 * Sets the direction to the vector of the lowest eigenvalue, as long as x. `tooSmall` is a δ that left the matrix
 * indefinite. Without one, the factorisation at hand is definite.
 */
function findLeastCurvature(
  { merit, system, direction }: StepParts,
  point: Point,
  c: number,
  tooSmall?: number,
): boolean {
  const { n } = merit;
  const { dv } = direction;
  for (let delta = tooSmall; delta && !system.factor((delta *= 4), c);) if (delta > 1e30) return false;

  // δ is now within a factor 4 of the lowest eigenvalue's size, so inverse iteration finds its vector.
  const rhs = new Float64Array(dv.length);
  fillRandom(dv, n);
  for (let round = 0; round < (tooSmall ? settings.saddle.inverseIterations : 2); round++) {
    const size = largest(dv, 0, n);
    for (let j = 0; j < n; j++) rhs[j] = merit.isFixed(j) ? 0 : dv[j] / size;
    system.solveFactored(rhs, dv, 1e-6);
  }
  const length = Math.max(1, largest(point.x)) / largest(dv, 0, n);
  if (!Number.isFinite(length)) return false;
  for (let j = 0; j < dv.length; j++) dv[j] *= length;
  direction.adopt();
  return true;
}

/** Takes ever longer steps either way, until the merit has fallen by `gain`. It gives up at a rise, so as to cross no ridge. */
function followSlightCurvature(
  { merit, system, direction, search }: StepParts,
  point: Point,
  trial: Point,
  gain: number,
): boolean {
  const { stretches, stretch, noise } = settings.saddle;
  const step = direction.dv.subarray(0, merit.n).map(Math.abs);
  // The terms of dᵀHd cancel almost wholly, and leave their rounding errors.
  const terms = dot(step, system.absoluteProduct(step));
  for (let side = 0; side < 2; side++) {
    let length = 1;
    for (let k = 0, last = point.merit; k < stretches; k++, length *= stretch) {
      const rounding = noise * (Math.abs(point.merit) + 0.5 * terms * length ** 2);
      if (!search.search(point, direction, trial, last + rounding, 1)) break;
      if (trial.merit < point.merit - gain - rounding) return true;
      last = trial.merit;
      scale(direction, stretch);
    }
    scale(direction, -1 / length);
  }
  merit.differentiate(point);
  return false;
}

function scale({ dv, dr }: Direction, factor: number): void {
  for (const vector of [dv, dr]) for (let j = 0; j < vector.length; j++) vector[j] *= factor;
}
