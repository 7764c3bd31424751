import { hullOf, scaled, widthOf, type Range } from '../../ranges.js';
import { spaced } from '../numbers.js';
import { SETTINGS } from './settings.js';
import type { Slice } from './slice.js';

/** The run, in the free variables. */
export interface Course {
  /** The start, and then the iterates. */
  readonly path: number[][];
  /** The last of them is a solution. */
  readonly solved: boolean;
  /** The size that the model gives each variable, or 0. */
  readonly typical: number[];
  /** The picture's width over its height. */
  readonly aspect?: number;
}

const sizeOf = (point: number[]): number => Math.max(...point.map(Math.abs));

/** It holds the iterates that are not running away, and the feasible set if that is near. A tiny set is shown alone. */
export function firstWindow(slice: Slice, course: Course): Range[] {
  const { path, solved } = course;
  const last = path[path.length - 1];
  const halfway = path[Math.floor(path.length / 2)];
  const settled = solved || sizeOf(last) <= Math.min(SETTINGS.settled * sizeOf(halfway), SETTINGS.enormous);
  const limit = SETTINGS.far * Math.max(1, sizeOf(path[0]), settled ? sizeOf(last) : 0, ...course.typical);
  const near = path.filter((point) => sizeOf(point) <= limit);
  const window = around(slice, near, course);
  const set = feasibleBox(slice, window, solved ? last : undefined);
  if (!set) return toScale(window, course.aspect);
  const tiny = solved && set.some((range, j) => widthOf(range) < SETTINGS.small * widthOf(window[j]));
  const both = window.map((range, j) => hullOf([...range, ...scaled(set[j], 1 + 2 * SETTINGS.spreadMargin)]));
  return toScale(tiny ? set.map((range) => scaled(range, SETTINGS.roundSet)) : both, course.aspect);
}

/** It holds every iterate. */
export function wholeWindow(slice: Slice, course: Course): Range[] {
  const finite = course.path.filter((point) => point.every(Number.isFinite));
  return toScale(around(slice, finite, course), course.aspect);
}

/** The points, with a margin that suits each variable's own size. */
function around({ bounds }: Slice, points: number[][], { typical }: Course): Range[] {
  const hulls = bounds.map((_, j) => hullOf(points.map((point) => point[j])));
  const sizes = hulls.map((hull, j) => {
    // A variable such as a date is far from 0, and only its movement tells its scale.
    const moved = widthOf(hull) > SETTINGS.negligible * Math.min(1, sizeOf(hull));
    return Math.max(typical[j], Math.min(sizeOf(hull), moved ? SETTINGS.mostSpreads * widthOf(hull) : Infinity));
  });
  const largest = Math.max(...sizes);
  return hulls.map(([from, to], j) => {
    const stated = typical[j] > 0 || points[0][j] !== 0;
    const known = stated || sizes[j] > SETTINGS.negligible * (largest === sizes[j] ? SETTINGS.negligible : largest);
    const size = known ? sizes[j] : largest > SETTINGS.negligible ? largest : SETTINGS.defaultSize;
    const margin = SETTINGS.spreadMargin * (to - from) + SETTINGS.sizeMargin * size;
    const inside: Range = [Math.max(bounds[j][0], from - margin), Math.min(bounds[j][1], to + margin)];
    return scaled(inside, 1 + 2 * SETTINGS.pastBound);
  });
}

/** A box round the feasible set, if that ends near the window. It is searched for ever closer to a known `member`. */
function feasibleBox(slice: Slice, window: Range[], member?: number[]): Range[] | undefined {
  if (slice.equalities.length >= window.length) return undefined;
  let search = window.map((range) => scaled(range, SETTINGS.searchReach));
  for (let k = 0; k < SETTINGS.mostSearches; k++) {
    const cell = search.map((range) => widthOf(range) / (SETTINGS.searchSamples - 1));
    const points = [...feasibleSamples(slice, search, cell), ...(member ? [member] : [])];
    if (points.length === 0) return undefined;
    const box = cell.map((step, j): Range => {
      const [from, to] = hullOf(points.map((point) => point[j]));
      return [from - step, to + step];
    });
    if (box.some(([from, to], j) => from < search[j][0] || to > search[j][1])) return undefined;
    const small = box.map((range, j) => widthOf(range) < SETTINGS.small * widthOf(search[j]));
    if (!small.includes(true)) return box;
    search = search.map((range, j) => (small[j] ? scaled(box[j], 2) : range));
  }
  return undefined;
}

/** The samples at which the bounds and inequalities hold, and each equality changes sign within a cell. */
function feasibleSamples({ bounds, excess, equalities }: Slice, search: Range[], cell: number[]): number[][] {
  const [xs, ys] = search.map((range, j) =>
    spaced(...range, SETTINGS.searchSamples).filter((entry) => bounds[j][0] <= entry && entry <= bounds[j][1]),
  );
  const samples = ys ? ys.flatMap((y) => xs.map((x) => [x, y])) : xs.map((x) => [x]);
  return samples.filter(
    (point) =>
      excess(point) <= 0 &&
      equalities.every((row) => cell.some((step, j) => row(point) * row(point.with(j, point[j] + step)) <= 0)),
  );
}

function toScale(window: Range[], aspect?: number): Range[] {
  if (window.length < 2 || !aspect) return window;
  const stretch = (aspect * widthOf(window[1])) / widthOf(window[0]);
  if (Math.max(stretch, 1 / stretch) > SETTINGS.mostStretch) return window;
  return window.map((range, j) => scaled(range, Math.max(1, j === 0 ? stretch : 1 / stretch)));
}
