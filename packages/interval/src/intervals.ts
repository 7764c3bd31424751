import type { Arithmetic, BinaryFunction, UnaryFunction } from '@alm/core';
import { atan2, monotone, tan, wave, withPoles } from './elementary.js';
import { abs, divide, extreme, interval, multiply, restrict, sum, UNKNOWN, type Interval } from './interval.js';
import { fixedPower, power, sqrt } from './powers.js';
import { specialRange, type Special } from './special.js';
import { conditional, equal, not, remainder, staircase, truth } from './steps.js';

/** An arithmetic whose numbers have a range. */
export interface RangeArithmetic<T> extends Arithmetic<T> {
  /** An interval that holds the number. */
  range(value: T): Interval;
  /** A quantity of which nothing is known, not even that it exists. */
  readonly unknown: T;
  /** The functions that it bounds more tightly than their formulas would. A model's `enclose` uses this if it is there. */
  readonly special?: Special<T>;
}

const UNARY: Record<UnaryFunction, (a: Interval) => Interval> = {
  square: (a) => fixedPower(a, 2),
  sqrt,
  exp: (a) => monotone(Math.exp, a, 0),
  log: (a) => withPoles(Math.log, a, 0, Infinity),
  log10: (a) => withPoles(Math.log10, a, 0, Infinity),
  sin: (a) => wave(Math.sin, a, 0.5),
  cos: (a) => wave(Math.cos, a, 0),
  tan,
  asin: (a) => monotone(Math.asin, restrict(a, -1, 1)),
  acos: (a) => monotone(Math.acos, restrict(a, -1, 1), 0),
  atan: (a) => monotone(Math.atan, a),
  sinh: (a) => monotone(Math.sinh, a),
  cosh: (a) => monotone(Math.cosh, abs(a), 1),
  tanh: (a) => monotone(Math.tanh, a, -1, 1),
  asinh: (a) => monotone(Math.asinh, a),
  acosh: (a) => monotone(Math.acosh, restrict(a, 1, Infinity), 0),
  atanh: (a) => withPoles(Math.atanh, a, -1, 1),
  abs,
  sign: (a) => staircase(Math.sign, a),
  floor: (a) => staircase(Math.floor, a),
  ceil: (a) => staircase(Math.ceil, a),
  trunc: (a) => staircase(Math.trunc, a),
  round: (a) => staircase((x) => (x < 0 ? -Math.round(-x) : Math.round(x)), a),
  not,
};

const BINARY: Record<BinaryFunction, (a: Interval, b: Interval) => Interval> = {
  multiply,
  divide,
  power,
  atan2,
  remainder,
  min: (a, b) => extreme(Math.min, a, b),
  max: (a, b) => extreme(Math.max, a, b),
  less: (a, b) => truth(a.upper < b.lower, a.lower < b.upper, a, b),
  lessEqual: (a, b) => truth(a.upper <= b.lower, a.lower <= b.upper, a, b),
  equal,
  notEqual: (a, b) => not(equal(a, b)),
  and: (a, b) => conditional(a, not(not(b)), interval(0)),
  or: (a, b) => conditional(a, interval(1), not(not(b))),
};

/** Interval arithmetic. Each result holds the exact value for every choice of arguments at which there is one. */
export const intervals: RangeArithmetic<Interval> = {
  constant: (value) => interval(value),
  between: (lower, upper) => interval(lower, upper),
  sum,
  unary: (name, a) => UNARY[name](a),
  binary: (name, a, b) => BINARY[name](a, b),
  power: fixedPower,
  conditional,
  range: (value) => value,
  unknown: UNKNOWN,
  special: specialRange,
};
