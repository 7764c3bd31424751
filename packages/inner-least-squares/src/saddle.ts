import { addScaled, dot, seededRandom, vectors, zeros } from '@alm/core';
import type { Model } from './model.js';
import type { Point, Residuals } from './residuals.js';
import { SETTINGS } from './settings.js';

/**
 * Gauss–Newton sees a minimum at every stationary point. This looks for a direction in which ℒ has no positive
 * curvature, and returns whether it found a lower `trial` along it. `scales` must be positive.
 */
export function leaveSaddle(
  residuals: Residuals,
  gaussNewton: Model,
  scales: Float64Array,
  point: Point,
  trial: Point,
): boolean {
  const direction = findDirection(residuals, gaussNewton, scales, point);
  if (!direction) return false;
  let reach = 0;
  point.x.forEach((x, j) => (reach = Math.max(reach, Math.abs(direction[j]) / Math.max(1, Math.abs(x)))));
  for (let tried = 0, t = 1 / reach; tried < SETTINGS.escapeLengths; tried++, t *= SETTINGS.backtrack) {
    for (const sign of [1, -1]) {
      residuals.move(point.x, sign * t, direction, trial);
      if (residuals.decrease(point, trial) > point.noise && residuals.differentiate(trial)) return true;
    }
  }
  return false;
}

/** Conjugate gradients on ½∇²ℒ with a random right side, which meet such a direction if there is one. */
function findDirection(
  residuals: Residuals,
  gaussNewton: Model,
  scales: Float64Array,
  point: Point,
): Float64Array | undefined {
  const { size, count, objectiveCount, problem } = residuals;
  const { curvatureTolerance: tolerance } = SETTINGS;
  const [remainder, solved, direction, product] = vectors(4, size);
  const rows = zeros(count);
  const random = seededRandom(1);
  gaussNewton.begin(point);
  if (!gaussNewton.solveDamped(tolerance ** 2, scales)) return undefined;
  // A variable on a bound is first tried inwards.
  for (let j = 0; j < size; j++)
    remainder[j] = (point.x[j] < residuals.box.upper[j] ? -1 : 1) * (0.5 + random()) * scales[j];
  for (let k = 0, first = 0, last = Infinity; k < Math.min(size, SETTINGS.curvatureProducts); k++) {
    gaussNewton.system.solve(undefined, remainder, solved);
    const norm = -dot(remainder, solved);
    first ||= norm;
    if (!(norm > tolerance ** 2 * first)) break;
    for (let j = 0; j < size; j++) direction[j] = solved[j] + (norm / last) * direction[j];
    last = norm;
    problem.hessianProduct(point.x, 1, residuals.multipliers(point), direction, product);
    for (let j = 0; j < size; j++) product[j] /= 2;
    residuals.multiply(point, direction, rows);
    for (let i = objectiveCount; i < count; i++) if (!residuals.isActive(i, point.rows[i])) rows[i] = 0;
    residuals.addTransposed(point, 1, rows, product, objectiveCount);
    const curvature = dot(direction, product);
    if (curvature <= tolerance * norm) return direction;
    addScaled(remainder, norm / curvature, product);
  }
  return undefined;
}
