import type { Box } from '@alm/core';
import { interval, type Interval } from '@alm/interval';
import { settings } from './settings.js';

export const sidesOf = ({ lower, upper }: Box): Interval[] => Array.from(lower, (end, j) => interval(end, upper[j]));

export const isBounded = (box: readonly Interval[]): boolean => box.every((side) => side.upper - side.lower < Infinity);

/** The point of a box nearest to `x`. */
export function clamp(x: ArrayLike<number>, box: readonly Interval[]): Float64Array {
  return Float64Array.from(box, ({ lower, upper }, j) => Math.min(Math.max(x[j], lower), upper));
}

/** The middle of a side, or if that is infinite, its point nearest to 0. */
export function centreOf({ lower, upper }: Interval): number {
  const middle = lower / 2 + upper / 2;
  return Math.min(Math.max(Number.isFinite(middle) ? middle : 0, lower), upper);
}

/** Where to cut a side, or NaN if it is not worth cutting. */
export function branchingPoint(side: Interval): number {
  const { expansion, maxDistance, minRelativeWidth, minWidth } = settings.branching;
  const { lower, upper } = side;
  const centre = centreOf(side);
  if (upper - lower < Infinity) return upper - lower > minRelativeWidth * Math.abs(centre) + minWidth ? centre : NaN;
  if (lower < centre && centre < upper) return centre;
  return Math.abs(centre) > maxDistance
    ? NaN
    : (centre === lower ? expansion : -expansion) * Math.max(1, Math.abs(centre));
}

/** The width of a side. An infinite one counts for the piece that would be cut off it. */
export function effectiveWidth(side: Interval): number {
  const width = side.upper - side.lower;
  return width < Infinity ? width : settings.branching.expansion * Math.max(1, Math.abs(centreOf(side)));
}
