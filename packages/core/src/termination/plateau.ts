import type { Iterate } from './iterate.js';
import { stiffMerit } from './newton-step.js';
import type { LocalSizes } from './sizes.js';
import { TERMINATION } from './tuning.js';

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
  const { flat, shares } = TERMINATION.plateau;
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
