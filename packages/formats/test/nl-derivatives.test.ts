import { describe, expect, it } from 'vitest';
import { derivatives, interval, intervals } from '../../interval/src/index.js';
import { build, inspect } from './inspect.js';
import { expression, textNl } from './nl-files.js';

const problemOf = (formula: string) =>
  build(textNl({ variables: 2 }, [['O', 0n, 0n], ...expression(formula), ['b'], ['3'], ['3']]));

/** The value, and the first and second derivatives in v0. */
function derive(formula: string, at: number[]): number[] {
  const problem = problemOf(formula);
  const { f, gradient } = inspect(problem, at);
  const product = new Float64Array(2);
  problem.hessianProduct?.(Float64Array.from(at), 1, new Float64Array(0), Float64Array.of(1, 0), product);
  return [f, gradient[0], product[0]];
}

function expectDigits(found: number[], expected: number[]): void {
  const ratios = found.map((value, k) => (value === expected[k] ? 1 : value / expected[k]));
  expect(ratios).toEqual(expected.map(() => expect.closeTo(1, 13)));
}

describe('logistic', () => {
  const { exp } = Math;
  // Far out it is eˣ or 1 − e⁻ˣ, and near 0 it is ½ + x/4 − x³/48.
  it.each([
    [0, 0.5, 0.25, 0],
    [1e-10, 0.5 + 0.25e-10, 0.25, -1e-10 / 8],
    [Math.log(3), 3 / 4, 3 / 16, -3 / 32],
    [50, 1, exp(-50), -exp(-50)],
    [-700, exp(-700), exp(-700), exp(-700)],
    [-720, exp(-720), exp(-720), exp(-720)],
    [1e300, 1, 0, 0],
    [-1e300, 0, 0, 0],
  ])('keeps the digits of its derivatives at %d', (x, ...expected) => {
    expectDigits(derive('o79 v0', [x, 0]), expected);
  });
});

describe('signpow', () => {
  it.each([
    [-4, 1.5, -8, 3, -0.375],
    [4, 1.5, 8, 3, 0.375],
    [-2, 2, -4, 4, -2],
    [-2, -1, -0.5, -0.25, -0.25],
    [-3, 0, -1, 0, 0],
    [0, 1, 0, 1, 0],
    [0, 2, 0, 0, 2],
    [0, 2.5, 0, 0, 0],
    [0, 1.5, 0, 0, Infinity],
    [0, 0.5, 0, Infinity, -Infinity],
    [-1e-200, 2, 0, 2e-200, -2],
    [-1e200, 2, -Infinity, 2e200, -2],
  ])('has exact derivatives at (%d, %d), with a constant or a variable exponent', (x, p, ...expected) => {
    for (const exponent of [`n${p}`, 'v1']) expectDigits(derive(`o80 v0 ${exponent}`, [x, p]), expected);
  });

  it.each([
    [-2, 3, -8 * Math.LN2, -8 * Math.LN2 ** 2],
    [0, 3, 0, 0],
  ])('has exact derivatives in its exponent at (%d, %d)', (x, p, ...expected) => {
    expectDigits(derive('o80 v1 v0', [p, x]).slice(1), expected);
  });
});

describe('the enclosure', () => {
  const jets = derivatives(intervals, 1);
  const enclose = (formula: string, lower: number, upper: number) => {
    const x = [jets.variable(interval(lower, upper), 0), jets.constant(0)];
    const { value, slopes } = problemOf(formula).enclose?.(jets, x).objective ?? jets.unknown;
    return [value, slopes[0] ?? interval(0)];
  };
  const POINTS = [-40, -2.675, -0.29, -0.125, 0, 1e-9, 0.29, 1.005, 2.5, 25, 1000];

  it.each(['o79 v0', 'o80 v0 n1.5', 'o80 v0 n2', 'o80 v0 n0', 'o56 v0 n2', 'o57 v0 n2', 'o57 v0 n-1', 'o58 v0 n2'])(
    'of %s holds its values and slopes',
    (formula) => {
      for (const x of POINTS) {
        const exact = derive(formula, [x, 0]);
        for (const radius of [0, 1e-3, 1]) {
          enclose(formula, x - radius, x + radius).forEach(({ lower, upper }, k) => {
            expect(exact[k]).toBeGreaterThanOrEqual(lower);
            expect(exact[k]).toBeLessThanOrEqual(upper);
          });
        }
      }
    },
  );

  it.each([
    ['a folded constant', 'o2 o1 o0 n1 n1e-17 n1 v0', 1, 1e-17],
    ['the change of slope in a piecewise linear term', 'o64 2 n1 n0 n1e17 v0', -1, -1],
  ])('allows for the rounding of %s', (_, formula, x, exact) => {
    const [{ lower, upper }] = enclose(formula, x, x);
    expect([lower <= exact, exact <= upper]).toEqual([true, true]);
  });

  it.each([
    ['o79 v0', 0, Math.log(3), 0.5, 0.75],
    ['o80 v0 n1.5', -1, 4, -1, 8],
    ['o58 v0 n2', 0.281, 0.305, 0.28, 0.3],
    ['o56 v0 n2', 123, 127, 120, 130],
  ])('of %s from %d to %d is tight', (formula, from, to, lower, upper) => {
    const [range] = enclose(formula, from, to);
    expect(range).toEqual({ lower: expect.closeTo(lower, 10), upper: expect.closeTo(upper, 10), defined: true });
  });
});
