/** With more degrees of freedom than this, a series about the normal distribution is right to ten digits or more. */
const MANY = 1000;
/** Newton's method needs about five steps at 95%, and about one more for each halving of what lies outside. */
const MOST_STEPS = 200;

/** The t for which Student's distribution has the probability `level` between −t and t. `freedom` is whole or infinite. */
export function studentQuantile(level: number, freedom: number): number {
  if (freedom > MANY) {
    // Fisher's expansion in 1/ν.
    const z = rootOf(level, normalWithin);
    const s = z * z;
    const terms = [(s + 1) / 4, ((5 * s + 16) * s + 3) / 96, (((3 * s + 19) * s + 17) * s - 15) / 384];
    return z * (1 + terms.reduceRight((sum, term) => (sum + term) / freedom, 0));
  }
  return Math.sqrt(freedom) * Math.tan(rootOf(level, (angle) => studentWithin(angle, freedom)));
}

/** Where a rising, concave function that is 0 at 0 reaches `level`. Newton's steps then approach from below. */
function rootOf(level: number, within: (at: number) => [value: number, slope: number]): number {
  let at = 0;
  for (let k = 0; k < MOST_STEPS; k++) {
    const [value, slope] = within(at);
    if (!(level - value > Number.EPSILON * level)) break;
    at += (level - value) / slope;
  }
  return at;
}

/** With t = √ν·tan θ, the density is proportional to cos^(ν−1) θ, whose integral follows by parts from lower powers. */
function studentWithin(angle: number, freedom: number): [number, number] {
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  const odd = (freedom - 1) % 2;
  let part = odd ? sin : angle;
  let whole = odd ? 1 : Math.PI / 2;
  let power = odd ? cos : 1;
  for (let m = odd + 2; m < freedom; m += 2) {
    part = (power * cos * sin + (m - 1) * part) / m;
    whole *= (m - 1) / m;
    power *= cos * cos;
  }
  return [part / whole, power / whole];
}

/** P(|Z| < z) = 2φ(z)·(z + z³/3 + z⁵/(3·5) + …). */
function normalWithin(z: number): [number, number] {
  const slope = Math.sqrt(2 / Math.PI) * Math.exp((-z * z) / 2);
  let sum = 0;
  for (let k = 3, term = z; sum + term > sum; term *= (z * z) / k, k += 2) sum += term;
  return [slope * sum, slope];
}
