import { holdsZero, isEmpty, isZero } from './interval.js';
import type { RangeArithmetic } from './intervals.js';
import { binaryPartials, powerPartial, unaryPartial } from './partials.js';
import { specialPartials } from './special.js';

/** A value with its partial derivatives. One that is missing is zero. */
export interface Jet<T> {
  readonly value: T;
  readonly slopes: readonly (T | undefined)[];
}

/** The arithmetic of jets. */
export interface JetArithmetic<T> extends RangeArithmetic<Jet<T>> {
  /** The variable numbered `index`, with this value. */
  variable(value: T, index: number): Jet<T>;
}

/**
 * Forward differentiation in `size` variables, on top of another arithmetic. Applied twice, it gives second derivatives.
 * Over intervals, the slopes hold every difference quotient in the box, provided that the value is `defined`: at a kink
 * they span both sides, and across a jump they are unknown.
 */
export function derivatives<T>(base: RangeArithmetic<T>, size: number): JetArithmetic<T> {
  const { special } = base;
  const fixed = (value: T): Jet<T> => ({ value, slopes: [] });
  const jump = (value: T): Jet<T> => ({ value, slopes: new Array<T>(size).fill(base.unknown) });
  const varies = (a: Jet<T>): boolean => a.slopes.length > 0;

  /** Adds partial·∇a to `slopes`. */
  function chain(slopes: (T | undefined)[], partial: T | undefined, a: Jet<T>): (T | undefined)[] {
    if (partial === undefined) return slopes;
    const factor = isEmpty(base.range(partial)) ? base.unknown : partial;
    for (let j = 0; j < a.slopes.length; j++) {
      const slope = a.slopes[j];
      if (slope === undefined) continue;
      const term = base.binary('multiply', factor, slope);
      const earlier = slopes[j];
      slopes[j] = earlier === undefined ? term : base.sum([earlier, term]);
    }
    return slopes;
  }

  return {
    variable(value, index) {
      const slopes: T[] = [];
      slopes[index] = base.constant(1);
      return { value, slopes };
    },
    constant: (value) => fixed(base.constant(value)),
    between: (lower, upper) => fixed(base.between(lower, upper)),
    sum(terms, weights, constant) {
      const columns: ([T[], number[]] | undefined)[] = [];
      terms.forEach(({ slopes }, k) => {
        const weight = weights ? weights[k] : 1;
        for (let j = 0; weight !== 0 && j < slopes.length; j++) {
          const slope = slopes[j];
          if (slope === undefined) continue;
          const column = (columns[j] ??= [[], []]);
          column[0].push(slope);
          column[1].push(weight);
        }
      });
      const values = terms.map((term) => term.value);
      return {
        value: base.sum(values, weights, constant),
        slopes: columns.map((column) => column && base.sum(column[0], column[1])),
      };
    },
    unary(name, a) {
      const value = base.unary(name, a.value);
      return varies(a) ? { value, slopes: chain([], unaryPartial(base, name, a.value, value), a) } : fixed(value);
    },
    binary(name, a, b) {
      const value = base.binary(name, a.value, b.value);
      if (!varies(a) && !varies(b)) return fixed(value);
      const [byA, byB] = binaryPartials(base, name, [a.value, b.value, value], [varies(a), varies(b)]);
      return { value, slopes: chain(chain([], byA, a), byB, b) };
    },
    power(a, p) {
      const value = base.power(a.value, p);
      return varies(a) && p !== 0 ? { value, slopes: chain([], powerPartial(base, a.value, p), a) } : fixed(value);
    },
    conditional(condition, then, otherwise) {
      const value = base.conditional(condition.value, then.value, otherwise.value);
      const range = base.range(condition.value);
      const steady = condition.slopes.every((slope) => slope === undefined || base.range(slope).defined);
      if (steady && !holdsZero(range)) return { value, slopes: then.slopes };
      return isZero(range) && !varies(condition) ? { value, slopes: otherwise.slopes } : jump(value);
    },
    special:
      special &&
      ((name, a, b) => {
        const value = special(name, a.value, b.value);
        if (!varies(a) && !varies(b)) return fixed(value);
        const [byA, byB] = specialPartials(base, special, name, [a.value, b.value, value]);
        return { value, slopes: chain(chain([], byA, a), byB, b) };
      }),
    range: ({ value }) => base.range(value),
    unknown: jump(base.unknown),
  };
}
