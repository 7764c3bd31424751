import { addScaled } from '@alm/core';
import { addPoint, type Point } from './point.js';
import { settings } from './settings.js';
import { largestProduct } from './vectors.js';

/** A correction to the step, with AΔx in place of Δs, and the part of the defect that it removes. */
export interface Correction {
  readonly point: Point;
  readonly effect: Float64Array;
}

/** Linear equations, and factors that solve them roughly. */
export interface Equations {
  /** What the equations still lack, and the equilibration factor of each. */
  readonly defect: Float64Array;
  readonly units: Float64Array;
  /** The correction that the factors give for the defect. It is valid until the same `place` is asked for again. */
  correction(place: number): Correction;
  /** Writes the effect of the last correction. */
  measureEffect(correction: Correction): void;
}

/** The factors were enough, refinement was needed, or even that left the equations far from met. */
export type SolveQuality = 'direct' | 'refined' | 'poor';

/**
 * Removes the defect with the factors, and then what that leaves by conjugate residuals: each further correction is made
 * orthogonal in its effect to those before, which deals with the few directions that rounding has spoilt.
 */
export function refine(equations: Equations, accuracy: number, step: Point): SolveQuality {
  const { defect, units } = equations;
  const { maxRefinements, refinementStall, poorSolve, maxStretch } = settings.linearSystem;
  const earlier: Correction[] = [];
  let left = Infinity;
  for (let round = 0, last = Infinity; round <= maxRefinements; round++) {
    const correction = equations.correction(earlier.length);
    const { effect } = correction;
    equations.measureEffect(correction);
    for (const other of earlier) {
      const overlap = shareAlong(effect, other.effect, units);
      addPoint(correction.point, -overlap, other.point);
      addScaled(effect, -overlap, other.effect);
    }
    if (round > 0) earlier.push(correction);
    const share = round > 0 ? shareAlong(defect, effect, units) : 1;
    // Equations with no solution leave an effect that is only rounding, and a huge multiple of it removes nothing.
    if (!(Math.abs(share) <= maxStretch)) break;
    addPoint(step, share, correction.point);
    const beforeLast = last;
    last = left;
    addScaled(defect, -share, effect);
    left = largestProduct(defect, units);
    if (left <= accuracy) return round > 0 ? 'refined' : 'direct';
    if (!(left <= refinementStall * beforeLast)) break;
  }
  return left <= poorSolve * accuracy ? 'refined' : 'poor';
}

/** ⟨u, v⟩/⟨v, v⟩ in equilibrated units. */
function shareAlong(u: Float64Array, v: Float64Array, units: Float64Array): number {
  let product = 0;
  let square = 0;
  for (let i = 0; i < u.length; i++) {
    const weighted = v[i] * units[i] * units[i];
    product += u[i] * weighted;
    square += v[i] * weighted;
  }
  return product / square;
}
