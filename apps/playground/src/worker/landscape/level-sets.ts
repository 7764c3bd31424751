import { contours } from 'd3-contour';
import { SETTINGS } from './settings.js';
import type { Field } from './slice.js';

export type Point = [number, number];

/** It lifts the pen. */
export const BREAK: Point = [NaN, NaN];

/** A point on the edge of the region where a field is at most some level. */
export interface Crossing {
  readonly point: number[];
  /** The field equals the level there. Otherwise the edge is a pole, a jump, a bound, or the end of a domain. */
  readonly onLevel: boolean;
}

/** Bisects between two points, of which just one has the field at most `level`. */
export function crossing(field: Field, level: number, a: readonly number[], b: readonly number[]): Crossing {
  let [inner, outer] = field(a) <= level ? [a, b] : [b, a];
  let [low, high] = [field(inner), field(outer)];
  const between = (share: number): number[] => inner.map((entry, j) => entry + share * (outer[j] - entry));
  for (let round = 0, falls = 0; round < SETTINGS.mostRounds; round++) {
    const before = high - low;
    for (let k = 0; k < SETTINGS.halvings; k++) {
      const middle = between(0.5);
      const value = field(middle);
      if (value <= level) [inner, low] = [middle, value];
      else [outer, high] = [middle, value];
    }
    falls = high - low < before / 2 ? falls + 1 : 0;
    if (falls === SETTINGS.falls) return { point: between((level - low) / (high - low)), onLevel: true };
  }
  return { point: [...inner], onLevel: low === level };
}

/** A field, with its values at each pair of `xs` and `ys`, row by row. */
export interface Grid {
  readonly field: Field;
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  readonly values: number[];
}

export function gridOf(field: Field, xs: readonly number[], ys: readonly number[]): Grid {
  return { field, xs, ys, values: ys.flatMap((y) => xs.map((x) => field([x, y]))) };
}

/** The closed outlines of the region where the field is at most `level`. */
export function outlines({ field, xs, ys, values }: Grid, level: number): Crossing[][] {
  const inside = values.map((value) => +(value <= level));
  const rings = contours().size([xs.length, ys.length]).smooth(false).contour(inside, 0.5).coordinates.flat();
  // For d3, sample k stands at k + ½. Each vertex lies midway between two samples, or just outside the grid.
  const sample = (axis: readonly number[], k: number): number => axis[Math.max(0, Math.min(k, axis.length - 1))];
  return rings.map((ring) =>
    ring.map(([i, j]) => {
      const [a, b] = [Math.floor, Math.ceil].map((round) => [sample(xs, round(i - 0.5)), sample(ys, round(j - 0.5))]);
      return a[0] === b[0] && a[1] === b[1] ? { point: a, onLevel: false } : crossing(field, level, a, b);
    }),
  );
}

/** Outlines as a region to fill. */
export const regionOf = (rings: Crossing[][]): Point[] =>
  rings.flatMap((ring) => [...ring.map(({ point }) => point as Point), BREAK]);

/** Those parts of outlines on which the field equals the level. */
export const levelCurvesOf = (rings: Crossing[][]): Point[] =>
  rings.flatMap((ring) => [...ring.map(({ point, onLevel }) => (onLevel ? (point as Point) : BREAK)), BREAK]);
