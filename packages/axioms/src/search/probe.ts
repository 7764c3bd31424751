import { largest, seededRandom, type BoundPhi } from '@alm/core';
import { along, scaled, type Vector } from '../vectors.js';
import { uniform } from './random.js';
import type { Space } from './space.js';

export type Point = readonly [y: Vector, lambda: Vector, c: number];

/** Σ weight·Φ(point). Every axiom is a statement on the sign, or on the limit, of such sums. */
export type Sum = readonly (readonly [weight: number, point: Point])[];

/** Φ(a) − Φ(b). */
export const difference = (a: Point, b: Point): Sum => [
  [1, a],
  [-1, b],
];

/** Arguments are shaken by this share of their size, some hundreds of roundings. */
const SHAKE = 1e-13;
const SHAKES = 6;
/** A sign that has stood those is put to this many, since among thousands of noisy values a few pass by chance. */
const CONFIRMING_SHAKES = 24;
/** The error of a value is taken as this many times the most that shaking moves it… */
const MARGIN = 4;
/** …plus this share of the value. */
const OF_VALUE = 1e-12;
/** A Φ as it is usually written forms λ + c·y, which rounds y to this share of λ/c, a few roundings… */
const OF_SHIFT = 1e-15;
/** …and then subtracts terms of the size (1 + ‖λ‖)²/c, of which this share may remain. */
const OF_TERMS = 1e-14;
/** An infinite value may be an overflow, so it is trusted only to be beyond this. */
export const HUGE = 1e250;

/**
 * How much cancellation is allowed for: `none`; the `usual` kind, of λ + c·y and of the terms; or that of `any` sum
 * of y or c with 1, or with λ, which also covers a Φ that has ln c in place of c.
 */
type Allowance = 'none' | 'usual' | 'any';

/** Evaluates Φ, and says how far rounding may have moved the result. It calls nothing but `value`. */
export class Probe {
  constructor(
    private readonly phi: Pick<BoundPhi, 'value'>,
    readonly space: Space,
  ) {}

  value([y, lambda, c]: Point): number {
    return this.phi.value(y, lambda, c);
  }

  /** The sum as computed. */
  total(sum: Sum): number {
    return sum.reduce((total, [weight, point]) => total + weight * this.value(point), 0);
  }

  /** An interval that holds the sum, rounding allowed for. */
  range(sum: Sum, allowance: Allowance = 'usual'): [lower: number, upper: number] {
    let [lower, upper] = [0, 0];
    for (const [weight, point] of sum) {
      const ends = this.enclose(point, allowance);
      lower += weight * ends[weight > 0 ? 0 : 1];
      upper += weight * ends[weight > 0 ? 1 : 0];
    }
    return [lower, upper];
  }

  /**
   * As `range`, for points of any scale. It also allows for terms of the size (c·‖y‖)²/c that cancel, and off K for those
   * of the size c, as in c·(cosh y − 1). Along a path on which c or y runs to infinity, that would hide everything.
   */
  bounds(sum: Sum): [lower: number, upper: number] {
    const [lower, upper] = this.range(sum, 'any');
    const allowed = this.cancellation(sum);
    return [lower - allowed, upper + allowed];
  }

  /** What `bounds` allows for terms that cancel. */
  cancellation(sum: Sum): number {
    let terms = 0;
    for (const [weight, [y, lambda, c]] of sum) {
      const outside = c > 1 && largest(this.space.split(y)[1]) > 0;
      terms += Math.abs(weight) * ((1 + largest(lambda) + c * largest(y)) ** 2 / c + (outside ? c : 0));
    }
    return OF_TERMS * terms;
  }

  /** Whether the sum is above 0 by more than rounding. */
  positive(sum: Sum): boolean {
    const total = this.total(sum);
    return total > 0 && total > this.cancellation(sum) && this.range(sum)[0] > 0 && this.bounds(sum)[0] > 0;
  }

  private enclose(point: Point, allowance: Allowance): [lower: number, upper: number] {
    const value = this.value(point);
    let moved = Number.isNaN(value) ? Infinity : 0;
    for (const near of this.shaken(point, allowance)) {
      const other = this.value(near);
      if (other !== value) moved = Math.max(moved, Math.abs(other - value));
    }
    if (!(moved < Infinity)) return [-Infinity, Infinity];
    if (Math.abs(value) === Infinity) return value > 0 ? [HUGE, value] : [value, -HUGE];
    const terms = allowance === 'usual' ? (1 + largest(point[1])) ** 2 / point[2] : 0;
    const error = MARGIN * moved + OF_VALUE * Math.abs(value) + OF_TERMS * terms;
    return [value - error, value + error];
  }

  /**
   * On an entrywise cone each entry rounds on its own. On any other, rounding may carry a point across the boundary, so
   * the first four shakes go straight into K and K* and straight out of them.
   */
  private *shaken([y, lambda, c]: Point, allowance: Allowance): Generator<Point> {
    const { space } = this;
    const random = seededRandom(0);
    function shake(v: Vector, inward: Vector | undefined): Vector {
      const noise = uniform(random, v.length);
      if (space.cone.interval) return v.map((entry, i) => entry * (1 + SHAKE * noise[i]));
      return along(v, SHAKE * largest(v), inward ?? noise);
    }
    const any = allowance === 'any';
    const shift = any
      ? lambda.map((entry) => (OF_SHIFT * (1 + Math.abs(entry))) / Math.min(c, 1))
      : scaled(allowance === 'usual' ? OF_SHIFT / c : 0, lambda);
    for (let k = 0; k < (any ? CONFIRMING_SHAKES : SHAKES); k++) {
      const toward = (inward: Vector, out: number): Vector | undefined =>
        k < 4 ? scaled(out ? -1 : 1, inward) : undefined;
      yield [
        along(shake(y, toward(space.inK, k & 1)), k & 1 ? 1 : -1, shift),
        shake(lambda, toward(space.inPolar, k & 2)),
        c * (1 + SHAKE * (2 * random() - 1)) + (any && k & 4 ? OF_SHIFT : 0),
      ];
    }
  }
}
