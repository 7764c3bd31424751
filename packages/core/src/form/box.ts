import type { Box, SimpleSet } from '../contracts/cone.js';

/** A box as a set Q. */
export function boxSet(box: Box): SimpleSet {
  const { lower, upper } = box;
  return {
    box,
    project(x, out) {
      for (let j = 0; j < x.length; j++) out[j] = Math.min(Math.max(x[j], lower[j]), upper[j]);
    },
  };
}

/** How far xⱼ can move with the sign of `way` before it meets a bound. */
export function roomAlong({ box }: SimpleSet, x: Float64Array, j: number, way: number): number {
  if (!box) return Infinity;
  return way > 0 ? box.upper[j] - x[j] : x[j] - box.lower[j];
}
