import { roomAlong } from '../form/box.js';
import { projectRows } from '../form/layout.js';
import { largest, zeros } from '../vectors.js';
import type { Iterate } from './iterate.js';
import { far, escaped, foremost, horizon, rounding } from './tuning/divergence.js';
import * as SIZES from './tuning/sizes.js';

/**
 * What a very large x or a very low f means: that f falls without end on the feasible set; that it may yet stop, so
 * that the run should go on from here with new scales; or nothing, as the point is not feasible or f is levelling off.
 */
export type Divergence = 'unbounded' | 'far' | 'none';

/**
 * Judges an iterate that is far from `start`, by following its course further. A curved course cannot be followed, and
 * counts only if the iterates `ranAway` on it. An inner solver's word for that is never enough by itself.
 */
export function judgeDivergence(point: Iterate, start: Float64Array, tolerance: number, ranAway: boolean): Divergence {
  const { form, x, f } = point;
  const first = zeros(form.rows);
  const fall = form.evaluate(start, first) - f;
  const remote = largest(x) > escaped;
  if (!(fall > 0 && (remote || fall > far)) || !holds(point, point.excess, tolerance, 1)) return 'none';
  const follow = (least: number): Divergence => {
    const direction = x.map((value, j) => (Math.abs(value) >= least ? value - start[j] : 0));
    return followCourse(point, direction, first, fall, tolerance, ranAway && remote);
  };
  if (!remote) return follow(0);
  // Variables that merely drift along may have gone far too, so the foremost are also followed on their own.
  const verdict = follow(escaped);
  return verdict !== 'unbounded' && follow(largest(x) / foremost) === 'unbounded' ? 'unbounded' : verdict;
}

/** `first` is G at the start, and `fall` how much f has fallen since. */
function followCourse(
  point: Iterate,
  direction: Float64Array,
  first: Float64Array,
  fall: number,
  tolerance: number,
  ranAway: boolean,
): Divergence {
  const { form, x, f } = point;
  if (direction.some((way, j) => way !== 0 && roomAlong(form.set, x, j, way) < Infinity)) return 'far';

  const y = zeros(form.rows);
  let [last, lastDrop, drop] = [f, 0, 0];
  for (let t = 2; t * largest(direction) < horizon; t *= t) {
    const moved = x.map((value, j) => value + (t - 1) * direction[j]);
    form.set.project(moved, moved);
    const value = form.evaluate(moved, y);
    const inside = projectRows(point.formulation.stated.layout, y);
    const excess = y.map((entry, i) => entry - inside[i]);
    if (Number.isNaN(value) || !holds(point, excess, tolerance, t)) {
      // The course is curved, or it ends at a limit so distant that the row's terms had hardly begun to feel it.
      const limited = excess.some((entry, i) => entry !== 0 && Math.abs(first[i]) > termsOf(point, i) / escaped);
      return ranAway && fall > escaped && !limited ? 'unbounded' : 'far';
    }
    if (value === -Infinity) return 'unbounded';
    if (!(value < last)) return fall > escaped ? 'far' : 'none';
    [last, lastDrop, drop] = [value, drop, last - value];
  }
  // Each stretch doubles the number of digits of x, so even a logarithm drops further each time.
  return drop >= lastDrop && (drop > 0 || fall > far) ? 'unbounded' : 'none';
}

/** Σ|∂Gᵢ/∂xⱼ·xⱼ|, with the bound. */
function termsOf({ rowNoise }: Iterate, i: number): number {
  return rowNoise[i] / (SIZES.ulps * Number.EPSILON);
}

/** Whether the rows hold but for the rounding errors of a point `stretch` times as far out as the iterate. */
function holds(point: Iterate, excess: Float64Array, tolerance: number, stretch: number): boolean {
  const terms = excess.map((_, i) => termsOf(point, i));
  for (const { cone, start, end } of point.formulation.stated.layout.terms) {
    if (!cone.interval) terms.fill(largest(terms, start, end), start, end);
  }
  return excess.every((value, i) => Math.abs(value) <= tolerance + rounding * stretch * terms[i]);
}
