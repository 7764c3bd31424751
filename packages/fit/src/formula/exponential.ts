// The exponential of a column. Most curves have one, and a call of Math.exp costs as much as a dozen other operations.
// With x = (256m + j)·log(2)/256 + r, it is eˣ = 2ᵐ·2^(j/256)·eʳ, where r is so small that four terms give all its digits.

const PARTS = 256;
/** log(2)/256 in two parts. The first ends in so many zeros that its multiples are exact. */
const STEP_HIGH = 0.6931471803691238 / PARTS;
const STEP_LOW = 1.9082149292705877e-10 / PARTS;
/** Within this, eˣ is neither infinite nor subnormal, and m is below the next in size. */
const REACH = 700;
const MOST_DOUBLINGS = 1020;
/** Adding and subtracting this rounds to a whole number. */
const ROUNDER = 1.5 * 2 ** 52;

const FRACTIONS = /* @__PURE__ */ new Float64Array(PARTS).map((_, j) => 2 ** (j / PARTS));
const POWERS = /* @__PURE__ */ new Float64Array(2 * MOST_DOUBLINGS).map((_, m) => 2 ** (m - MOST_DOUBLINGS));

/** out = eᵃ, right to about a unit in the last place. */
export function exponential(out: Float64Array, a: Float64Array, n: number): void {
  const [fractions, powers, high, low, rounder] = [FRACTIONS, POWERS, STEP_HIGH, STEP_LOW, ROUNDER];
  const perUnit = PARTS / Math.LN2;
  for (let i = 0; i < n; i++) {
    const x = a[i];
    if (Math.abs(x) < REACH) {
      const steps = x * perUnit + rounder - rounder;
      const r = x - steps * high - steps * low;
      const k = steps | 0;
      const fraction = fractions[k & 255];
      out[i] =
        (fraction + fraction * (r + r * r * (1 / 2 + r * (1 / 6 + r * (1 / 24))))) * powers[(k >> 8) + MOST_DOUBLINGS];
    } else out[i] = Math.exp(x);
  }
}
