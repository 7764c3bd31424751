import type { BinaryFunction, UnaryFunction } from '@alm/core';
import { roundToDigits, roundToPlaces, truncToPlaces } from './decimal.js';
import { huber, logAddExp, logistic, xlogx } from './stable.js';

/** What a node computes. The order matters: leaves, lists, binary functions, then unary ones. */
export enum Op {
  Constant,
  Variable,
  Parameter,

  /** constant + Σ weightₖ·termₖ */
  Sum,
  /** The terms are a condition, the value where it is not zero, and the value where it is. */
  If,

  Multiply,
  Divide,
  Power,
  /** |a|ᵇ, negated where a < 0. */
  SignPower,
  /** log(eᵃ + eᵇ) */
  LogAddExp,
  /** Huber's function of a, which turns from a parabola to a line at ±b. */
  Huber,
  Atan2,
  Remainder,
  Min,
  Max,
  RoundToPlaces,
  TruncToPlaces,
  RoundToDigits,
  Less,
  LessEqual,
  Equal,
  NotEqual,
  And,
  Or,

  Square,
  /** A power whose exponent is the node's constant, which is none of 0, 1, 2 and ½. */
  FixedPower,
  Sqrt,
  Exp,
  Log,
  Log10,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Sinh,
  Cosh,
  Tanh,
  Asinh,
  Acosh,
  Atanh,
  /** 1/(1 + e⁻ᵃ) */
  Logistic,
  /** a·log a */
  XLogX,
  Abs,
  Sign,
  Floor,
  Ceil,
  Trunc,
  Round,
  Not,
}

/** The functions of one argument, by name. `round` takes halves away from zero. */
export const unaryOperators = {
  square: Op.Square,
  sqrt: Op.Sqrt,
  exp: Op.Exp,
  log: Op.Log,
  log10: Op.Log10,
  sin: Op.Sin,
  cos: Op.Cos,
  tan: Op.Tan,
  asin: Op.Asin,
  acos: Op.Acos,
  atan: Op.Atan,
  sinh: Op.Sinh,
  cosh: Op.Cosh,
  tanh: Op.Tanh,
  asinh: Op.Asinh,
  acosh: Op.Acosh,
  atanh: Op.Atanh,
  logistic: Op.Logistic,
  xlogx: Op.XLogX,
  abs: Op.Abs,
  sign: Op.Sign,
  floor: Op.Floor,
  ceil: Op.Ceil,
  trunc: Op.Trunc,
  round: Op.Round,
  not: Op.Not,
} as const satisfies Record<UnaryFunction | 'logistic' | 'xlogx', Op>;

/** The functions of two arguments, by name. Comparisons and logic give 1 or 0; `remainder` has the dividend's sign. */
export const binaryOperators = {
  multiply: Op.Multiply,
  divide: Op.Divide,
  power: Op.Power,
  signPower: Op.SignPower,
  logAddExp: Op.LogAddExp,
  huber: Op.Huber,
  atan2: Op.Atan2,
  remainder: Op.Remainder,
  min: Op.Min,
  max: Op.Max,
  roundToPlaces: Op.RoundToPlaces,
  truncToPlaces: Op.TruncToPlaces,
  roundToDigits: Op.RoundToDigits,
  less: Op.Less,
  lessEqual: Op.LessEqual,
  equal: Op.Equal,
  notEqual: Op.NotEqual,
  and: Op.And,
  or: Op.Or,
} as const satisfies Record<BinaryFunction, Op> & Record<string, Op>;

export type UnaryOperator = keyof typeof unaryOperators;
export type BinaryOperator = keyof typeof binaryOperators;

export const isLeaf = (op: Op): boolean => op <= Op.Parameter;
export const isList = (op: Op): boolean => op === Op.Sum || op === Op.If;
export const isBinary = (op: Op): boolean => op >= Op.Multiply && op <= Op.Or;
export const isUnary = (op: Op): boolean => op >= Op.Square;
/** Piecewise constant: the derivative is zero wherever there is one. */
export const isStep = (op: Op): boolean => (op >= Op.RoundToPlaces && op <= Op.Or) || op >= Op.Sign;
/** The steps that are not logic. */
export const isRounding = (op: Op): boolean =>
  (op >= Op.RoundToPlaces && op <= Op.RoundToDigits) || (op >= Op.Sign && op <= Op.Round);

/** aᵖ. Small whole exponents are multiplied out, which is many times quicker than `**`. */
export function power(a: number, p: number): number {
  if (p !== (p | 0) || p > 16 || p < -16) return a === 1 ? 1 : a ** p;
  let result = 1;
  for (let k = p < 0 ? -p : p, base = a; k > 0; k >>= 1, base *= base) if (k & 1) result *= base;
  return p < 0 ? 1 / result : result;
}

/** The value of a unary or binary operator. For a fixed power, b is the exponent. NaN in gives NaN out. */
export function operate(op: Op, a: number, b: number): number {
  if (a !== a || b !== b) return operateOnNaN(op, a);
  switch (op) {
    case Op.Multiply:
      return a * b;
    case Op.Divide:
      return a / b;
    case Op.Power:
    case Op.FixedPower:
      return power(a, b);
    case Op.SignPower:
      return a < 0 ? -power(-a, b) : power(Math.abs(a), b);
    case Op.LogAddExp:
      return logAddExp(a, b);
    case Op.Huber:
      return huber(a, b);
    case Op.Atan2:
      // Adding 0 turns −0 into 0, so that the angle on the negative axis is always π.
      return Math.atan2(a + 0, b + 0);
    case Op.Remainder:
      return a % b;
    case Op.Min:
      return a <= b ? a : b;
    case Op.Max:
      return a >= b ? a : b;
    case Op.RoundToPlaces:
      return roundToPlaces(a, b);
    case Op.TruncToPlaces:
      return truncToPlaces(a, b);
    case Op.RoundToDigits:
      return roundToDigits(a, b);
    case Op.Less:
      return +(a < b);
    case Op.LessEqual:
      return +(a <= b);
    case Op.Equal:
      return +(a === b);
    case Op.NotEqual:
      return +(a !== b);
    case Op.And:
      return +(a !== 0 && b !== 0);
    case Op.Or:
      return +(a !== 0 || b !== 0);
    case Op.Square:
      return a * a;
    case Op.Sqrt:
      return Math.sqrt(a);
    case Op.Exp:
      return Math.exp(a);
    case Op.Log:
      return Math.log(a);
    case Op.Log10:
      return Math.log10(a);
    case Op.Sin:
      return Math.sin(a);
    case Op.Cos:
      return Math.cos(a);
    case Op.Tan:
      return Math.tan(a);
    case Op.Asin:
      return Math.asin(a);
    case Op.Acos:
      return Math.acos(a);
    case Op.Atan:
      return Math.atan(a);
    case Op.Sinh:
      return Math.sinh(a);
    case Op.Cosh:
      return Math.cosh(a);
    case Op.Tanh:
      return Math.tanh(a);
    case Op.Asinh:
      return Math.asinh(a);
    case Op.Acosh:
      return Math.acosh(a);
    case Op.Atanh:
      return Math.atanh(a);
    case Op.Logistic:
      return logistic(a);
    case Op.XLogX:
      return xlogx(a);
    case Op.Abs:
      return Math.abs(a);
    case Op.Sign:
      return Math.sign(a);
    case Op.Floor:
      return Math.floor(a);
    case Op.Ceil:
      return Math.ceil(a);
    case Op.Trunc:
      return Math.trunc(a);
    case Op.Round:
      return a < 0 ? -Math.round(-a) : Math.round(a);
    case Op.Not:
      return +(a === 0);
    default:
      return NaN;
  }
}

/** `and` and `or` ignore their second argument once the first decides, so that it can guard the second. */
function operateOnNaN(op: Op, a: number): number {
  if (op === Op.And && a === 0) return 0;
  return op === Op.Or && a === a && a !== 0 ? 1 : NaN;
}
