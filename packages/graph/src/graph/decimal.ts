// Rounding to decimal places. Multiplying by a power of ten would itself round, as in 0.29·100 = 28.999…, so the work is
// done on whole numbers. The count of places or digits loses its fraction.

/** Doubles lie between 10⁻³²⁴ and 10³⁰⁹, so a place further from the point than this gives the same result. */
const FURTHEST_PLACE = 330;
/** This many significant digits tell any two doubles apart. */
const ALL_DIGITS = 17;

/** Whether a whole part is to be raised by one, given the fraction `rest / unit` that follows it. */
type Carry = (whole: bigint, rest: bigint, unit: bigint) => boolean;

const halfToEven: Carry = (whole, rest, unit) => 2n * rest > unit || (2n * rest === unit && whole % 2n === 1n);

/** The nearest multiple of 10^−places. An exact half goes to the even digit. */
export function roundToPlaces(a: number, places: number): number {
  return toPlaces(a, places, halfToEven);
}

/** Drops the later places. The double nearest to a multiple of 10^−places counts as that multiple, and is kept. */
export function truncToPlaces(a: number, places: number): number {
  return roundToPlaces(a, places) === a ? a : toPlaces(a, places, () => false);
}

/** Rounds to so many significant digits, but to one at least. */
export function roundToDigits(a: number, digits: number): number {
  if (!Number.isFinite(a)) return a;
  const exponent = Number(a.toExponential(ALL_DIGITS - 1).split('e')[1]);
  return roundToPlaces(a, Math.max(Math.trunc(digits), 1) - 1 - exponent);
}

function toPlaces(a: number, places: number, carries: Carry): number {
  if (!Number.isFinite(a)) return a;
  const shift = Math.max(-FURTHEST_PLACE, Math.min(Math.trunc(places), FURTHEST_PLACE));
  // Doubling is exact, so |a| = significand / 2^doublings, and |a|·10^shift = numerator / unit.
  let significand = Math.abs(a);
  let doublings = 0;
  for (; !Number.isInteger(significand); doublings++) significand *= 2;
  const numerator = BigInt(significand) * 10n ** BigInt(Math.max(shift, 0));
  const unit = (10n ** BigInt(Math.max(-shift, 0))) << BigInt(doublings);
  const whole = numerator / unit;
  return Math.sign(a) * Number(`${carries(whole, numerator % unit, unit) ? whole + 1n : whole}e${-shift}`);
}
