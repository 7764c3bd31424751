import { largest, type Lagrangian, type Subproblem } from '@alm/core';
import { gradientOf } from './gradient.js';
import type { Method, Point } from './method.js';
import { far } from './tuning/subproblem.js';
import * as LINE_SEARCH from './tuning/line-search.js';

/** Makes a search along the path P(x + td). It writes the point that it accepts to `to`, or returns false. */
export function createLineSearch(lagrangian: Lagrangian, { reduce }: Method) {
  const { size, set } = lagrangian.problem;
  const gradientAt = gradientOf(lagrangian);
  return (from: Point, d: Float64Array, { lambda, c }: Subproblem, to: Point): boolean => {
    /** The slope at a point along the chord from `from` to `to`. */
    function slopeAlongStep({ slope }: Point): number {
      let sum = 0;
      for (let j = 0; j < size; j++) if (to.x[j] !== from.x[j]) sum += slope[j] * (to.x[j] - from.x[j]);
      return sum;
    }
    function move(t: number): void {
      for (let j = 0; j < size; j++) to.x[j] = from.x[j] + t * d[j];
      set.project(to.x, to.x);
    }
    function differentiate(): void {
      gradientAt(to.x, lambda, c, to.gradient);
      reduce?.(to);
    }

    // The path bends where it first meets a bound. That step is never skipped, or x would creep up to the bound.
    let breakpoint = Infinity;
    for (let j = 0; set.box && j < size; j++) {
      const room = ((d[j] < 0 ? set.box.lower[j] : set.box.upper[j]) - from.x[j]) / d[j];
      if (room > 0) breakpoint = Math.min(breakpoint, room * (1 + 4 * Number.EPSILON));
    }

    const noise = LINE_SEARCH.noise * (1 + Math.abs(from.value));
    let t = 1;
    for (let j = 0; j < size; j++)
      t = Math.min(t, (LINE_SEARCH.maxFirstStep * Math.max(1, Math.abs(from.x[j]))) / Math.abs(d[j]));
    // The longest step found acceptable but short, and the shortest found too long.
    let short = 0;
    let shortValue = from.value;
    let shortChange = 0;
    let long = Infinity;
    for (let trial = 0; trial < LINE_SEARCH.trials && t > 0; trial++) {
      move(t);
      const predicted = slopeAlongStep(from);
      if (short && predicted === shortChange) break;
      // The path may not have left x yet, in rounding.
      const unmoved = predicted === 0 && to.x.every((entry, j) => entry === from.x[j]);
      if (unmoved && long < Infinity) break;
      if (unmoved) {
        t *= LINE_SEARCH.expansion;
        continue;
      }
      to.value = predicted < 0 ? lagrangian.value(to.x, lambda, c) : NaN;
      const change = to.value - from.value;
      // Where to try next if this step is too long: the least point of a parabola, as a share of the step.
      let share = predicted / (2 * (predicted - change));
      let acceptable = change <= LINE_SEARCH.sufficientDecrease * predicted && to.value <= shortValue + noise;
      if (acceptable || Math.abs(change) <= noise) {
        differentiate();
        const slope = slopeAlongStep(to);
        if (Math.abs(change) <= noise) {
          // On a parabola this is the same test of decrease, told by slopes (Hager and Zhang).
          acceptable = slope <= -LINE_SEARCH.curvature * predicted;
          share = predicted / (predicted - slope);
        }
        acceptable &&= !Number.isNaN(slope) && largest(to.gradient) < Infinity;
        if (
          acceptable &&
          (slope >= LINE_SEARCH.curvature * predicted || (short && long < LINE_SEARCH.narrowBracket * t))
        )
          return true;
      }
      if (acceptable) [short, shortValue, shortChange] = [t, to.value, predicted];
      else long = t;
      if (long === Infinity) t *= LINE_SEARCH.expansion;
      else if (short) t = (short + long) / 2;
      else
        t = Math.max(
          t > breakpoint ? breakpoint : 0,
          t * Math.min(LINE_SEARCH.maxCut, Math.max(LINE_SEARCH.minCut, share || LINE_SEARCH.blindCut)),
        );
      if (acceptable && (to.value < -far || largest(to.x) > far)) return true;
    }
    if (!short) return false;
    move(short);
    to.value = lagrangian.value(to.x, lambda, c);
    differentiate();
    return true;
  };
}
