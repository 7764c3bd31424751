import type { Barrier } from '@alm/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dualExponentialBarrier, exponentialBarrier } from '../src/barriers/exponential.js';
import { dualPowerBarrier, powerBarrier } from '../src/barriers/power.js';

/** A point from two logarithms, which is outside the cone exactly if `depth` is negative. */
type Inside = (a: number, b: number, depth: number) => number[];
const exponential: Inside = (a, b, depth) => [Math.exp(a), Math.exp(b), Math.exp(b) * (a - b - depth)];
const dualExponential: Inside = (a, b, depth) => [Math.exp(a), Math.exp(b) * (b - a - 1 + depth), -Math.exp(b)];
const power =
  (alpha: number, u = 1, v = 1): Inside =>
  (a, b, depth) => [u * Math.exp(a), v * Math.exp(b), (a < b ? -1 : 1) * Math.exp(alpha * a + (1 - alpha) * b - depth)];

const CASES: [string, Required<Barrier>, Inside, Inside][] = [
  ['exponential', exponentialBarrier, exponential, dualExponential],
  ['dual exponential', dualExponentialBarrier, dualExponential, exponential],
  ['power 0.3', powerBarrier(0.3), power(0.3), power(0.3, 0.3, 0.7)],
  ['power 0.999', powerBarrier(0.999), power(0.999), power(0.999, 0.999, 0.001)],
  ['dual power 0.8', dualPowerBarrier(0.8), power(0.8, 0.8, 0.2), power(0.8)],
];

const real = (min: number, max: number): fc.Arbitrary<number> =>
  fc.integer({ min: 0, max: 1e6 }).map((k) => min + ((max - min) * k) / 1e6);
const dot = (u: ArrayLike<number>, v: ArrayLike<number>): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
function written(length: number, write: (out: Float64Array) => void): Float64Array {
  const out = new Float64Array(length);
  write(out);
  return out;
}
function expectClose(actual: ArrayLike<number>, wanted: ArrayLike<number>, tolerance: number): void {
  const size = Math.max(1, ...Array.from(wanted, Math.abs));
  Array.from(wanted).forEach((value, i) => expect(Math.abs(actual[i] - value)).toBeLessThan(tolerance * size));
}

describe.each(CASES)('the barrier of the %s cone', (_, barrier, inside, insideDual) => {
  const gradient = (y: Float64Array): Float64Array => written(3, (out) => barrier.gradient(y, out));
  function hessianTimes(y: Float64Array, v: Float64Array): number[] {
    const hessian = written(9, (out) => barrier.hessian(y, out));
    return [0, 3, 6].map((at) => dot(hessian.subarray(at), v));
  }

  it('has the derivatives that differences give, and its degree', () => {
    const direction = fc.tuple(real(-1, 1), real(-1, 1), real(-1, 1)).map((v) => Float64Array.from(v));
    const property = fc.property(real(-1, 1), real(-1, 1), real(0.2, 3), direction, direction, (a, b, depth, u, v) => {
      const y = Float64Array.from(inside(a, b, depth));
      const h = 1e-6;
      const slope = (f: (point: Float64Array) => ArrayLike<number>): number[] => {
        const [above, below] = [h, -h].map((t) => f(y.map((value, i) => value + t * u[i])));
        return Array.from(above, (value, i) => (value - below[i]) / (2 * h));
      };
      expectClose(
        [dot(gradient(y), u)],
        slope((point) => [barrier.value(point)]),
        1e-6,
      );
      expectClose(hessianTimes(y, u), slope(gradient), 1e-6);
      expectClose(
        written(3, (out) => barrier.third(y, u, v, out)),
        slope((point) => hessianTimes(point, v)),
        1e-6,
      );
      expect(dot(gradient(y), y)).toBeCloseTo(-barrier.degree, 10);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('knows the cone and its dual, and inverts the gradient near the boundary and far from it', () => {
    const property = fc.property(real(-8, 8), real(-8, 8), real(-6, 2), (a, b, exponent) => {
      const depth = 10 ** exponent;
      expect(barrier.value(Float64Array.from(inside(a, b, depth)))).toBeLessThan(Infinity);
      expect(barrier.value(Float64Array.from(inside(a, b, -depth)))).toBe(Infinity);
      expect(barrier.insideDual(Float64Array.from(insideDual(a, b, -depth)))).toBe(false);
      const z = Float64Array.from(insideDual(a, b, depth));
      expect(barrier.insideDual(z)).toBe(true);
      const back = gradient(written(3, (out) => barrier.conjugate(z, out)));
      expectClose(
        back.map((value) => -value),
        z,
        1e-7,
      );
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  it('has a centre inside the cone', () => {
    expect(barrier.value(written(3, (out) => barrier.centre(out)))).toBeLessThan(Infinity);
  });
});

it.each([exponentialBarrier, powerBarrier(0.3)])('has y = −∇F(y) at the centre (%#)', (barrier) => {
  const y = written(3, (out) => barrier.centre(out));
  expectClose(
    written(3, (out) => barrier.gradient(y, out)),
    y.map((value) => -value),
    1e-12,
  );
});
