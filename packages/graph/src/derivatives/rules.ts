import { isBinary, Op, power } from '../graph/operators.js';
import { logistic } from '../graph/stable.js';
import type { Tape } from './tape.js';

/** Above this, aᵖ has all its digits, and dividing it by a is as good as another power. */
const WELL_SCALED = 1e-150;

/**
 * The product in the chain rule: zero times anything is zero. A branch not taken, or a row of weight zero, then adds
 * nothing even where its own derivative is infinite or not defined.
 */
export function times(a: number, b: number): number {
  const product = a * b;
  return product === product || (a !== 0 && b !== 0) ? product : 0;
}

/** Whether the second derivative in one operand can be other than zero. `operand` is 0 or 1. */
export function curvesIn(op: Op, operand: number): boolean {
  if (op >= Op.Square) return operand === 0 && op < Op.Abs;
  return (op >= Op.Power && op <= Op.Atan2) || (op === Op.Divide && operand === 1);
}

/** Whether the mixed second derivative can be other than zero. */
export function curvesAcross(op: Op): boolean {
  return op >= Op.Multiply && op <= Op.Atan2;
}

/**
 * Writes the derivatives of slot k in the sources of its edges: the first to `partial`, by edge, and the second to
 * `second[3k]`, `[3k + 1]` (mixed) and `[3k + 2]`. At a kink they are those of one side: the right for `abs` and
 * `signPower`, and the first operand's for `min` and `max`.
 */
export function differentiateSlot(
  tape: Tape,
  k: number,
  values: Float64Array,
  partial: Float64Array,
  second: Float64Array,
): void {
  const { source, scale, shift } = tape;
  const op = tape.ops[k];
  const e = tape.start[k];
  const s = scale[e];
  const a = s * values[source[e]] + shift[e];
  const value = values[k];
  if (op === Op.If) {
    partial[e] = 0;
    partial[e + 1] = a === 0 ? 0 : scale[e + 1];
    partial[e + 2] = a === 0 ? scale[e + 2] : 0;
    return;
  }
  if (isBinary(op)) {
    differentiateBinary(tape, k, values, partial, second);
    return;
  }
  let d: number;
  let dd: number;
  if (op === Op.FixedPower) {
    const p = tape.constants[k];
    const divides = Math.abs(value) > WELL_SCALED && Math.abs(value) < Infinity;
    d = p * (divides ? value / a : power(a, p - 1));
    dd = (p - 1) * (divides ? d / a : p * power(a, p - 2));
  } else if (op === Op.Exp) d = dd = value;
  else if (op === Op.Sqrt) {
    d = 0.5 / value;
    dd = (-0.5 * d) / a;
  } else if (op === Op.Log || op === Op.Log10) {
    d = (op === Op.Log ? 1 : Math.LOG10E) / a;
    dd = -d / a;
  } else if (op === Op.Sin || op === Op.Cos) {
    d = op === Op.Sin ? Math.cos(a) : -Math.sin(a);
    dd = -value;
  } else {
    d = rareSlope(op, a, value);
    dd = rareCurvature(op, a, value, d);
  }
  partial[e] = s * d;
  second[3 * k] = s * s * dd;
}

function rareSlope(op: Op, a: number, value: number): number {
  switch (op) {
    case Op.Tan:
      return 1 + value * value;
    case Op.Asin:
      return 1 / Math.sqrt((1 - a) * (1 + a));
    case Op.Acos:
      return -1 / Math.sqrt((1 - a) * (1 + a));
    case Op.Atan:
      return 1 / (1 + a * a);
    case Op.Sinh:
      return Math.cosh(a);
    case Op.Cosh:
      return Math.sinh(a);
    case Op.Tanh:
      return 1 / Math.cosh(a) ** 2;
    case Op.Asinh:
      return 1 / Math.hypot(1, a);
    case Op.Acosh:
      return 1 / (Math.sqrt(a - 1) * Math.sqrt(a + 1));
    case Op.Atanh:
      return 1 / ((1 - a) * (1 + a));
    case Op.Logistic:
      // This is σ(1 − σ), without the subtraction that loses all digits where σ is near 1.
      return value * logistic(-a);
    case Op.XLogX:
      return Math.log(a) + 1;
    default:
      // abs
      return a < 0 ? -1 : 1;
  }
}

/** The second derivative, given the first as d. */
function rareCurvature(op: Op, a: number, value: number, d: number): number {
  switch (op) {
    case Op.Tan:
      return 2 * value * d;
    case Op.Asin:
    case Op.Acos:
      return a * d * d * d;
    case Op.Atan:
      return -2 * a * d * d;
    case Op.Sinh:
    case Op.Cosh:
      return value;
    case Op.Tanh:
      return -2 * value * d;
    case Op.Asinh:
    case Op.Acosh:
      return -a * d * d * d;
    case Op.Atanh:
      return 2 * a * d * d;
    case Op.Logistic:
      // 1 − 2σ = −tanh(a/2), which keeps its digits near 0.
      return -d * Math.tanh(a / 2);
    case Op.XLogX:
      return 1 / a;
    default:
      return 0;
  }
}

function differentiateBinary(
  { ops, start, source, scale, shift }: Tape,
  k: number,
  values: Float64Array,
  partial: Float64Array,
  second: Float64Array,
): void {
  const op = ops[k];
  const e = start[k];
  const s = scale[e];
  const t = scale[e + 1];
  const a = s * values[source[e]] + shift[e];
  const b = t * values[source[e + 1]] + shift[e + 1];
  const value = values[k];
  let da: number;
  let db: number;
  let daa = 0;
  let dab = 0;
  let dbb = 0;
  if (op === Op.Divide) {
    da = 1 / b;
    db = -value * da;
    dab = -da * da;
    dbb = -2 * db * da;
  } else if (op === Op.Power || op === Op.SignPower) {
    // The value is sign·baseᵇ, where base = sign·a.
    const sign = op === Op.SignPower && a < 0 ? -1 : 1;
    const base = op === Op.SignPower ? Math.abs(a) : a;
    // At a = 0 the powers of a outweigh its logarithm.
    const divides = Math.abs(value) > WELL_SCALED && Math.abs(value) < Infinity && a !== 0;
    const lower = divides ? value / a : power(base, b - 1);
    const log = Math.log(base);
    da = times(b, lower);
    db = times(value, log);
    daa = times(b * (b - 1), divides ? lower / a : sign * power(base, b - 2));
    dab = times(lower, 1 + times(b, log));
    dbb = times(db, log);
  } else if (op === Op.LogAddExp) {
    const gap = a === b ? 0 : a - b;
    da = logistic(gap);
    db = logistic(-gap);
    daa = dbb = da * db;
    dab = -daa;
  } else if (op === Op.Huber) {
    const inside = Math.abs(a) <= b;
    da = inside ? a : Math.sign(a) * b;
    db = inside ? 0 : Math.abs(a) - b;
    if (inside) daa = 1;
    else [dab, dbb] = [Math.sign(a), -1];
  } else if (op === Op.Atan2) {
    const squared = a * a + b * b;
    da = b / squared;
    db = -a / squared;
    daa = 2 * da * db;
    dab = db * db - da * da;
    dbb = -daa;
  } else if (op === Op.Remainder) {
    da = 1;
    db = -Math.round((a - value) / b);
  } else {
    // min or max
    da = value === a ? 1 : 0;
    db = 1 - da;
  }
  partial[e] = s * da;
  partial[e + 1] = t * db;
  second[3 * k] = s * s * daa;
  second[3 * k + 1] = s * t * dab;
  second[3 * k + 2] = t * t * dbb;
}
