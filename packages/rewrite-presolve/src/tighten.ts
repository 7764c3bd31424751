import type { Program } from './program.js';
import { denoised } from './sums.js';

/**
 * Narrows the bounds of variable j to low ≤ a·xⱼ ≤ high, whose ends come from terms of this size. It returns the test of
 * whether a reduced cost presses on one of the new bounds.
 */
export function tighten(
  program: Program,
  j: number,
  a: number,
  low: number,
  high: number,
  size: number,
): (reduced: number) => boolean {
  const { lower, upper, boundGrowth } = program;
  // Adding 0 turns −0 into 0.
  const from = (a > 0 ? low : high) / a + 0;
  const to = (a > 0 ? high : low) / a + 0;
  const error = size / Math.abs(a);
  const raises = from > -Infinity && denoised(from - lower[j], error + Math.abs(from)) > 0;
  const lowers = to < Infinity && denoised(upper[j] - to, error + Math.abs(to)) > 0;
  if (raises) lower[j] = Math.min(from, upper[j]);
  if (lowers) upper[j] = Math.max(to, lower[j]);
  if (raises && from !== 0) boundGrowth[j] = Math.max(boundGrowth[j], 1 + error / Math.abs(from));
  if (lowers && to !== 0) boundGrowth[j] = Math.max(boundGrowth[j], 1 + error / Math.abs(to));
  if (raises || lowers) program.boundsChanged(j);
  return (reduced) => (reduced > 0 ? raises : reduced < 0 && lowers);
}
