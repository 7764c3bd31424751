import { abs, divide, EMPTY, hull, interval, isEmpty, restrict, sum, UNKNOWN, type Interval } from './interval.js';
import { wellBelow } from './rounding.js';

type Library = (x: number) => number;

/** Math.PI is below π by less than one unit in the last place. */
const PI: Interval = { lower: 3.141592653589793, upper: 3.1415926535897936, defined: true };

/** f(x), with room for the library's error. The language fixes values such as exp(0) = 1 and log(1) = 0. */
function at(f: Library, x: number): Interval {
  const value = f(x);
  const exact = x === 0 ? Number.isInteger(value) : x === 1 && value === 0;
  return exact ? interval(value) : interval(wellBelow(value), -wellBelow(-value));
}

/** The range of a function that is monotone on `a`, and whose values lie between `least` and `most`. */
export function monotone(f: Library, a: Interval, least = -Infinity, most = Infinity): Interval {
  if (isEmpty(a)) return EMPTY;
  const { lower, upper } = a.lower === a.upper ? at(f, a.lower) : hull(at(f, a.lower), at(f, a.upper));
  return interval(Math.max(lower, least), Math.min(upper, most), a.defined);
}

/** A monotone function that is infinite at the finite ends of its domain. */
export function withPoles(f: Library, a: Interval, from: number, to: number): Interval {
  const { lower, upper, defined } = monotone(f, restrict(a, from, to));
  return interval(lower, upper, defined && a.lower > from && (a.upper < to || to === Infinity));
}

/** Whether `a` may hold (offset + k·period)·π for some whole k. */
function mayHold(a: Interval, offset: number, period: number): boolean {
  const turns = sum([divide(a, PI)], [1 / period], -offset / period);
  return Math.ceil(turns.lower) <= turns.upper;
}

/** sin or cos, which is 1 at `peak`·π. Near its zeros the error of reducing the argument is absolute. */
export function wave(f: Library, a: Interval, peak: number): Interval {
  if (isEmpty(a)) return EMPTY;
  if (a.lower === -Infinity || a.upper === Infinity) return interval(-1, 1, a.defined);
  const slack = abs(a).upper > 1 ? Number.EPSILON : 0;
  const ends = sum([monotone(f, a), interval(-slack, slack)]);
  return interval(
    mayHold(a, peak + 1, 2) ? -1 : Math.max(-1, ends.lower),
    mayHold(a, peak, 2) ? 1 : Math.min(1, ends.upper),
    a.defined,
  );
}

export function tan(a: Interval): Interval {
  if (isEmpty(a)) return EMPTY;
  return mayHold(a, 0.5, 1) ? UNKNOWN : monotone(Math.tan, a);
}

/** Whether the box meets the half-line y = 0, x ≤ 0, across which the angle jumps. */
export const meetsCut = (y: Interval, x: Interval): boolean => x.lower <= 0 && y.lower <= 0 && y.upper >= 0;

/**
 * The extreme angles are at corners, unless the box reaches below the negative axis from on or above it. On that axis
 * the angle is π, and at the origin it is 0.
 */
export function atan2(y: Interval, x: Interval): Interval {
  if (isEmpty(y) || isEmpty(x)) return EMPTY;
  const defined = y.defined && x.defined;
  if (x.lower < 0 && y.lower < 0 && y.upper >= 0) return interval(-PI.upper, PI.upper, defined);
  const side = (end: number): Interval => monotone((t) => Math.atan2(t + 0, end + 0), y);
  const { lower, upper } = hull(side(x.lower), side(x.upper));
  return interval(lower, upper, defined);
}
