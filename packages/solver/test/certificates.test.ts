// Problems on which `certified` or `optimal` is easily claimed for something false.
import type { Phi } from '@alm/core';
import { describe, expect, it } from 'vitest';
import { duality, solve, type Model } from '../src/index.js';
import { linear } from './linear-phi.js';

const BOX = { lower: -2, upper: 2 };
const on = (minimize: string, ...constraints: string[]): Model => ({ variables: { x: BOX }, minimize, constraints });
const inPlane = (minimize: string, ...constraints: string[]): Model => ({
  variables: { x: BOX, y: BOX },
  minimize,
  constraints,
});

describe('the bound and gap of a global solve', () => {
  it.each([1e-7, 1e-8, 1e-10])('pass over a point that misses a constraint by only %d', (miss) => {
    const result = solve(on('x', `(x - 1)^2 * ((x + 1)^2 + ${miss}) <= 0`), { inner: 'global' });
    expect(result).toMatchObject({ status: 'optimal', certified: true });
    expect(result.objective).toBeCloseTo(1, 5);
    expect(result.bound).toBeLessThanOrEqual(1);
    expect(result.gap).toBeGreaterThanOrEqual(Math.abs(result.objective - 1));
  });

  it('claim no gap from such a point when the run is cut short there', () => {
    for (let maxIterations = 1; maxIterations < 12; maxIterations++) {
      const model = on('x', '(x - 1)^2 * ((x + 1)^2 + 1e-8) <= 0');
      const { objective, gap } = solve(model, { inner: 'global', maxIterations });
      expect(gap).toBeGreaterThanOrEqual(Math.abs(objective - 1));
    }
  });

  it.each([1e-9, 1e-14, 1e-20])('certify nothing if every point misses by %d', (miss) => {
    const result = solve(on('x', `(x - 0.3)^2 + ${miss} <= 0`), { inner: 'global' });
    expect(result).toMatchObject({ certified: false, gap: Infinity });
  });

  it.each([
    [inPlane('x + y', 'x^2 + y^2 == 1'), -Math.SQRT2],
    [inPlane('x + y', 'soc(1, x, y)'), -Math.SQRT2],
    [inPlane('x + 2 * y', 'x + y == 0.3'), -1.4],
  ])('still certify a solution that no double attains', (model, least) => {
    const { objective, gap = NaN, certified } = solve(model, { inner: 'global' });
    expect(certified).toBe(true);
    expect(Math.abs(objective - least)).toBeLessThanOrEqual(gap + 1e-15);
  });
});

describe('what a user has wrongly declared', () => {
  it('is not believed if it is convexity', () => {
    // The local minimum near 1.13 is −1.07, and the global one near −1.30 is −3.51.
    const model = { variables: { x: { ...BOX, start: 1 } }, minimize: 'x^4 - 3 * x^2 + x', convex: true };
    expect(solve(model, { inner: 'global' }).objective).toBeCloseTo(-3.513905, 5);
    const { primal, convex } = duality(model).analyze();
    expect([primal.lower < -3.513905, convex]).toEqual([true, undefined]);
    expect(duality({ ...on('x * x * x * x - x', 'x <= 1'), convex: true }).analyze().convex).toBeDefined();
  });

  it('voids the certificate if Θ is proved to exceed f*', () => {
    const lifted: Phi = {
      ...linear,
      bind(cone) {
        const bound = linear.bind(cone);
        return bound && { ...bound, enclose: (m, y, lambda) => m.sum(y, lambda, 0.8) };
      },
    };
    const model = on('(x - 2)^2', 'x <= 0');
    const { dual, gap, findings } = duality(model, { phi: lifted }).analyze();
    expect([dual.certified, gap.certified, findings.some(({ certified }) => certified)]).toEqual([false, false, false]);
    expect(solve(model, { inner: 'global', phi: lifted, lambda: 4, maxIterations: 5 }).certified).toBe(false);
  });
});

describe('a saddle point', () => {
  const half = duality(on('x', 'x >= 0'));

  it('must be feasible, however large ε, the tolerance or f is', () => {
    const refused = { holds: false, certified: true, epsilon: Infinity };
    expect(half.saddlePoint([-0.4], [-1], 1, 0.5)).toMatchObject(refused);
    expect(duality(on('x', 'x >= 0'), { tolerance: 0.1 }).saddlePoint([-0.4], [-1], 1)).toMatchObject(refused);
    expect(duality(on('x + 1e7', 'x >= 0')).saddlePoint([-0.4], [-1], 1)).toMatchObject(refused);
    expect(duality(on('x', '1e-9 * x >= 0')).saddlePoint([-0.4], [-1e9], 1, 0.5)).toMatchObject(refused);
    expect(half.saddlePoint([0.4], [-1], 1, 0.5)).toMatchObject({ holds: true, certified: true });
  });

  it('is certified only at a point that is feasible to rounding', () => {
    expect(half.saddlePoint([-1e-8], [-1], 1)).toMatchObject({ holds: true, certified: false });
    const circle = duality(inPlane('x + y', 'x^2 + y^2 == 1'));
    for (const x of [[-Math.SQRT1_2, -Math.SQRT1_2], circle.optimalValue().x ?? []])
      expect(circle.saddlePoint(x, Math.SQRT1_2, 1)).toMatchObject({ holds: true, certified: true });
  });
});

describe('an analysis', () => {
  it('maximises over λ to estimate Θ*, and tells a gap from a missing dual solution', () => {
    // Θ(λ) = −4 + min(λ₁ − 3λ₂, λ₂ − 3λ₁) is −10 at the multipliers (2, 0), and highest at 0.
    const questions = duality(on('-x^2', 'x <= 1', '-x <= 1'), { phi: linear });
    const { dual, gap, findings } = questions.analyze();
    for (const value of [dual.estimate, dual.lower, questions.maximizeDual().lower]) expect(value).toBeCloseTo(-4, 6);
    expect(gap.estimate).toBeCloseTo(3, 6);
    expect(findings.map(({ code }) => code)).toEqual(['duality-gap', 'missing-axiom']);
  });

  it('finds the gap that a jump makes, and keeps an estimate within its bounds', () => {
    const { gap, findings } = duality(on('sign(x)', 'x == 0')).analyze();
    expect([gap.upper >= 1, findings.map(({ code }) => code)]).toEqual([true, ['duality-gap']]);
    const distant = duality({ variables: { x: { lower: 0 } }, minimize: '1e-30 * x^2 - x' }).dualFunction([], 1);
    expect([distant.lower <= -2.5e29, distant.estimate >= distant.lower]).toEqual([true, true]);
  });

  it('finds the dual solution of a problem whose solves stall at a kink', () => {
    const [finding, ...rest] = duality(inPlane('abs(x) + 2 * abs(y)', 'x + y >= 1')).analyze().findings;
    expect([finding.code, finding.certified, rest]).toEqual(['saddle-point', true, []]);
    expect((finding.evidence.lambda as number[])[0]).toBeCloseTo(-1, 3);
  });

  it.each([
    ['is infeasible', on('x', 'x >= 1', 'x <= 0')],
    ['is infeasible by less than intervals can see', on('x', '(x - 0.3)^2 == 0', '3 * x == 0.9')],
  ])('certifies no gap if the model %s', (_, model) => {
    const { gap, certified } = duality(model, { timeLimit: 2 }).analyze();
    expect([gap.certified, gap.upper, certified]).toEqual([false, Infinity, false]);
  });
});

describe('the penalty map', () => {
  it('takes no limit for an exact multiplier, in whatever units', () => {
    const infinite = { value: Infinity, exact: false };
    expect(duality(on('-x^2', '1e4 * x <= 1e4', '-1e4 * x <= 1e4')).penaltyMap(0)).toMatchObject(infinite);
    expect(duality(on('-1e-9 * x^2', 'x <= 1', '-x <= 1')).penaltyMap(0)).toMatchObject(infinite);
    expect(duality(on('-1e-9 * x', 'x <= 0')).penaltyMap(0)).toMatchObject(infinite);
    expect(duality(on('x', 'x^2 <= 0')).penaltyMap(1e8)).toMatchObject(infinite);
  });

  it.each([0, 1e4, 1e9])('holds |λ − 1| for the sharp Lagrangian, with %d added to f', (constant) => {
    const { lower, upper, certified } = duality(on(`${constant} - x`, 'x <= 0'), { phi: 'sharp' }).penaltyMap(3);
    expect([certified, lower <= 2, upper >= 2, upper - lower < 1e-3]).toEqual([true, true, true, true]);
  });
});

describe('a point that is far out', () => {
  const far = (minimize: string, constraint: string): Model => ({
    variables: { x: { start: 1, lower: 1 }, y: {} },
    minimize,
    constraints: [constraint],
  });
  const runs = ['hpr', 'exponential', 'frisch'].flatMap((phi) => [{ phi }, { phi, textbook: true }]);

  // Only y = 0 is feasible, so f* = 1, while f tends to 0 as x runs off.
  it.each([
    ['exp(-y)', 'soc(x, x, y)'],
    ['(y - 1)^2', 'soc(x, x, y)'],
    ['exp(-y)', 'sqrt(x^2 + y^2) <= x'],
  ])('is not optimal across the gap of %s with %s', (objective, constraint) => {
    for (const options of runs) {
      const result = solve(far(objective, constraint), options);
      expect(result.status === 'optimal' && result.objective < 0.99).toBe(false);
    }
  });

  it.each([
    ['(y - 1)^2', '1 / x <= 1e-5'],
    ['(y - 1)^2', 'soc(x + 1e-5, x, y)'],
    ['y', 'soc(x + y, x - y, 2)'],
  ])('is optimal if f* = 0 is truly there, for %s with %s', (objective, constraint) => {
    for (const options of runs) {
      const result = solve(far(objective, constraint), options);
      expect([result.status, Math.abs(result.objective) < 1e-5]).toEqual(['optimal', true]);
    }
  });
});
