import type { Box, Subproblem } from '@alm/core';
import type { AugmentedLagrangian } from './augmented-lagrangian.js';
import type { NewtonDirection } from './direction.js';
import { settings } from './settings.js';

/**
 * Moves x along Newton's direction, bent at the bounds, until ℒ falls enough. It returns the share of the step that was
 * taken, or 0 if `trials` were not enough. Then x has stayed, but `lagrangian` has not.
 */
export function searchLine(
  lagrangian: AugmentedLagrangian,
  { direction, slope }: NewtonDirection,
  { lower, upper }: Box,
  subproblem: Subproblem,
  trials: number,
): number {
  const { sufficient, least, most, noise } = settings.search;
  const { x } = subproblem;
  const { value, objective, gradient } = lagrangian;
  const rounding = noise * (Math.abs(objective) + Math.abs(value - objective));
  const trial = new Float64Array(x.length);
  for (let t = 1; trials-- > 0;) {
    for (let j = 0; j < x.length; j++) trial[j] = Math.min(Math.max(x[j] + t * direction[j], lower[j]), upper[j]);
    lagrangian.evaluate(trial, subproblem);
    let [before, after] = [0, 0];
    for (let j = 0; j < x.length; j++) {
      before += slope[j] * (trial[j] - x[j]);
      after += gradient[j] * (trial[j] - x[j]);
    }
    // Where the values cannot tell, the trapezoidal rule gives the change.
    const change = Math.abs(lagrangian.value - value) <= rounding ? (before + after) / 2 : lagrangian.value - value;
    if (before < 0 && change <= sufficient * before) {
      x.set(trial);
      return t;
    }
    t *= Math.min(most, Math.max(least, before / (2 * (before - change)) || least));
  }
  return 0;
}
