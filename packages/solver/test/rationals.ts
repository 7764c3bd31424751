// Arithmetic on fractions of whole numbers, which is exact, and the elementary functions by their series.

/** A numerator and a positive denominator. */
export type Rational = readonly [bigint, bigint];

/** Thrown for an argument outside a function's domain. */
export class Undefined extends Error {}

function need(condition: boolean): void {
  if (!condition) throw new Undefined();
}

/** The exact value of a finite double. */
export function rational(x: number): Rational {
  let denominator = 1n;
  for (; !Number.isInteger(x); x *= 2) denominator *= 2n;
  return [BigInt(x), denominator];
}

export const [ZERO, HALF, ONE, TWO] = [0, 0.5, 1, 2].map(rational);

export const add = (...terms: Rational[]): Rational =>
  terms.reduce(([a, b], [c, d]) => (b === d ? [a + c, b] : [a * d + c * b, b * d]));
export const times = (...factors: Rational[]): Rational => factors.reduce(([a, b], [c, d]) => [a * c, b * d]);
export const negate = ([a, b]: Rational): Rational => [-a, b];
export const minus = (a: Rational, b: Rational): Rational => add(a, negate(b));
export const sign = ([a]: Rational): number => (a > 0n ? 1 : a < 0n ? -1 : 0);
export const compare = (a: Rational, b: Rational): number => sign(minus(a, b));
export const abs = (a: Rational): Rational => (sign(a) < 0 ? negate(a) : a);
export const min = (...all: Rational[]): Rational => all.reduce((a, b) => (compare(a, b) <= 0 ? a : b));
export const max = (...all: Rational[]): Rational => negate(min(...all.map(negate)));
export const floor = ([a, b]: Rational): Rational => [a / b - (a % b < 0n ? 1n : 0n), 1n];

export function over(a: Rational, [c, d]: Rational): Rational {
  need(c !== 0n);
  return times(a, c < 0n ? [-d, -c] : [d, c]);
}

/** The series are summed in whole multiples of 2^−BITS, and their errors stay far below `SERIES_ERROR`. */
const BITS = 400n;
const UNIT = 1n << BITS;
export const SERIES_ERROR: Rational = [1n, 1n << 200n];

const scaled = ([a, b]: Rational): bigint => (a << BITS) / b;

/** Σ tₖ/divisor(k), where t₀ = first and tₖ = tₖ₋₁·ratio/step(k). */
function series(first: Rational, ratio: Rational, step: (k: bigint) => bigint, divisor = (_: bigint) => 1n): Rational {
  const factor = scaled(ratio);
  let sum = 0n;
  for (let k = 0n, term = scaled(first); term !== 0n; term = (term * factor) / UNIT / step(++k))
    sum += term / divisor(k);
  return [sum, UNIT];
}

/** z + s·z³/3 + z⁵/5 + …, which is atanh for s = 1 and atan for s = −1. */
const oddSeries = (z: Rational, s: number): Rational =>
  series(
    z,
    times(z, z, rational(s)),
    () => 1n,
    (k) => 2n * k + 1n,
  );

export function sqrt([a, b]: Rational): Rational {
  need(a >= 0n);
  const square = (a * b) << (2n * BITS);
  let root = 1n << BigInt(2 * square.toString(16).length);
  while (root * root > square) root = (root + square / root) >> 1n;
  return [root, b << BITS];
}

export const exp = (a: Rational): Rational => (sign(a) < 0 ? over(ONE, exp(negate(a))) : series(ONE, a, (k) => k));
export const sin = (a: Rational): Rational => series(a, negate(times(a, a)), (k) => 2n * k * (2n * k + 1n));
export const cos = (a: Rational): Rational => series(ONE, negate(times(a, a)), (k) => 2n * k * (2n * k - 1n));

const logNearOne = (a: Rational): Rational => times(TWO, oddSeries(over(minus(a, ONE), add(a, ONE)), 1));
const LOG_2 = logNearOne(TWO);

export function log([a, b]: Rational): Rational {
  need(a > 0n);
  const doublings = BigInt(a.toString(2).length - b.toString(2).length);
  const rest: Rational = doublings < 0n ? [a << -doublings, b] : [a, b << doublings];
  return add(logNearOne(rest), times([doublings, 1n], LOG_2));
}

/** The angle is halved twice before the series is summed. */
export function atan(a: Rational): Rational {
  const half = (t: Rational): Rational => [scaled(over(t, add(ONE, sqrt(add(ONE, times(t, t)))))), UNIT];
  return times(rational(4), oddSeries(half(half(a)), -1));
}

export const PI = times(rational(4), atan(ONE));

export function atan2(y: Rational, x: Rational): Rational {
  if (sign(x) === 0) return times(PI, rational(sign(y) / 2));
  return add(atan(over(y, x)), times(PI, rational(sign(x) > 0 ? 0 : sign(y) || 1)));
}

export function power(a: Rational, b: Rational): Rational {
  if (compare(floor(b), b) === 0) {
    const [whole] = floor(abs(b));
    const result: Rational = [a[0] ** whole, a[1] ** whole];
    return sign(b) < 0 ? over(ONE, result) : result;
  }
  return sign(a) === 0 && sign(b) > 0 ? ZERO : exp(times(b, log(a)));
}
