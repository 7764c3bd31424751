import { compile } from '@alm/solver';
import { describe, expect, it } from 'vitest';
import { outside } from '../src/check/cones.js';
import { cutBounds } from '../src/check/cut-gap.js';
import { measure } from '../src/check/measure.js';
import { verdictOf } from '../src/check/verdict.js';
import { judge } from '../src/contest.js';
import { alternatingProjections } from '../src/suites/correlation.js';
import { asPlainFunctions } from '../src/suites/functions.js';

/** The solution is (0.6, 0.8), where f = 16 and λ = 4. */
const model = { variables: { x: { size: 2 } }, constraints: ['sum(x^2) <= 1'] };
const disc = compile({ ...model, minimize: 'sum((x - [3, 4])^2)' });
const verdict = (x: number[], lambda?: number[], reference = {}, problem = disc) =>
  verdictOf('optimal', measure(problem, x, lambda), reference, problem);

describe('the distance outside a cone', () => {
  it.each([
    ['second-order', [5, 3, 4], 0],
    ['second-order', [4, 3, 4], 1],
    ['rotated-second-order', [1, 2, 2], 0],
    ['rotated-second-order', [0, 0, 2], 2],
    ['psd', [2, Math.SQRT2, 2], 0],
    ['nsd', [-1, 0, -1], 0],
    ['exponential', [3, 1, 1, 0, 0, 0, 0, 0, 1], 1],
    ['dual-exponential', [0, -2, 0], 1],
    ['power:alpha=0.25', [15, 0, 2], 1],
    ['dual-power:alpha=0.5', [0, 0, -2], 1],
  ])('%s at %j is %d', (cone, y, distance) => {
    expect(outside(cone, Float64Array.from(y))).toBeCloseTo(distance, 12);
  });

  it('is at most a fifth above the negative eigenvalue of a matrix', () => {
    // [1, 1 + d; 1 + d, 1] has the eigenvalue −d.
    for (const d of [1e-7, 1e-3, 2]) {
      const found = outside('psd', Float64Array.of(1, (1 + d) * Math.SQRT2, 1)) / d;
      expect(found).toBeGreaterThanOrEqual(1);
      expect(found).toBeLessThanOrEqual(1.2);
    }
  });

  it('is not guessed for an unknown cone', () => {
    expect(() => outside('copositive', new Float64Array(3))).toThrow(/copositive/);
  });
});

it("bounds a triangle's max-cut relaxation by 9/4 on both sides, and mends an infeasible x", () => {
  const factor = [0, 1, 2].map((k) => [Math.cos, Math.sin].map((wave) => 5 * wave((2 * Math.PI * k) / 3)));
  const edges = [0, 1, 2].map((k) => [k, (k + 1) % 3] as const);
  const { lower, upper } = cutBounds(edges, [0.5, 0.5, 0.5], factor);
  expect([lower, upper]).toEqual([expect.closeTo(2.25, 9), expect.closeTo(2.25, 9)]);
});

describe('a claim of optimality', () => {
  it('stands with the right multiplier, or with the reference objective', () => {
    expect(verdict([0.6, 0.8], [4])).toBe('solved');
    expect(verdict([0.6, 0.8], undefined, { objective: 16 })).toBe('solved');
    expect(verdict([0.6, 0.8], [4], {}, compile({ ...model, maximize: '-sum((x - [3, 4])^2)' }))).toBe('solved');
  });

  it.each([
    ['nothing to check it by', [0.6, 0.8], undefined, {}],
    ['a wrong multiplier', [0.6, 0.8], [3], {}],
    ['a multiplier that is no number', [0.6, 0.8], [NaN], {}],
    ['the wrong sign, at the maximum', [-0.6, -0.8], [-6], {}],
    ['a multiplier on an idle constraint', [0.3, 0.4], [9], {}],
    ['an infeasible point that beats the reference', [3, 4], [0], { objective: 16 }],
    ['a worse objective', [1, 0], undefined, { objective: 16 }],
    ['a point that is no number', [NaN, 0.8], [4], { objective: 16 }],
    ['too few variables', [0.6], [4], { objective: 16 }],
  ])('falls with %s', (_, x, lambda, reference) => {
    expect(verdict(x, lambda, reference)).toBe('unconfirmed');
  });

  it('minds the bounds on x', () => {
    const problem = compile({ variables: { x: { lower: 1, upper: 2 } }, minimize: 'x' });
    expect([1, 2, 0.9].map((x) => verdict([x], [], {}, problem))).toEqual(['solved', 'unconfirmed', 'unconfirmed']);
  });

  it("needs a cone's multiplier in the polar cone, and complementary", () => {
    const problem = compile({ variables: { t: {} }, minimize: 't', constraints: ['soc(t, 1)'] });
    expect(verdict([1], [-1, 1], {}, problem)).toBe('solved');
    expect(verdict([2], [-1, 2], {}, problem)).toBe('unconfirmed');
    expect(verdict([2], [-1, 1], {}, problem)).toBe('unconfirmed');
  });

  it('may be another local solution, unless the problem is convex', () => {
    const measures = measure(disc, [0.6, 0.8], [4]);
    expect(verdictOf('optimal', measures, { objective: 1 }, {})).toBe('solved');
    expect(verdictOf('optimal', measures, { objective: 1 }, { convex: true })).toBe('unconfirmed');
  });
});

it('other statuses count only if the reference has them', () => {
  const measures = measure(disc, [0.6, 0.8], [4]);
  expect(verdictOf('infeasible', undefined, { status: 'infeasible' }, {})).toBe('solved');
  expect(verdictOf('infeasible', undefined, { status: 'optimal' }, {})).toBe('unconfirmed');
  expect(verdictOf('stalled', measures, { objective: 16 }, {})).toBe('unsolved');
});

it('an answer without multipliers is weighed against a checked one, and a late one does not count', () => {
  const answer = (x: number[], multipliers?: number[], seconds = 1) => ({
    output: { status: 'optimal', x, multipliers, seconds, firstSeconds: seconds },
  });
  const outcomes = Object.entries({
    checked: answer([0.6, 0.8], [4]),
    same: answer([0.6, 0.8]),
    worse: answer([1, 0]),
    late: answer([0.6, 0.8], [4], 3),
    dead: { failure: 'crashed', message: '' } as const,
  });
  const verdicts = (from: number) => judge(disc, {}, outcomes.slice(from), 2).map((run) => run.verdict);
  expect(verdicts(0)).toEqual(['solved', 'solved', 'unconfirmed', 'unsolved', 'unsolved']);
  expect(verdicts(1)[0]).toBe('unconfirmed');
});

it("alternating projections reach the distance of Higham's example", () => {
  const data = [
    [1, 1, 0],
    [1, 1, 1],
    [0, 1, 1],
  ];
  expect(Math.sqrt(alternatingProjections(data))).toBeCloseTo(0.5278, 4);
});

it('plain functions give values and no derivatives', () => {
  const { minimize, constraints } = asPlainFunctions(disc) as {
    minimize(x: number[]): number;
    constraints: { value(x: number[]): Float64Array }[];
  };
  expect(minimize([0, 0])).toBe(25);
  expect(Object.keys(constraints[0])).toEqual(['value', 'lower', 'upper']);
  expect(constraints[0].value([2, 0])[0] - constraints[0].value([1, 0])[0]).toBe(3);
});
