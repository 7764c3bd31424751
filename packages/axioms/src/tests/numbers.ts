// A NaN is evidence of nothing. That is right for an overflow, but would let a formula with a slip pass everything.
import { AlmError, largest, seededRandom } from '@alm/core';
import type { Point, Probe } from '../search/probe.js';
import { LARGE_PENALTY, powerOfTen, vector, WIDE } from '../search/random.js';
import { along, scaled, show } from '../vectors.js';

const TRIALS = 600;
/** The share of them that go on to a very large c. */
const FAR_SHARE = 0.2;
/** Up to this size, the entries of y and λ make nothing overflow when c is near 1. */
const EVERYDAY = 3;
/** Halvings of the way from an everyday point to a NaN, which leave a factor of less than 1.0001. */
const HALVINGS = 20;
/** A value of this size is taken to be about to overflow. */
const ENORMOUS = 1e100;
/** An exponential overflows at 710. Its argument may be a small entry of c·y, or an eigenvalue above all entries. */
const EXPONENTS = [100, 1e5];

/** Refuses a Φ that is NaN at some scale of its arguments, unless an overflow explains that. */
export function requireNumbers(probe: Probe, name: string): void {
  const random = seededRandom(0);
  function isNumber(point: Point): boolean {
    const value = probe.value(point);
    return typeof value === 'number' && !Number.isNaN(value);
  }
  function refuse(point: Point): never {
    const place = `y = ${show(point[0])}, λ = ${show(point[1])}, c = ${show(point[2])}`;
    const reason = `is ${probe.value(point)} at ${place}; outside its domain Φ must be Infinity`;
    throw new AlmError('invalid-plugin', reason, { path: name });
  }
  const everyday = Array.from({ length: TRIALS }, (_, trial): Point => {
    const [y, b] = [0, 1].map(() =>
      vector(random, probe.space.zero.length, 0).map((v) => Math.max(-EVERYDAY, Math.min(v, EVERYDAY))),
    );
    const point: Point = [y, probe.space.multiplier(b), 2 ** ((trial % 3) - 1)];
    return isNumber(point) ? point : refuse(point);
  });
  for (const [y, lambda, c] of everyday) {
    const factors = [WIDE.y, WIDE.lambda, WIDE.c].map((decades) => powerOfTen(random(), decades) * 10 ** random());
    if (random() < FAR_SHARE) factors[2] *= LARGE_PENALTY;
    const at = (s: number): Point => [scaled(factors[0] ** s, y), scaled(factors[1] ** s, lambda), factors[2] ** s * c];
    if (isNumber(at(1))) continue;
    let [good, bad] = [0, 1];
    for (let k = 0; k < HALVINGS; k++) {
      const middle = (good + bad) / 2;
      if (isNumber(at(middle))) good = middle;
      else bad = middle;
    }
    if (!nearOverflow(probe, at(good))) refuse(at(bad));
  }
}

/** The term that overflows may be multiplied by λ = 0, or cancel at y = 0, so points beside this one are tried too. */
function nearOverflow(probe: Probe, [y, lambda, c]: Point): boolean {
  const exponents = [1, largest(lambda)].map((factor) => factor * c * largest(y));
  if (exponents.some((exponent) => exponent >= EXPONENTS[0] && exponent <= EXPONENTS[1])) return true;
  const { inPolar } = probe.space;
  const beside: Point[] = [
    [y, lambda, c],
    [y, along(lambda, 1e-3, inPolar), c],
    [along(y, -1 / c, lambda.map(Math.sign)), lambda, c],
  ];
  return beside.some((point) => Math.abs(probe.value(point)) >= ENORMOUS);
}
