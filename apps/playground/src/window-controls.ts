import { middleOf, scaled, shifted, shows, widthOf, type Range } from './ranges.js';

/** How far a picture may be zoomed from its first window. Further in, rounding errors would be drawn. */
export const ZOOM = { least: 0.001, most: 1e6 };

export interface WindowControls {
  /** How many times narrower the window is than the first. */
  readonly zoom: number;
  pan(shares: number[]): void;
  /** Without a place to zoom at, it closes on the last iterate in view, and failing that on the middle. */
  zoomBy(factor: number, at?: number[]): void;
}

/** The moves of a window. `change` takes a function of the latest one, since several moves may come within a frame. */
export function windowControls(
  first: Range[],
  window: Range[],
  iterates: number[][],
  change: (move: (window: Range[]) => Range[]) => void,
): WindowControls {
  const zoomOf = ([range]: Range[]): number => (range ? widthOf(first[0]) / widthOf(range) : 1);
  return {
    zoom: zoomOf(window),
    pan: (shares) => change((now) => now.map((range, j) => shifted(range, shares[j]))),
    zoomBy: (factor, at) =>
      change((now) => {
        const zoom = zoomOf(now);
        const next = Math.max(Math.min(ZOOM.least, zoom), Math.min(factor * zoom, ZOOM.most));
        const pointed = at && now.map((range, j) => range[0] + at[j] * widthOf(range));
        const fixed = pointed ?? iterates.findLast((point) => shows(now, point)) ?? now.map(middleOf);
        return now.map((range, j) => scaled(range, zoom / next, fixed[j]));
      }),
  };
}
