import { largest } from '@alm/core';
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
export function leaveSaddle(
  { merit, system, direction, search }: StepParts,
  point: Point,
  trial: Point,
  gain: number,
  flat: boolean,
): boolean {
  const { n } = merit;
  const { dv } = direction;
  const c = Math.min(settings.saddle.stiffer * merit.c, Math.max(merit.c, settings.saddle.stiffest));
  system.load(point, true);
  let delta = settings.saddle.negligible;
  const convex = system.factor(delta, c);
  if (convex && !flat) return false;
  while (!convex && !system.factor((delta *= 4), c)) if (delta > 1e30) return false;

  // δ is now within a factor 4 of the lowest eigenvalue's size, so inverse iteration finds its vector.
  const rhs = new Float64Array(dv.length);
  fillRandom(dv, n);
  for (let round = 0; round < (convex ? 2 : settings.saddle.inverseIterations); round++) {
    const size = largest(dv, 0, n);
    for (let j = 0; j < n; j++) rhs[j] = merit.isFixed(j) ? 0 : dv[j] / size;
    system.solveFactored(rhs, dv, 1e-6);
  }
  const length = Math.max(1, largest(point.x)) / largest(dv, 0, n);
  if (!Number.isFinite(length)) return false;
  for (let j = 0; j < dv.length; j++) dv[j] *= length;
  direction.adopt();
  for (let side = 0; side < 2; side++) {
    if (search.search(point, direction, trial, point.merit - gain, convex ? 3 : 8)) return true;
    for (const vector of [dv, direction.dr]) for (let j = 0; j < vector.length; j++) vector[j] = -vector[j];
  }
  return false;
}
