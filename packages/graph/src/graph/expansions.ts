import type { Arithmetic } from '@alm/core';
import { Op } from './operators.js';

/** A formula in one or two operands. */
type Expansion = <T>(m: Arithmetic<T>, a: T, b: T) => T;

/** The operators that an `Arithmetic` has no name for, as formulas in those that it has. */
export const expansions: Readonly<Partial<Record<Op, Expansion>>> = {
  [Op.Logistic]: special('logistic', logistic),
  [Op.LogAddExp]: special('logAddExp', logAddExp),
  [Op.Huber]: special('huber', huber),
  [Op.XLogX]: special('xlogx', xlogx),
  [Op.SignPower]: signPower,
  [Op.RoundToPlaces]: (m, a, places) => toPlaces(m, 'round', a, m.unary('trunc', places)),
  [Op.TruncToPlaces]: (m, a, places) => toPlaces(m, 'trunc', a, m.unary('trunc', places)),
  [Op.RoundToDigits]: toDigits,
};

type SpecialFunction = 'logistic' | 'logAddExp' | 'huber' | 'xlogx';

/** The arithmetics of `@alm/interval` know these functions, and give tighter ranges and slopes than any formula does. */
function special(name: SpecialFunction, formula: Expansion): Expansion {
  return <T>(m: Arithmetic<T> & { special?(name: SpecialFunction, a: T, b: T): T }, a: T, b: T) =>
    m.special ? m.special(name, a, b) : formula(m, a, b);
}

function logistic<T>(m: Arithmetic<T>, a: T): T {
  return m.binary('divide', m.constant(1), m.sum([m.unary('exp', m.sum([a], [-1]))], [1], 1));
}

/** max(a, b) + log(1 + exp(−|a − b|)), which cannot overflow. */
function logAddExp<T>(m: Arithmetic<T>, a: T, b: T): T {
  const rest = m.unary('exp', m.sum([m.unary('abs', m.sum([a, b], [1, -1]))], [-1]));
  return m.sum([m.binary('max', a, b), m.unary('log', m.sum([rest], [1], 1))]);
}

/** min(|a|, δ)²/2 + δ·max(|a| − δ, 0), both terms of which rise with |a|. */
function huber<T>(m: Arithmetic<T>, a: T, delta: T): T {
  const size = m.unary('abs', a);
  const beyond = m.binary('max', m.sum([size, delta], [1, -1]), m.constant(0));
  const value = m.sum([m.unary('square', m.binary('min', size, delta)), m.binary('multiply', delta, beyond)], [0.5, 1]);
  return m.conditional(m.binary('less', delta, m.constant(0)), m.constant(NaN), value);
}

function xlogx<T>(m: Arithmetic<T>, a: T): T {
  return m.conditional(a, m.binary('multiply', a, m.unary('log', a)), m.constant(0));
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
