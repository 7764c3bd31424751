import type { Arithmetic, BinaryFunction, UnaryFunction } from '@alm/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { convexity, derivatives, interval, intervals, type Interval } from '../src/index.js';

const RUNS = { seed: 5, numRuns: 400 };

// prettier-ignore
const UNARY: Record<UnaryFunction, (a: number) => number> = {
  square: (a) => a * a, sqrt: Math.sqrt, exp: Math.exp, log: Math.log, log10: Math.log10, sin: Math.sin, cos: Math.cos,
  tan: Math.tan, asin: Math.asin, acos: Math.acos, atan: Math.atan, sinh: Math.sinh, cosh: Math.cosh, tanh: Math.tanh,
  asinh: Math.asinh, acosh: Math.acosh, atanh: Math.atanh, abs: Math.abs, sign: Math.sign, floor: Math.floor,
  ceil: Math.ceil, trunc: Math.trunc, round: (a) => Math.sign(a) * Math.round(Math.abs(a)), not: (a) => +(a === 0),
};
// prettier-ignore
const BINARY: Record<BinaryFunction, (a: number, b: number) => number> = {
  multiply: (a, b) => a * b, divide: (a, b) => a / b, power: (a, b) => a ** b, atan2: (a, b) => Math.atan2(a + 0, b + 0), remainder: (a, b) => a % b,
  min: Math.min, max: Math.max, less: (a, b) => +(a < b), lessEqual: (a, b) => +(a <= b), equal: (a, b) => +(a === b),
  notEqual: (a, b) => +(a !== b), and: (a, b) => +(a !== 0 && b !== 0), or: (a, b) => +(a !== 0 || b !== 0),
};

const modest = fc.oneof(
  fc.integer({ min: -3, max: 3 }),
  fc.integer({ min: -7000, max: 7000 }).map((k) => k / 997),
);
const finite = fc.oneof(modest, fc.double({ noNaN: true, noDefaultInfinity: true }));
/** An interval, whose ends may be infinite, and a point in it. */
const pointed = fc.tuple(finite, finite, finite, fc.nat(7)).map(([a, b, c, kind]) => {
  const [lower, x, upper] = [a, b, c].sort((u, v) => u - v);
  return { x, box: kind === 0 ? interval(x) : interval(kind === 1 ? -Infinity : lower, kind === 2 ? Infinity : upper) };
});

function expectHolds({ lower, upper, defined }: Interval, value: number): void {
  if (Number.isNaN(value)) expect(defined).toBe(false);
  if (Number.isFinite(value)) expect(lower <= value && value <= upper).toBe(true);
}

/** x·2¹⁰⁷⁴, which is a whole number for every finite x. */
function exact(x: number): bigint {
  if (!Number.isFinite(x)) return BigInt(Math.sign(x)) << 9999n;
  const [bits] = new BigUint64Array(Float64Array.of(Math.abs(x)).buffer);
  const [exponent, fraction] = [bits >> 52n, bits & ((1n << 52n) - 1n)];
  return BigInt(Math.sign(x)) * (exponent ? (fraction | (1n << 52n)) << (exponent - 1n) : fraction);
}

describe('intervals', () => {
  it('round outwards, as whole-number arithmetic shows', () => {
    const one = exact(1);
    fc.assert(
      fc.property(finite, finite, (a, b) => {
        const [x, y] = [interval(a), interval(b)];
        const holds = (range: Interval, map: (end: bigint) => bigint, value: bigint): void =>
          expect(map(exact(range.lower)) <= value && value <= map(exact(range.upper))).toBe(true);
        holds(intervals.sum([x, y]), (end) => end, exact(a) + exact(b));
        holds(intervals.binary('multiply', x, y), (end) => end * one, exact(a) * exact(b));
        holds(intervals.power(x, 3), (end) => end * one * one, exact(a) ** 3n);
        if (b > 0) holds(intervals.binary('divide', x, y), (end) => end * exact(b), exact(a) * one);
        if (a >= 0) holds(intervals.unary('sqrt', x), (end) => end * end, exact(a) * one);
      }),
      { ...RUNS, numRuns: 3000 },
    );
  });

  it('keep exact results exact, and give library functions room', () => {
    expect(intervals.sum([interval(1.5)], [2], -3)).toEqual(interval(0));
    expect(intervals.unary('sqrt', interval(6.25))).toEqual(interval(2.5));
    expect(intervals.unary('exp', interval(0))).toEqual(interval(1));
    const e = intervals.unary('exp', interval(1));
    expect([e.lower < Math.E, e.upper > Math.E]).toEqual([true, true]);
  });

  it.each(Object.keys(UNARY) as UnaryFunction[])('hold %s', (name) => {
    fc.assert(
      fc.property(pointed, ({ x, box }) => expectHolds(intervals.unary(name, box), UNARY[name](x))),
      RUNS,
    );
  });

  it.each(Object.keys(BINARY) as BinaryFunction[])('hold %s', (name) => {
    fc.assert(
      fc.property(pointed, pointed, (a, b) =>
        expectHolds(intervals.binary(name, a.box, b.box), BINARY[name](a.x, b.x)),
      ),
      RUNS,
    );
  });

  it.each([-3, -2, -0.5, 1 / 3, 1.5, 4, 5, 101])('hold the power %d', (p) => {
    fc.assert(
      fc.property(pointed, ({ x, box }) => {
        // `**` may itself be off by a unit in the last place where the interval is exact.
        const { lower, upper, defined } = intervals.power(box, p);
        const slack = Number.isFinite(x ** p) ? 4e-16 * Math.abs(x ** p) + 1e-307 : 0;
        expectHolds({ lower: lower - slack, upper: upper + slack, defined }, x ** p);
      }),
      RUNS,
    );
  });

  it('see the jump of atan2 only from below the negative axis', () => {
    const angle = (y: Interval) => intervals.binary('atan2', y, interval(-1));
    expect(angle(interval(0, 1)).lower).toBeCloseTo(0.75 * Math.PI, 12);
    expect(angle(interval(-1, 0))).toMatchObject({ lower: expect.closeTo(-Math.PI), upper: expect.closeTo(Math.PI) });
  });

  it('know domains and poles', () => {
    expect(intervals.unary('sqrt', interval(-1, 4))).toEqual({ lower: 0, upper: 2, defined: false });
    expect(intervals.unary('log', interval(-2, -1)).lower).toBe(Infinity);
    expect(intervals.unary('log', interval(0, 1))).toEqual({ lower: -Infinity, upper: 0, defined: false });
    expect(intervals.binary('divide', interval(1), interval(0, 2))).toEqual({
      lower: 0.5,
      upper: Infinity,
      defined: false,
    });
    expect(intervals.unary('tan', interval(1, 2)).upper).toBe(Infinity);
  });
});

describe('derivatives', () => {
  const jets = derivatives(intervals, 1);
  type Formula = <T>(m: Arithmetic<T>, t: T) => T;
  const formulas: [string, Formula][] = [
    ...(Object.keys(UNARY) as UnaryFunction[]).map((name): [string, Formula] => [name, (m, t) => m.unary(name, t)]),
    ...(Object.keys(BINARY) as BinaryFunction[]).map((name): [string, Formula] => [
      name,
      (m, t) => m.binary(name, t, m.sum([t], [-0.5], 1)),
    ]),
    ['a fixed power', (m, t) => m.power(t, 1 / 3)],
    ['a conditional', (m, t) => m.conditional(m.binary('lessEqual', t, m.constant(1)), t, m.unary('exp', t))],
  ];

  it.each(formulas)('hold the difference quotients of %s', (_, formula) => {
    fc.assert(
      fc.property(modest, fc.constantFrom(1e-3, 0.1, 1), (a, width) => {
        const { value, slopes } = formula(jets, jets.variable(interval(a, a + width), 0));
        if (!value.defined) return;
        const rise = intervals.sum(
          [a + width, a].map((t) => formula(intervals, interval(t))),
          [1, -1],
        );
        const quotient = intervals.binary('divide', rise, intervals.sum([interval(a + width)], [1], -a));
        const { lower, upper } = slopes[0] ?? interval(0);
        expect(lower <= quotient.upper && quotient.lower <= upper).toBe(true);
      }),
      { ...RUNS, numRuns: 200 },
    );
  });

  it('give second derivatives when nested, and none at a kink', () => {
    const twice = derivatives(jets, 1);
    const on = (box: Interval) => twice.variable(jets.variable(box, 0), 0);
    expect(twice.power(on(interval(1, 2)), 3).slopes[0]?.slopes[0]).toEqual(interval(6, 12));
    expect(twice.unary('abs', on(interval(-1, 1))).slopes[0]?.slopes[0]?.defined).toBe(false);
  });
});

describe('convexity', () => {
  const m = convexity;
  const [x, y, positive] = [interval(-Infinity, Infinity), interval(-1, 1), interval(1, 9)].map(m.variable);

  it('follows the rules of composition', () => {
    const norm = m.unary('sqrt', m.sum([m.unary('square', x), m.unary('square', y)], [1, 2], 1));
    for (const shape of [
      norm,
      m.unary('exp', norm),
      m.power(positive, -1),
      m.power(positive, 3),
      m.binary('power', positive, m.between(1.3, 1.4)),
      m.sum([norm, m.binary('multiply', m.constant(0), m.unary('sqrt', y))]),
      m.binary('max', x, norm),
    ]) {
      expect(shape).toMatchObject({ convex: true, concave: false });
    }
    expect(m.unary('log', m.unary('sqrt', positive))).toMatchObject({ convex: false, concave: true });
  });

  it('claims nothing for functions that are neither', () => {
    const well = m.unary('square', m.sum([m.unary('square', x)], [1], -1));
    for (const shape of [
      well,
      m.binary('multiply', x, y),
      m.power(x, 3),
      m.power(y, -2),
      m.binary('power', positive, m.between(0.9, 1.1)),
      m.unary('sqrt', m.unary('abs', x)),
    ]) {
      expect(shape).toMatchObject({ convex: false, concave: false });
    }
  });
});
