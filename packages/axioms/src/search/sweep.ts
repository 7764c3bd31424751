// Random points find a fault that fills a region. One that lies at a threshold, as a jump or a kink does, is found by
// running one argument through all its scales, and closing in on the places where Φ is least smooth.
import { HUGE, type Point, type Probe, type Sum } from './probe.js';

/** Φ at the point that belongs to the parameter t > 0. */
export interface Sample {
  readonly t: number;
  readonly point: Point;
  readonly value: number;
}

/** Samples for each factor of ten in t. */
const PER_DECADE = 3;
/** How many places are looked at closely. */
const PLACES = 3;
/** Each round halves a window, so that this many bring its samples within 1e-10 of one another. */
const ROUNDS = 33;
/** A fourth difference of logarithms below this is rounding. */
const SMOOTH = 1e-10;
/** Added to logarithms, so that they are positive for every number, and a change of sign is a jump. */
const LOG_OFFSET = 800;
/** The fourth difference. */
const STENCIL = [1, -4, 6, -4, 1];

/** How far five samples from `start` on are from a power of t, or a slow change between powers. */
function roughness(samples: readonly Sample[], start: number): number {
  let sum = 0;
  for (let k = 0; k < STENCIL.length; k++) {
    const { value } = samples[start + k];
    if (value !== 0) sum += STENCIL[k] * Math.sign(value) * (Math.log(Math.abs(value)) + LOG_OFFSET);
  }
  return Number.isFinite(sum) ? Math.abs(sum) : 0;
}

/** The starts of the windows that are not smooth, the roughest first. */
function roughWindows(samples: readonly Sample[]): number[] {
  const scores = samples.slice(STENCIL.length - 1).map((_, start) => roughness(samples, start));
  return [...scores.keys()].filter((start) => scores[start] > SMOOTH).sort((a, b) => scores[b] - scores[a]);
}

/**
 * Rows of samples, each in the order of t: first a grid within `decades` powers of ten of 1, and then ever finer ones.
 * `phase`, in [0, 1), shifts the grid.
 */
export function sweep(probe: Probe, at: (t: number) => Point, decades: number, phase: number): Sample[][] {
  function sample(t: number): Sample {
    const point = at(t);
    return { t, point, value: probe.value(point) };
  }
  const grid = Array.from({ length: 2 * decades * PER_DECADE + 1 }, (_, k) =>
    sample(10 ** ((k + phase) / PER_DECADE - decades)),
  );
  const places: number[] = [];
  for (const start of roughWindows(grid)) {
    if (places.length < PLACES && places.every((other) => Math.abs(other - start) >= STENCIL.length))
      places.push(start);
  }
  const rows = [grid];
  for (const place of places) {
    let [samples, start]: [Sample[], number | undefined] = [grid, place];
    for (let round = 0; round < ROUNDS && start !== undefined; round++) {
      const window = samples.slice(start, start + STENCIL.length);
      samples = window.flatMap((one, k) => (k ? [sample(Math.sqrt(window[k - 1].t * one.t)), one] : [one]));
      rows.push(samples);
      start = roughWindows(samples).at(0);
    }
  }
  return rows;
}

/** Weights for some samples in a row, whose sum an axiom holds to be at most 0. */
export type Weights = (samples: readonly Sample[]) => number[];

/** A sum that is above 0 by less than this share of its terms is not worth checking. */
const NOTICEABLE = 1e-11;
/** How many of the sums that come out above 0 are checked against rounding, which is dear. */
const CHECKED = 3;

/** A sum of `width` neighbouring samples that is above 0 by more than rounding, if there is one. */
export function positiveSum(probe: Probe, rows: readonly Sample[][], width: number, weigh: Weights): Sum | undefined {
  const found: { sum: Sum; promise: number }[] = [];
  for (const row of rows) {
    for (let start = 0; start + width <= row.length; start++) {
      const samples = row.slice(start, start + width);
      const weights = weigh(samples);
      let [total, size] = [0, 0];
      for (let k = 0; k < width; k++) {
        total += weights[k] * samples[k].value;
        size += Math.abs(weights[k] * samples[k].value);
      }
      if (!(total > NOTICEABLE * size || total === Infinity)) continue;
      const sum = samples.map(({ point }, k) => [weights[k], point] as const);
      const margin = Math.min(total, HUGE) / probe.cancellation(sum);
      // Samples far apart are preferred, since rounding cannot carry them across the threshold between them.
      if (margin > 1) found.push({ sum, promise: margin * (row[1].t / row[0].t - 1) });
    }
  }
  found.sort((a, b) => b.promise - a.promise);
  return found.slice(0, CHECKED).find(({ sum }) => probe.positive(sum))?.sum;
}
