// Functions whose plain formulas overflow, or hold an argument twice and so give loose ranges and slopes.

import type { Arithmetic } from '@alm/core';
import { monotone } from './elementary.js';
import { abs, divide, EMPTY, hull, interval, isEmpty, multiply, negate, restrict, sum } from './interval.js';
import type { Interval } from './interval.js';

/** 1/(1 + e⁻ᵃ), log(eᵃ + eᵇ), Huber's function of a with the threshold b, and a·log a. */
export type SpecialFunction = 'logistic' | 'logAddExp' | 'huber' | 'xlogx';

/** One of those functions in some arithmetic. A function of one argument is given it twice. */
export type Special<T> = (name: SpecialFunction, a: T, b: T) => T;

/** The range of a function that rises with both arguments, from its enclosures at two corners. */
function rising(at: (a: Interval, b: Interval) => Interval, a: Interval, b = a): Interval {
  if (isEmpty(a) || isEmpty(b)) return EMPTY;
  const { lower } = at(interval(a.lower), interval(b.lower));
  const { upper } = at(interval(a.upper), interval(b.upper));
  return interval(lower, upper, a.defined && b.defined);
}

/** exp(−|a|), which cannot overflow. */
const decay = (a: Interval): Interval => monotone(Math.exp, negate(abs(a)), 0, 1);

function logisticAt(a: Interval): Interval {
  const small = decay(a);
  return divide(a.upper < 0 ? small : interval(1), sum([small], undefined, 1));
}

function logAddExpAt(a: Interval, b: Interval): Interval {
  const larger = interval(Math.max(a.lower, b.lower), Math.max(a.upper, b.upper));
  return sum([larger, monotone(Math.log1p, decay(sum([a, b], [1, -1])), 0)]);
}

/** s·(|a| − s/2) with s = min(|a|, δ), which covers both pieces. */
function huberAt(size: Interval, delta: Interval): Interval {
  const slope = interval(Math.min(size.lower, delta.lower), Math.min(size.upper, delta.upper));
  const { lower, upper } = multiply(slope, sum([size, slope], [1, -0.5]));
  return interval(Math.max(lower, 0), upper);
}

/** a·log a falls until 1/e, where it is −1/e, and then rises. */
export const INVERSE_E: Interval = /* @__PURE__ */ monotone(Math.exp, /* @__PURE__ */ interval(-1));

function xlogx(a: Interval): Interval {
  if (isEmpty(a)) return EMPTY;
  const at = (x: number): Interval => (x === 0 ? interval(0) : multiply(interval(x), monotone(Math.log, interval(x))));
  const { lower, upper } = hull(at(a.lower), at(a.upper));
  const turns = a.lower <= INVERSE_E.upper && a.upper >= INVERSE_E.lower;
  return interval(turns ? -INVERSE_E.upper : lower, upper, a.defined);
}

/** The ranges, which are exact but for rounding. */
export const specialRange: Special<Interval> = (name, a, b) => {
  switch (name) {
    case 'logistic':
      return rising(logisticAt, a);
    case 'logAddExp':
      return rising(logAddExpAt, a, b);
    case 'huber':
      return rising(huberAt, abs(a), restrict(b, 0, Infinity));
    case 'xlogx':
      return xlogx(restrict(a, 0, Infinity));
  }
};

/** The derivatives in `a` and in `b`. Undefined stands for zero. */
export function specialPartials<T>(
  m: Arithmetic<T>,
  special: Special<T>,
  name: SpecialFunction,
  [a, b, value]: readonly [T, T, T],
): [T, T?] {
  const logistic = (t: T): T => special('logistic', t, t);
  const minus = (t: T): T => m.sum([t], [-1]);
  switch (name) {
    case 'logistic':
      return [m.binary('multiply', value, logistic(minus(a)))];
    case 'logAddExp': {
      const gap = m.sum([a, b], [1, -1]);
      return [logistic(gap), logistic(minus(gap))];
    }
    case 'huber': {
      const beyond = m.sum([m.unary('abs', a), b], [1, -1]);
      return [m.binary('max', m.binary('min', a, b), minus(b)), m.binary('max', beyond, m.constant(0))];
    }
    case 'xlogx':
      return [m.sum([m.unary('log', a)], [1], 1)];
  }
}
