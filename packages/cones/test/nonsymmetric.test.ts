import type { Cone } from '@alm/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import plugin, {
  dualExponentialCone,
  dualPowerCone,
  exponentialCone,
  powerCone,
  rotatedSecondOrder,
} from '../src/index.js';

type Point = readonly number[];
const ROUNDING = 1e-13;

function nearest(cone: Cone, y: Point): number[] {
  const out = Float64Array.from(y);
  cone.project(out, out);
  return [...out];
}

// Each says, from the definition alone, whether a point is in the cone once it is moved inwards by ROUNDING.
const inExponential = ([x, y, z]: Point): boolean =>
  y > -ROUNDING && z - ROUNDING <= (y + ROUNDING / 100) * Math.log((x + ROUNDING) / (y + ROUNDING / 100));
const inDualExponential = ([x, y, z]: Point): boolean => inExponential([x, -z, z - y]);
const inPower = (alpha: number, [x, y, z]: Point): boolean =>
  (x + ROUNDING) ** alpha * (y + ROUNDING) ** (1 - alpha) >= Math.abs(z) - ROUNDING;

const PAIRS = [
  {
    name: 'exponential',
    cone: exponentialCone(),
    dual: dualExponentialCone(),
    inCone: inExponential,
    inDual: inDualExponential,
  },
  ...[0.001, 0.3, 0.5, 0.99].map((alpha) => ({
    name: `power ${alpha}`,
    cone: powerCone(alpha),
    dual: dualPowerCone(alpha),
    inCone: (point: Point) => inPower(alpha, point),
    inDual: ([x, y, z]: Point) => inPower(alpha, [x / alpha, y / (1 - alpha), z]),
  })),
];

/** Zeros, and numbers of either sign whose sizes differ a little or by up to 280 decades. */
const entry = fc
  .tuple(fc.constantFrom(-1, 1, -1, 1, 0), fc.integer({ min: -1000, max: 1000 }), fc.constantFrom(1, 3, 16, 140))
  .map(([sign, share, decades]) => sign * 10 ** ((share / 1000) * decades));
const point = fc.tuple(entry, entry, entry);

describe.each(PAIRS)('$name', ({ cone, dual, inCone, inDual }) => {
  /** y = p − d with p in K, d in its dual and ⟨p, d⟩ = 0, which makes p the projection (Moreau). */
  function isDecomposed(y: Point): boolean {
    const size = Math.hypot(...y) || 1;
    const opposite = y.map((value) => -value);
    const [p, d] = [nearest(cone, y), nearest(dual, opposite)].map((part) => part.map((value) => value / size));
    const rest = Math.hypot(...y.map((value, i) => value / size - p[i] + d[i]));
    const product = p.reduce((sum, value, i) => sum + value * d[i], 0);
    return inCone(p) && inDual(d) && rest < ROUNDING && Math.abs(product) < ROUNDING;
  }

  it('splits a point of any scale', () => {
    fc.assert(fc.property(point, isDecomposed), { seed: 1, numRuns: 3000 });
  });

  it('splits a point just off the boundary of the cone or of its polar', () => {
    const property = fc.property(point, fc.integer({ min: -18, max: 18 }), (y, decades) => {
      const p = nearest(cone, y);
      return isDecomposed(p.map((value, i) => value + 10 ** decades * (y[i] - value)));
    });
    fc.assert(property, { seed: 2, numRuns: 1500 });
  });

  it('passes NaN on', () => {
    for (const y of [
      [NaN, 1, 1],
      [1, NaN, -1],
      [-1, -1, NaN],
      [1, 1, NaN],
    ])
      expect(nearest(cone, y).some(Number.isNaN)).toBe(true);
  });
});

it('the power cone with exponent ½ is a rotated second-order cone in which z counts √2 times', () => {
  // Where x = y the nearest point keeps that, so it is the projection on a wedge of a plane: |z| ≤ x.
  expect(nearest(powerCone(0.5), [1, 1, 4]).map((value) => +value.toFixed(12))).toEqual([2, 2, 2]);
  const [x, y, z] = nearest(powerCone(0.5), [3, -1, 2]);
  const rotated = [x, y, Math.SQRT2 * z];
  nearest(rotatedSecondOrder(3), rotated).forEach((value, i) => expect(value).toBeCloseTo(rotated[i], 12));
});

it('keeps small entries accurate beside large ones', () => {
  // The outward normal at (e³⁰, 1, 30) is (−e⁻³⁰, −29, 1).
  const [x, y, z] = nearest(exponentialCone(), [Math.exp(30), 1 - 0.29, 30 + 0.01]);
  for (const ratio of [x / Math.exp(30), y, z / 30]) expect(ratio).toBeCloseTo(1, 12);
});

it('refuses exponents and sizes that make no cone', () => {
  for (const alpha of [0, 1, NaN, '0.5']) expect(() => powerCone(alpha as number)).toThrow(/strictly between 0 and 1/);
  for (const size of [0, 2, 4, 1.5]) expect(() => plugin.cones?.exponential(size)).toThrow(/multiple of 3/);
  expect(plugin.cones?.power(6, { alpha: 0.2 }).factors).toHaveLength(2);
});
