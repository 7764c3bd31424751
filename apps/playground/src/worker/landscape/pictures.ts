import type { Series } from '@alm/report';
import { widthOf, type Range } from '../../ranges.js';
import { spaced } from '../numbers.js';
import { BREAK, crossing, gridOf, levelCurvesOf, outlines, regionOf, type Point } from './level-sets.js';
import { COLOURS, SETTINGS } from './settings.js';
import type { Field, Slice } from './slice.js';

export interface Picture {
  readonly series: Series[];
  /** The range of a curve's values that is shown. */
  readonly heights?: Range;
}

const sorted = (values: number[]): number[] => values.filter(Number.isFinite).sort((a, b) => a - b);
const quantile = (ascending: number[], share: number): number => ascending[Math.floor(share * (ascending.length - 1))];

/** Samples within the bounds. They reach a little past the window, so that the frame hides where outlines are closed. */
function samplesIn(range: Range, [lower, upper]: Range, count: number): number[] {
  const extra = widthOf(range) / count;
  const [from, to] = [Math.max(lower, range[0] - extra), Math.min(upper, range[1] + extra)];
  return from < to ? spaced(from, to, count).with(-1, to) : [];
}

/** ℒ and f against the one free variable. */
export function curve(slice: Slice, [range]: Range[], objectiveName: string): Picture {
  const xs = samplesIn(range, slice.bounds[0], SETTINGS.curveSamples);
  const along = (field: Field): number[] => xs.map((x) => field([x]));
  // The walls of ℒ are steep, and would flatten all else if they were shown to the top. So would a pole.
  const [values, objectives] = [sorted(along(slice.lagrangian)), sorted(along(slice.objective))];
  const [lowest, nearLowest, typical] = [0, 0.05, 0.7].map((share) => quantile(values, share));
  const floor = Math.max(lowest, nearLowest - 2 * (typical - nearLowest));
  const ends = sorted([floor, typical, quantile(objectives, 0.3), quantile(objectives, 0.9)]);
  const [low = 0, high = low] = [ends[0], ends.at(-1)];
  const margin = (high - low) / 8 || Math.abs(high) || 1;
  const upright = (x: number): Point[] => [
    [x, low - 2 * margin],
    [x, high + 2 * margin],
  ];

  const edges = (field: Field): ReturnType<typeof crossing>[] => {
    const inside = along(field).map((value) => value <= 0);
    return xs.flatMap((x, k) => (k > 0 && inside[k] !== inside[k - 1] ? crossing(field, 0, [xs[k - 1]], [x]) : []));
  };
  const bands = (field: Field): Point[] => {
    const [first, last] = [xs.slice(0, 1), xs.slice(-1)].map((end) => end.filter((x) => field([x]) <= 0));
    const sides = [...first, ...edges(field).map(({ point }) => point[0]), ...last];
    return sides.flatMap((x, k) => (k % 2 === 0 ? upright(x) : [...upright(x).reverse(), BREAK]));
  };
  const roots = (field: Field): Point[] =>
    edges(field).flatMap(({ point, onLevel }) => (onLevel ? [...upright(point[0]), BREAK] : []));
  const graph = (field: Field): Point[] =>
    along(field).flatMap((value, k, all): Point[] => {
      const steep = Math.abs(value - all[k - 1]) > SETTINGS.steepStep * (high - low);
      const jumps = steep && !crossing(field, (value + all[k - 1]) / 2, [xs[k - 1]], [xs[k]]).onLevel;
      return [...(jumps ? [BREAK] : []), [xs[k], value]];
    });
  return {
    heights: [low - margin, high + margin],
    series: [
      ...constraints(slice, bands, roots),
      { label: objectiveName, style: 'dashed', points: graph(slice.objective) },
      { label: 'ℒ', style: 'line', colour: COLOURS.lagrangian, points: graph(slice.lagrangian) },
    ],
  };
}

/** The contours of ℒ over the two free variables. */
export function map(slice: Slice, window: Range[]): Picture {
  const [xs, ys] = window.map((range, j) => samplesIn(range, slice.bounds[j], SETTINGS.mapSamples));
  const grid = gridOf(slice.lagrangian, xs, ys);
  const ascending = sorted(grid.values);
  // Each contour holds a share of the picture that grows as a square, so that round a minimum they are evenly spaced.
  const shares = ascending.length > 0 ? spaced(0.04, 0.97, SETTINGS.contours) : [];
  const sublevels = [...new Set(shares.map((t) => quantile(ascending, t * t)))].map((level) => outlines(grid, level));
  const edges = (field: Field): ReturnType<typeof outlines> => outlines(gridOf(field, xs, ys), 0);
  const colour = COLOURS.lagrangian;
  return {
    series: [
      ...sublevels.map((rings): Series => ({ style: 'shade', colour, points: regionOf(rings) })),
      { label: 'contours of ℒ, darker where lower', style: 'line', colour, points: sublevels.flatMap(levelCurvesOf) },
      ...constraints(
        slice,
        (field) => regionOf(edges(field)),
        (field) => levelCurvesOf(edges(field)),
      ),
    ],
  };
}

/** `region` draws where a field is at most 0, and `zeros` that part of the region's edge where it is 0. */
function constraints(slice: Slice, region: (field: Field) => Point[], zeros: (field: Field) => Point[]): Series[] {
  const { equalities, hasInequalities, bounds } = slice;
  const found = (name: string, points: Point[]): Pick<Series, 'label' | 'points'> => ({
    label: points.some(([x]) => !Number.isNaN(x)) ? name : `${name}: none found in view`,
    points,
  });
  const series: Series[] = [];
  const undefinedAt = region(slice.definedness);
  if (undefinedAt.length > 0) series.push({ label: 'a formula has no value', style: 'area', points: undefinedAt });
  if (hasInequalities || bounds.flat().some(Number.isFinite)) {
    const name = equalities.length === 0 ? 'feasible set' : hasInequalities ? 'inequalities hold' : 'bounds hold';
    series.push({ ...found(name, region(slice.excess)), style: 'area', colour: COLOURS.feasible });
  }
  if (equalities.length > 0) {
    // Beside the end of a domain, one side of a curve may be too thin to hold a sample.
    const negated =
      undefinedAt.length > 0
        ? equalities.map(
            (field): Field =>
              (point) =>
                -field(point),
          )
        : [];
    const points = [...equalities, ...negated].flatMap(zeros);
    series.push({ ...found('an equality holds', points), style: 'line', colour: COLOURS.equality });
  }
  return series;
}
