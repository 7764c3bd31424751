export type Range = [from: number, to: number];

export const widthOf = ([from, to]: Range): number => to - from;
export const middleOf = ([from, to]: Range): number => (from + to) / 2;
export const holds = ([from, to]: Range, value: number): boolean => from <= value && value <= to;

/** The least range that holds the values. */
export const hullOf = (values: readonly number[]): Range =>
  values.reduce<Range>(([from, to], value) => [Math.min(from, value), Math.max(to, value)], [Infinity, -Infinity]);

/** The range made `factor` times as wide, with `fixed` at the same share of it as before. */
export const scaled = (range: Range, factor: number, fixed = middleOf(range)): Range => [
  fixed + factor * (range[0] - fixed),
  fixed + factor * (range[1] - fixed),
];

/** The range moved by a share of its width. */
export const shifted = (range: Range, share: number): Range => [
  range[0] + share * widthOf(range),
  range[1] + share * widthOf(range),
];

/** A window has a range for each coordinate. */
export const shows = (window: readonly Range[], point: readonly number[]): boolean =>
  window.every((range, j) => holds(range, point[j]));
