import type { Arithmetic, UnaryFunction } from '@alm/core';
import { interval, isZero, type Interval } from './interval.js';
import { intervals } from './intervals.js';
import { INVERSE_E, specialRange, type Special, type SpecialFunction } from './special.js';

/** What simple rules show of an expression on a box. One that is convex and concave is affine; one that is neither may still be either. */
export interface Shape {
  readonly range: Interval;
  readonly convex: boolean;
  readonly concave: boolean;
  /** It does not depend on the variables. */
  readonly fixed?: boolean;
  /** It is a sum of squares whose root, a norm, is convex. */
  readonly squares?: boolean;
}

/** How an outer function bends on its argument's range (1 convex, −1 concave, 0 neither), and whether it rises or falls. */
type Outer = readonly [bend: number, trend: number];

const signOf = ({ lower, upper }: Interval): number => (lower >= 0 ? 1 : upper <= 0 ? -1 : 0);
const fixed = (range: Interval): Shape => ({
  range,
  convex: true,
  concave: true,
  fixed: true,
  squares: range.lower >= 0,
});
const shapeless = (range: Interval): Shape => ({ range, convex: false, concave: false });

/** h(a) is convex if h is convex and a is affine, or convex where h rises, or concave where h falls. */
function compose(range: Interval, [bend, trend]: Outer, a: Shape): Shape {
  if (a.fixed) return fixed(range);
  const suits = (a.convex && a.concave) || (trend * bend > 0 ? a.convex : trend * bend < 0 && a.concave);
  return { range, convex: suits && bend > 0, concave: suits && bend < 0 };
}

function outer(name: UnaryFunction, range: Interval): Outer {
  const sign = signOf(range);
  if (name === 'square' || name === 'abs' || name === 'cosh') return [1, sign];
  if (name === 'exp') return [1, 1];
  if (name === 'sqrt' || name === 'log' || name === 'log10' || name === 'acosh') return [-1, 1];
  if (name === 'sinh') return [sign, 1];
  return name === 'atan' || name === 'tanh' || name === 'asinh' ? [-sign, 1] : [0, 0];
}

function outerPower(p: number, range: Interval): Outer {
  const sign = signOf(range);
  // With a fractional p > 1, the domain a ≥ 0 of a convex a need not be convex.
  if (!Number.isInteger(p)) return p < 0 ? [1, -1] : p < 1 ? [-1, 1] : [1, sign > 0 ? 1 : 0];
  if (p > 0) return p % 2 ? [sign, 1] : [1, sign];
  return p % 2 ? [sign, -1] : [Math.abs(sign), -sign];
}

function power(a: Shape, p: number): Shape {
  if (p === 1) return a;
  const shape = compose(intervals.power(a.range, p), outerPower(p, a.range), a);
  return p === 2 ? { ...shape, squares: shape.convex } : shape;
}

function product(range: Interval, factor: Interval, a: Shape): Shape {
  const sign = signOf(factor);
  // It is 0 wherever a is defined, and that is a convex set if a has either shape.
  if (isZero(factor) && (range.defined || a.convex || a.concave)) return { ...fixed(range), fixed: a.fixed };
  if (sign === 0) return a.convex && a.concave ? { range, convex: true, concave: true } : shapeless(range);
  if (sign > 0) return { range, convex: a.convex, concave: a.concave, squares: a.squares };
  return { range, convex: a.concave, concave: a.convex };
}

function special(name: SpecialFunction, a: Shape, b: Shape): Shape {
  const range = specialRange(name, a.range, b.range);
  if (a.fixed && b.fixed) return fixed(range);
  switch (name) {
    case 'logistic':
      return compose(range, [-signOf(a.range), 1], a);
    case 'logAddExp':
      return { range, convex: a.convex && b.convex, concave: false };
    case 'huber':
      return b.fixed ? compose(range, [1, signOf(a.range)], a) : shapeless(range);
    case 'xlogx': {
      // Where it falls, its argument is concave, so that the domain a ≥ 0 is convex.
      const trend = a.range.lower >= INVERSE_E.upper ? 1 : a.range.upper <= INVERSE_E.lower ? -1 : 0;
      return compose(range, [1, trend], a);
    }
  }
}

/** The rules of composition for convex functions. A function counts as convex if it is so on a convex domain. */
export const convexity: Arithmetic<Shape> & {
  /** A variable with this range. */
  variable(range: Interval): Shape;
  /** The functions whose formulas would hide their shape. */
  readonly special: Special<Shape>;
} = {
  variable: (range) => (range.lower === range.upper ? fixed(range) : { range, convex: true, concave: true }),
  constant: (value) => fixed(interval(value)),
  between: (lower, upper) => fixed(interval(lower, upper)),
  sum(terms, weights, constant = 0) {
    const ranges = terms.map((term) => term.range);
    const all = (test: (term: Shape, positive: boolean) => boolean | undefined): boolean =>
      terms.every((term, k) => weights?.[k] === 0 || test(term, (weights?.[k] ?? 1) > 0));
    return {
      range: intervals.sum(ranges, weights, constant),
      convex: all((term, positive) => (positive ? term.convex : term.concave)),
      concave: all((term, positive) => (positive ? term.concave : term.convex)),
      fixed: all((term) => term.fixed),
      squares: constant >= 0 && all((term, positive) => positive && term.squares),
    };
  },
  unary(name, a) {
    if (name === 'square') return power(a, 2);
    const range = intervals.unary(name, a.range);
    if (name === 'sqrt' && a.squares && !a.fixed) return { range, convex: true, concave: false };
    return compose(range, outer(name, a.range), a);
  },
  binary(name, a, b) {
    const range = intervals.binary(name, a.range, b.range);
    if (a.fixed && b.fixed) return fixed(range);
    if (name === 'max') return { range, convex: a.convex && b.convex, concave: false };
    if (name === 'min') return { range, convex: false, concave: a.concave && b.concave };
    if (b.fixed && (name === 'multiply' || (name === 'divide' && range.defined))) return product(range, b.range, a);
    if (b.fixed && name === 'power') {
      const { lower, upper } = b.range;
      if (lower === upper) return { ...power(a, lower), range };
      // All exponents between two whole numbers give one shape.
      if (Math.ceil(lower) > upper) return compose(range, outerPower(lower, a.range), a);
    }
    if (a.fixed && name === 'multiply') return product(range, a.range, b);
    if (a.fixed && name === 'divide') return product(range, a.range, power(b, -1));
    if (a.fixed && name === 'power' && a.range.lower > 0) {
      return compose(range, [1, a.range.lower >= 1 ? 1 : a.range.upper <= 1 ? -1 : 0], b);
    }
    return shapeless(range);
  },
  power,
  special,
  conditional: (condition, then, otherwise) =>
    shapeless(intervals.conditional(condition.range, then.range, otherwise.range)),
};
