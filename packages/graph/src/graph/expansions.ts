import type { Arithmetic } from '@alm/core';
import { Op } from './operators.js';

/** A formula in one or two operands. */
type Expansion = <T>(m: Arithmetic<T>, a: T, b: T) => T;

/** The operators that an `Arithmetic` has no name for, as formulas in those that it has. */
export const expansions: Readonly<Partial<Record<Op, Expansion>>> = {
  [Op.Logistic]: logistic,
  [Op.LogAddExp]: logAddExp,
  [Op.Huber]: huber,
  [Op.XLogX]: xlogx,
  [Op.SignPower]: signPower,
  [Op.RoundToPlaces]: (m, a, places) => toPlaces(m, 'round', a, m.unary('trunc', places)),
  [Op.TruncToPlaces]: (m, a, places) => toPlaces(m, 'trunc', a, m.unary('trunc', places)),
  [Op.RoundToDigits]: toDigits,
};

function logistic<T>(m: Arithmetic<T>, a: T): T {
  return m.binary('divide', m.constant(1), m.sum([m.unary('exp', m.sum([a], [-1]))], [1], 1));
}

/** Within this size an exponential neither overflows nor vanishes. */
const SAFE_EXPONENT = 700;
/** Below this, a·log a is nearer to 0 than the next number. */
const TINY = 1e-300;
const TINY_XLOGX = 1e-297;

/** The plain formula has each operand once, so its range is exact, and it shows the convexity. */
function logAddExp<T>(m: Arithmetic<T>, a: T, b: T): T {
  const larger = m.binary('max', a, b);
  const plain = m.unary('log', m.sum([m.unary('exp', a), m.unary('exp', b)]));
  const rest = m.unary('exp', m.sum([m.unary('abs', m.sum([a, b], [1, -1]))], [-1]));
  const shifted = m.sum([larger, m.unary('log', m.sum([rest], [1], 1))]);
  return m.conditional(m.binary('less', m.unary('abs', larger), m.constant(SAFE_EXPONENT)), plain, shifted);
}

/** min(|a|, δ)²/2 + δ·max(|a| − δ, 0), both terms of which rise with |a|. */
function huber<T>(m: Arithmetic<T>, a: T, delta: T): T {
  const size = m.unary('abs', a);
  const beyond = m.binary('max', m.sum([size, delta], [1, -1]), m.constant(0));
  const value = m.sum([m.unary('square', m.binary('min', size, delta)), m.binary('multiply', delta, beyond)], [0.5, 1]);
  return m.conditional(m.binary('less', delta, m.constant(0)), m.constant(NaN), value);
}

/** The logarithm is kept from 0, where it has no value, and the range from below −1/e. */
function xlogx<T>(m: Arithmetic<T>, a: T): T {
  const product = m.binary('multiply', a, m.unary('log', m.binary('max', a, m.constant(TINY))));
  const least = m.sum([m.unary('exp', m.constant(-1))], [-1]);
  const value = m.sum([m.binary('max', product, least), m.between(-TINY_XLOGX, TINY_XLOGX)]);
  return m.conditional(m.binary('less', a, m.constant(0)), m.constant(NaN), value);
}

/** Each branch sees only its own side of 0, which keeps a range across 0 tight. */
function signPower<T>(m: Arithmetic<T>, a: T, b: T): T {
  const zero = m.constant(0);
  const side = (sign: number): T => m.sum([m.binary('power', m.binary('max', m.sum([a], [sign]), zero), b)], [sign]);
  return m.conditional(m.binary('less', a, zero), side(-1), side(1));
}

/**
 * A double stands for the decimal nearest to it, and so does the result. Both are widened by that much, which also
 * covers either way of rounding a half.
 */
function toPlaces<T>(m: Arithmetic<T>, rounding: 'round' | 'trunc', a: T, places: T): T {
  const widen = (t: T): T => m.binary('multiply', t, m.between(1 - Number.EPSILON, 1 + Number.EPSILON));
  const scale = m.binary('power', m.constant(10), places);
  return widen(m.binary('divide', m.unary(rounding, m.binary('multiply', widen(a), scale)), scale));
}

function toDigits<T>(m: Arithmetic<T>, a: T, digits: T): T {
  const exponent = m.unary('floor', m.unary('log10', m.unary('abs', a)));
  const places = m.sum([m.binary('max', m.unary('trunc', digits), m.constant(1)), exponent], [1, -1], -1);
  return m.conditional(a, toPlaces(m, 'round', a, places), m.constant(0));
}
