// Trial points that lead away from a stationary point which is no minimum.
import { seededRandom } from '../random.js';
import { largest } from '../vectors.js';
import type { Iterate } from './iterate.js';
import { stiffMerit, type Merit } from './newton-step.js';
import type { LocalSizes } from './sizes.js';
import { flat, shares, directions, lengths } from './tuning/escape.js';

/**
 * A long step can leave a variable where nothing depends on it any more, as the rate of a saturated logistic curve.
 * No derivative shows the way back, so this tries points towards `start`, and returns one that is clearly better.
 */
export function offPlateau(
  point: Iterate,
  sizes: LocalSizes,
  start: Float64Array,
  tolerance: number,
): Float64Array | undefined {
  const { x, terms, form } = point;
  const isIdle = (j: number): boolean =>
    x[j] !== start[j] && (terms[j] + sizes.curvature[j]) * sizes.variables[j] < flat * sizes.objective;
  if (form.degree().objective <= 2 || form.convex || !x.some((_, j) => isIdle(j))) return undefined;
  const merit = stiffMerit(point, sizes);
  let least = merit.value(x.slice()) - tolerance * sizes.objective - point.objectiveNoise;
  let best: Float64Array | undefined;
  for (const share of shares) {
    const moved = x.map((value, j) => (isIdle(j) ? start[j] + share * (value - start[j]) : value));
    const value = merit.value(moved);
    if (value < least) [least, best] = [value, moved];
  }
  return best;
}

/** For an inner solver that does not look for saddles itself: a better point near one where no force acts at all. */
export function offSaddle(point: Iterate, sizes: LocalSizes, tolerance: number): Float64Array | undefined {
  const { x, terms, form } = point;
  if (form.convex || largest(terms) > tolerance * sizes.objective) return undefined;
  const merit = stiffMerit(point, sizes);
  const enough = merit.value(x.slice()) - tolerance * sizes.objective - point.objectiveNoise;
  return firstBelow(merit, enough, x, randomMoves(sizes.variables));
}

/** Seeded moves of a few lengths. The first take all variables the same way, which is what a product of many needs. */
export function randomMoves(sizes: Float64Array): Float64Array[] {
  const random = seededRandom(1);
  const moves: Float64Array[] = [];
  for (let k = 0; k < directions; k++) {
    const signs = sizes.map((size) => size * (0.5 + random()) * (k === 1 || (k > 1 && random() < 0.5) ? -1 : 1));
    for (const length of lengths) moves.push(signs.map((value) => length * value));
  }
  return moves;
}

/** The first of the points x + move at which `merit` is below `level`. */
export function firstBelow(
  merit: Merit,
  level: number,
  x: Float64Array,
  moves: Float64Array[],
): Float64Array | undefined {
  return moves.map((move) => move.map((value, j) => value + x[j])).find((moved) => merit.value(moved) < level);
}
