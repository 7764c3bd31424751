import { describe, expect, it } from 'vitest';
import { StallDetector, type FunctionProblem } from '../src/index.js';
import { certifyInfeasible, certifyUnbounded } from '../src/termination/certificates.js';
import { judgeDivergence } from '../src/termination/divergence.js';
import { ViolationTrend } from '../src/termination/infeasibility.js';
import { assessAt } from '../src/termination/reassess.js';
import { residualsOf } from '../src/termination/residuals.js';
import { asScaled, iterateAt, linear, near, vector, wedge } from './harness.js';

const TOLERANCE = 1e-6;

describe('the residuals', () => {
  function residuals(problem: FunctionProblem, x: number[], mu: number[], excused = false, rowSize = 1) {
    const point = iterateAt(problem, x, mu);
    const units = { objective: 1, total: 1, variables: point.x.map(() => 1), rows: point.y.map(() => rowSize) };
    return residualsOf(point, units, excused);
  }
  /** The least of (a − 1)²/2 with a ≤ 0.5 has the multiplier 0.5. */
  const bowl = {
    start: [0],
    minimize: { value: ([a]: number[]) => (a - 1) ** 2 / 2, gradient: ([a]: number[]) => [a - 1] },
  };
  const capped = { ...bowl, constraints: [{ ...linear(1), upper: 0.5 }] };

  it('vanish at a KKT point', () => {
    expect(residuals(capped, [0.5], [0.5])).toEqual({ violation: 0, stationarity: 0, complementarity: 0, gap: 0 });
  });

  it("show a violation beside its row's size", () => {
    expect(residuals(capped, [0.75], [0.25])).toMatchObject({ violation: 0.25, stationarity: 0, gap: 0.0625 });
    expect(residuals(capped, [0.75], [0.25], false, 4).violation).toBe(0.0625);
  });

  it('show a wrong multiplier', () => {
    expect(residuals(capped, [0.5], [0.25])).toMatchObject({ violation: 0, stationarity: 0.25 });
  });

  it('show a multiplier on a row with room to spare, or one of the wrong sign', () => {
    expect(residuals(capped, [0.25], [0.75])).toMatchObject({ stationarity: 0, complementarity: 0.25 });
    const floored = { ...bowl, constraints: [{ ...linear(1), lower: 0.5 }] };
    expect(residuals(floored, [0.5], [0.5])).toMatchObject({ stationarity: 0, complementarity: 0.5 });
  });

  it('let a bound take a slope that presses against it, and no other', () => {
    expect(residuals({ ...bowl, upper: 0.5 }, [0.5], []).stationarity).toBe(0);
    expect(residuals({ ...bowl, lower: 0.5 }, [0.5], []).stationarity).toBe(0.5);
  });

  it('measure the distance from a cone, and that of the multiplier from its polar', () => {
    const conic = {
      start: [0, 0],
      minimize: linear(1, -1),
      constraints: [
        {
          value: (x: number[]) => x,
          jacobian: [
            [1, 0],
            [0, 1],
          ],
          in: wedge,
        },
      ],
    };
    expect(Object.values(residuals(conic, [2, 2], [-1, 1]))).toEqual(near([0, 0, 0, 0]));
    expect(residuals(conic, [0, 2], [0, 0]).violation).toBeCloseTo(Math.SQRT2, 12);
    expect(residuals(conic, [0, 0], [0.5, 0]).complementarity).toBeCloseTo(0.5, 12);
  });

  it('excuse one rounding error of a timestamp, but not a millisecond', () => {
    const dated = { start: [0], minimize: linear(-1), constraints: [{ ...linear(1), upper: 1.7e9 }] };
    expect(residuals(dated, [1.7e9 + 2 ** -22], [1], false).violation).toBe(2 ** -22);
    expect(residuals(dated, [1.7e9 + 2 ** -22], [1], true).violation).toBe(0);
    expect(residuals(dated, [1.7e9 + 1e-3], [1], true).violation).toBeCloseTo(1e-3, 4);
  });
});

describe.each([
  [1, 1, 0],
  [1e-12, 1, 0],
  [1e12, 1e-6, 0],
  [1, 1e6, 1e9],
])('the first-order test, with f times %d, x in units of %d and the constant %d', (factor, unit, constant) => {
  const formulation = asScaled({
    start: [0],
    minimize: {
      value: ([a]) => factor * (a / unit - 3) ** 2 + constant,
      gradient: ([a]) => [(2 * factor * (a / unit - 3)) / unit],
    },
  });
  const errorAt = (a: number) => assessAt(formulation, TOLERANCE, vector(a * unit)).assessment.error;

  it('passes a point that is right to nine digits', () => expect(errorAt(3 + 1e-9)).toBeLessThan(TOLERANCE));
  it('fails one that is right to three', () => expect(errorAt(3.001)).toBeGreaterThan(TOLERANCE));
});

describe('a certificate of infeasibility', () => {
  /** a + b ≤ 1 and 3a + 3b ≥ `least`. */
  const strip = (least: number): FunctionProblem => ({
    start: [0, 0],
    minimize: linear(0, 0),
    constraints: [
      { ...linear(1, 1), upper: 1 },
      { ...linear(3, 3), lower: least },
    ],
  });

  it.each([6, 3 + 1e-9])('is sharpened from a rough proposal, for the bound %d', (least) => {
    const proposal = least > 4 ? vector(3, -1.00001) : vector(3, -1);
    const ray = certifyInfeasible(iterateAt(strip(least), [0.5, 0.5]), proposal);
    const [first, second] = ray && 'multipliers' in ray ? ray.multipliers : [];
    expect([first > 0, first / second]).toEqual([true, expect.closeTo(-3, 12)]);
  });

  it.each([3, 2])('is refused for the bound %d, which can be met', (least) => {
    expect(certifyInfeasible(iterateAt(strip(least), [0, 0]), vector(3, -1))).toBeUndefined();
  });

  it('is refused where the signs are wrong', () => {
    expect(certifyInfeasible(iterateAt(strip(-6), [0, 0]), vector(-3, 1))).toBeUndefined();
  });

  it('is refused for rows that are only nearly parallel, and so meet far away', () => {
    const constraints = [
      { ...linear(1.7e9, 1), upper: 0 },
      { ...linear(1.7e9 + 1, 1), lower: 1 },
    ];
    expect(certifyInfeasible(iterateAt({ ...strip(0), constraints }, [0, 0.5]), vector(1, -1))).toBeUndefined();
  });

  it('takes the bounds into account', () => {
    const problem = { ...strip(0), constraints: [{ ...linear(1, 1), lower: 3 }] };
    expect(certifyInfeasible(iterateAt({ ...problem, upper: 1 }, [1, 1]), vector(-1))).toBeDefined();
    expect(certifyInfeasible(iterateAt({ ...problem, upper: 2 }, [1, 1]), vector(-1))).toBeUndefined();
  });

  it('is never given for a curved row, whose tangent proves nothing', () => {
    const problem = { start: [0], minimize: linear(0), constraints: [{ value: ([a]: number[]) => a * a, lower: 1 }] };
    expect(certifyInfeasible(iterateAt(problem, [0]), vector(-1))).toBeUndefined();
  });
});

describe('a certificate of unboundedness', () => {
  const line: FunctionProblem = {
    start: [0, 0],
    minimize: linear(-1, 0),
    constraints: [{ ...linear(1, -2), equals: 0 }],
  };

  it('is sharpened until it keeps the rows', () => {
    const ray = certifyUnbounded(iterateAt(line, [0, 0]), vector(2, 1.00001));
    const [a, b] = ray && 'direction' in ray ? ray.direction : [];
    expect([a > 0, a / b]).toEqual([true, expect.closeTo(2, 12)]);
  });

  it.each<[string, Partial<FunctionProblem>]>([
    ['f rises along it', { minimize: linear(1, 0) }],
    ['f is level along it', { minimize: linear(1, -2) }],
    ['a distant bound ends it', { upper: [Infinity, 1e15] }],
    ['a distant row ends it', { constraints: [{ ...linear(1e-9, 0), upper: 1e6 }] }],
    ['f may curve up', { minimize: ([a]) => 1e-12 * a * a - a }],
  ])('is refused if %s', (_, change) => {
    expect(certifyUnbounded(iterateAt({ ...line, ...change }, [0, 0]), vector(2, 1))).toBeUndefined();
  });
});

describe('an iterate that has run far', () => {
  const verdict = (minimize: (a: number) => number, a: number, rest?: Partial<FunctionProblem>) =>
    judgeDivergence(
      iterateAt({ start: [1], minimize: ([x]) => minimize(x), ...rest }, [a]),
      vector(1),
      TOLERANCE,
      true,
    );

  it.each<[string, (a: number) => number]>([
    ['a line', (a) => -a],
    ['a slight slope', (a) => -1e-12 * a],
    ['a logarithm', (a) => -Math.log(a)],
  ])('shows that f is unbounded down %s', (_, f) => expect(verdict(f, 1e21)).toBe('unbounded'));

  it.each<[string, (a: number) => number, Partial<FunctionProblem>?]>([
    ['f has risen', (a) => a * a],
    ['f levels off', (a) => 1 / a],
    ['f turns up further on', (a) => 1e-30 * a * a - a],
    ['a bound lies ahead', (a) => -a, { upper: 1e30 }],
    ['a row lies ahead', (a) => -a, { constraints: [{ ...linear(1), upper: 1e30 }] }],
    ['it is not feasible', (a) => -a, { constraints: [{ ...linear(1), upper: 5 }] }],
  ])('shows no such thing if %s', (_, f, rest) => expect(verdict(f, 1e21, rest)).not.toBe('unbounded'));
});

describe('the stall detector', () => {
  /** Whether it has stalled after each of the steps, which hold a value for each measure. */
  function follow(steps: number[][], factor?: number, margin?: number): boolean[] {
    const detector = new StallDetector(2);
    return steps.map((values) => {
      detector.step();
      values.forEach((value, measure) => detector.observe(measure, value, factor, margin));
      return detector.stalled;
    });
  }

  it('counts steps since the last record, and not since the last fall', () => {
    expect(follow([[5], [9], [7], [4]])).toEqual([false, false, true, false]);
  });

  it('takes a record in any measure for progress', () => {
    expect(
      follow([
        [5, 5],
        [5, 4],
        [5, 3],
        [4, 9],
        [4, 9],
        [4, 9],
      ]).indexOf(true),
    ).toBe(5);
  });

  it('wants a record to be one by the factor or the margin, and lets small gains add up', () => {
    expect(follow([[8], [6], [5], [3]], 0.5)).toEqual([false, false, true, false]);
    expect(follow([[8], [7], [6], [4]], 1, 3)).toEqual([false, false, true, false]);
  });

  it('never takes NaN for a record', () => {
    expect(follow([[NaN], [NaN], [1]])).toEqual([false, true, false]);
  });

  it('weighs steps, and forgets everything when it is reset', () => {
    const detector = new StallDetector(3);
    detector.observe(0, 1);
    detector.step(3);
    expect(detector.stalled).toBe(true);
    detector.reset();
    expect(detector.stalled).toBe(false);
    detector.step(3);
    detector.observe(0, 100);
    expect(detector.stalled).toBe(false);
  });
});

it.each<[string, (c: number) => number, number, boolean]>([
  ['stays while c grows', () => 0.5, 10, true],
  ['stays while c does too', () => 0.5, 1, false],
  ['falls as c grows', (c) => 1 / c, 10, false],
  ['has vanished', () => 0, 10, false],
])('tells whether a violation is stuck if it %s', (_, violation, growth, stuck) => {
  const trend = new ViolationTrend();
  for (let k = 0; k <= 8; k++) trend.note(violation(growth ** k), growth ** k);
  expect(trend.isStuck(growth ** 8, false)).toBe(stuck);
});
