// Quick tests that floating point has lost nothing. A wrong "no" only costs a record among the graph's folds.
import { isStep, Op } from './operators.js';

/** It has at most 24 significant bits, so the product of two such numbers is a double. */
const isShort = (a: number): boolean => Math.fround(a) === a && Number.isFinite(a);

export const isExactProduct = (a: number, b: number): boolean =>
  a === 1 || a === -1 || b === 1 || b === 0 || (isShort(a) && isShort(b));

/** Taking the larger term from the sum never rounds. */
export const isExactSum = (a: number, b: number): boolean => a === 0 || (a + b - a === b && a + b - b === a);

/** Only powers of two do. Any other would change values: 49·(1/49) is less than 1. */
export function hasExactReciprocal(value: number): boolean {
  const exponent = Math.round(Math.log2(Math.abs(value)));
  return Math.abs(exponent) < 1000 && 2 ** exponent === Math.abs(value);
}

/** Whether `value` is sure to be the operator's value on real numbers. */
export function isExact(op: Op, a: number, b: number, value: number): boolean {
  if (!Number.isFinite(value)) return false;
  if (op === Op.Multiply || op === Op.Square) return isExactProduct(a, b) || isExactProduct(b, a);
  if (op === Op.Divide) return isShort(value) && isShort(b) && value * b === a;
  if (op === Op.Sqrt) return isShort(value) && value * value === a;
  if (op === Op.Power) return (b === 2 && isShort(a)) || b === 1;
  if (op >= Op.RoundToPlaces && op <= Op.RoundToDigits) return false;
  return isStep(op) || op === Op.Abs || op === Op.Min || op === Op.Max;
}

// prettier-ignore
const TOTAL: readonly Op[] = [
  Op.Sum, Op.If, Op.Multiply, Op.LogAddExp, Op.Atan2, Op.Min, Op.Max, Op.Square, Op.Exp, Op.Sin, Op.Cos, Op.Atan, Op.Sinh,
  Op.Cosh, Op.Tanh, Op.Asinh, Op.Logistic, Op.Abs,
];

/** Whether an operator is sure to have a value for all real operands. `exponent` is that of a fixed power. */
export const isTotal = (op: Op, exponent: number): boolean =>
  op === Op.FixedPower ? Number.isInteger(exponent) && exponent > 0 : isStep(op) || TOTAL.includes(op);
