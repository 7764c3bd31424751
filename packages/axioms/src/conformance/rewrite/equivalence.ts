import type { Problem, RewriteOutcome, Rewritten } from '@alm/core';
import { uniform, type Random } from '../../search/random.js';
import { along, scaled, show, type Vector } from '../../vectors.js';
import type { Faults } from '../faults.js';
import { FEASIBLE, pointNear } from './solving.js';
import { isDefinedAt, rowsOf, valuesAt, violationAt } from './values.js';

/** What may come of the violation `FEASIBLE` in a point's image, its objective or its violation, under a steep map. */
const ACCURACY = 1e-4;
/** In sizes of the variables: how far from an image the new problem's other points are tried. */
const REACHES = [0.1, 1, 10];

/**
 * Follows points of the stated problem there and back. Only feasible ones must return, and keep their objective, since
 * a rewrite may use the constraints to remove variables. A local rewrite answers only for those that it keeps feasible.
 */
export function checkPoints(
  stated: Problem,
  rewritten: Rewritten,
  points: readonly Vector[],
  faults: Faults,
  random: Random,
): void {
  const { problem, forward, backward, local, dropsDominated } = rewritten;
  const sense = ({ maximize }: Problem): string => (maximize ? 'maximises' : 'minimises');
  const message = `the new problem ${sense(problem)}, and the stated one ${sense(stated)}`;
  faults.require('sense', sense(problem) === sense(stated), message);

  for (const x of points) {
    const z = forward.point(x);
    backward.multipliers(forward.multipliers(new Float64Array(rowsOf(stated)), x), z);
    const violation = violationAt(problem, z);
    if (violationAt(stated, x) <= FEASIBLE && (!local || violation <= FEASIBLE)) {
      const returned = backward.point(z);
      if (dropsDominated) requireNoWorse(stated, returned, x, faults);
      else faults.equal('point', 'backward.point(forward.point(x))', returned, x, ACCURACY);
      const [got, wanted] = [valuesAt(problem, z).objective, valuesAt(stated, dropsDominated ? returned : x).objective];
      faults.equal('objective', `the new objective at the image of ${show(x)}`, got, wanted, ACCURACY);
      const reason = `the feasible point ${show(x)} goes to one with the violation ${show(violation)}`;
      faults.require('feasibility', violation <= ACCURACY, reason);
    }
    if (local) continue;
    for (const other of [z, ...REACHES.map((reach) => pointNear(problem, z, reach, random))]) {
      if (isDefinedAt(problem, other) && violationAt(problem, other) <= FEASIBLE) {
        requireFeasible(stated, backward.point(other), faults);
      }
    }
  }
}

/** A solution of the new problem, carried back to `x`, must be feasible and have the same objective. */
export function checkSolution(stated: Problem, x: Vector, { objective }: RewriteOutcome, faults: Faults): void {
  requireFeasible(stated, x, faults);
  faults.equal('objective', "the new problem's optimal value", objective, valuesAt(stated, x).objective, ACCURACY);
}

function requireNoWorse(stated: Problem, returned: Vector, x: Vector, faults: Faults): void {
  const [after, before] = [returned, x].map((point) => valuesAt(stated, point).objective);
  const loss = stated.maximize ? before - after : after - before;
  const reason = `the feasible point ${show(x)} comes back as ${show(returned)}, which is worse by ${show(loss)}`;
  faults.require('point', loss <= ACCURACY * Math.max(1, Math.abs(before)), reason);
}

function requireFeasible(stated: Problem, x: Vector, faults: Faults): void {
  const violation = violationAt(stated, x);
  const reason = `a feasible point of the new problem comes back as ${show(x)}, with the violation ${show(violation)}`;
  faults.require('feasibility', violation <= ACCURACY, reason);
}

/**
 * The way back must carry the ray from `a` through `b` to a ray, and certificates whatever their scale. Where dominated
 * points are dropped it bends at their bounds, so that only the scale of a direction must not matter.
 */
export function checkDirections(rewritten: Rewritten, a: Vector, b: Vector, faults: Faults, random: Random): void {
  const { problem, forward, backward, dropsDominated } = rewritten;
  if (!backward.direction) return;
  const d = along(b, -1, a);
  const moved = dropsDominated
    ? scaled(2, backward.direction(scaled(0.5, d)))
    : along(backward.point(b), -1, backward.point(a));
  faults.equal('direction', `backward.direction(${show(d)})`, backward.direction(d), moved, ACCURACY);
  if (forward.direction) {
    const returned = backward.direction(forward.direction(moved));
    faults.equal('direction', 'backward.direction(forward.direction(d))', returned, moved, ACCURACY);
  }
  const lambda = uniform(random, rowsOf(problem));
  const name = backward.certificate ? 'certificate' : 'multipliers';
  const [once, twice] = [1, 2].map((factor) => (backward[name] ?? backward.multipliers)(scaled(factor, lambda), a));
  faults.equal('certificate', `backward.${name} of twice a certificate`, twice, scaled(2, once), ACCURACY);
}
