import { createDuality } from '@alm/duality';
import { describe, expect, it } from 'vitest';
import { createSolver } from '@alm/core';
import { builtins, compile, duality, type Model, type RunCheck } from '../src/index.js';
import { linear } from './linear-phi.js';

const BOX = { lower: -10, upper: 10 };
const on = (x: object, minimize: string, ...constraints: string[]): Model => ({
  variables: { x },
  minimize,
  constraints,
});
/** Example 20. */
const twoEnds = (box = {}): Model => on({ start: 0.25, ...box }, '-x^2', 'x <= 1', '-x <= 1');
/** Example 21. */
const RAY = on(BOX, '-x', 'x <= 0');
/** Convex, with f* = 1 at (1, 1) and the multipliers (2/3, 2/3, 0). */
const BOWL = {
  variables: { u: { ...BOX, start: 2 }, v: BOX },
  minimize: '(u - 2)^2 + (v - 1)^2',
  constraints: ['u^2 <= v', 'u + v <= 2', 'u >= -5'],
} satisfies Model;
/** f* = −3 at −1, and a local minimum of −1.0702 near the start. */
const QUARTIC = on({ lower: -3, upper: 3, start: 1 }, 'x^4 - 3 * x^2 + x', 'x >= -1');

describe('the dual problem at a fixed c', () => {
  it.each([3, 100])('has the value −c/(c − 1) at λ₁ = λ₂ = c/(c − 1) in Example 20, for c = %d', (c) => {
    const dual = duality(twoEnds()).dualAtPenalty(c);
    const top = c / (c - 1);
    expect(dual).toMatchObject({ solved: true, concave: true, certified: true, converged: false });
    expect(dual.estimate).toBeCloseTo(-top, 5);
    expect(dual.gap).toBeCloseTo(top - 1, 5);
    expect([dual.lower <= -top, dual.upper >= -top]).toEqual([true, true]);
    for (const entry of dual.lambda) expect(entry).toBeCloseTo(top, 1);
  });

  it.each(['hpr', 'exponential', 'cubic'])('is solved by the Lagrange multipliers at any c, with %s', (phi) => {
    for (const c of [0.01, 10]) {
      const { converged, estimate, lambda, gap } = duality(BOWL, { phi }).dualAtPenalty(c);
      expect([converged, gap]).toEqual([true, 0]);
      expect(estimate).toBeCloseTo(1, 6);
      expect(lambda.map((entry) => +entry.toFixed(3) + 0)).toEqual([0.667, 0.667, 0]);
    }
  });

  it('is the Lagrangian dual for Φ = ⟨λ, y⟩, which relaxes a knapsack to fractions', () => {
    // The vertices of the cube are the 0–1 choices, and with fractions the best is 6 + 5·(2/3), at a price of 5/3.
    const knapsack = {
      variables: { x: { size: 3, lower: 0, upper: 1 } },
      maximize: 'dot([6, 5, 4], x^2)',
      constraints: ['dot([2, 3, 4], x) <= 4'],
    };
    const { estimate, upper, lambda, solved } = duality(knapsack, { phi: linear }).dualAtPenalty(1);
    expect([solved, upper >= 28 / 3 - 1e-14]).toEqual([true, true]);
    expect(estimate).toBeCloseTo(28 / 3, 5);
    expect(lambda[0]).toBeCloseTo(5 / 3, 4);
  });

  it('is not called solved if it has no solution', () => {
    expect(duality(twoEnds()).dualAtPenalty(1)).toMatchObject({ estimate: -Infinity, solved: false, certified: false });
    expect(duality(on(BOX, 'x', 'x^2 <= 0')).dualAtPenalty(1).solved).toBe(false);
    expect(duality(on(BOX, 'x', 'x >= 1', 'x <= 0')).dualAtPenalty(1).solved).toBe(false);
  });

  it('says when a two-sided row hides a part of λ, and refuses a c that is not positive', () => {
    expect(duality(on({}, '-x^2', '-1 <= x <= 1')).dualAtPenalty(100).note).toContain('two-sided');
    expect(() => duality(RAY).dualAtPenalty(0)).toThrow(/above 0/);
  });
});

describe('the check of a run', () => {
  /** Each theorem's verdict, followed by the hypotheses that fail. */
  const verdicts = ({ theorems }: RunCheck): Record<string, string> =>
    Object.fromEntries(theorems.map(({ theorem, verdict, failed }) => [theorem, [verdict, ...failed].join(' ')]));
  const all = (check: RunCheck): string[] => [...new Set(Object.values(verdicts(check)))];

  it('finds every conclusion in a regular convex problem', () => {
    for (const options of [{}, { inner: 'global' }, { textbook: false }, { penalty: 'fixed', c: 1 }])
      expect(all(duality(BOWL).checkRun(options))).toEqual(['holds']);
    const maximum = { variables: { x: BOX }, maximize: '5 - (x - 2)^2', constraints: ['x <= 1'] };
    expect(all(duality(maximum).checkRun())).toEqual(['holds']);
  });

  it('keeps both multipliers of a two-sided row', () => {
    // Both begin at 1, so their sum is 0, at which x would be far from minimising ℒ.
    const questions = duality(on(BOX, '(x - 3)^2', '-1 <= x <= 1'), { phi: 'exponential' });
    const check = questions.checkRun({ inner: 'global', multipliers: 'frozen', penalty: 'fixed', maxIterations: 3 });
    expect([check.result.history[2].lambda, check.epsilon < 1e-6]).toEqual([[0], true]);
  });

  it('blames εₙ when a local solver misses the global minimum', () => {
    const local = duality(QUARTIC).checkRun();
    expect(verdicts(local)).toMatchObject({
      'Theorem 5': 'fails convex',
      'Theorem 7': 'holds',
      'Corollary 11': 'fails epsilon',
      'Corollary 12': 'holds',
      'Theorem 10': 'fails epsilon',
    });
    expect(local.epsilon).toBeGreaterThan(3 - 1.0703);
    expect(verdicts(duality(QUARTIC).checkRun({ inner: 'global' }))).toMatchObject({
      'Corollary 11': 'holds',
      'Theorem 10': 'holds',
      'Theorem 11': 'holds',
    });
  });

  it('blames (B3) when neither λ nor c may move', () => {
    // xₙ = 1/c throughout, and Θ(0, c) = −1/(2c).
    const check = duality(RAY).checkRun({ multipliers: 'frozen', penalty: 'fixed', c: 4 });
    expect(verdicts(check)).toMatchObject({
      'Theorem 5': 'vacuous',
      'Theorem 7': 'fails B3',
      'Theorem 11': 'fails B3',
    });
    expect(check.theorems.at(-1)?.message).toMatch(/is 0.125 short of Θ\*. \(B3\) fails.* 0.25/);
  });

  it('sees c grow in Example 20, which has no saddle point, and blames (B3) if it may not', () => {
    const questions = duality(twoEnds(BOX));
    expect(verdicts(questions.checkRun({ inner: 'global' }))).toMatchObject({
      'Corollary 11': 'holds',
      'Theorem 10': 'vacuous',
      'Theorem 11': 'vacuous',
    });
    const fixed = questions.checkRun({ inner: 'global', penalty: 'fixed', c: 4, maxIterations: 12 });
    expect(verdicts(fixed)['Theorem 10']).toBe('fails B3');
  });

  it('blames the axioms for the sharp Lagrangian of Example 21', () => {
    const check = duality(RAY, { phi: 'sharp' }).checkRun({ lambda: 3, c: 5, multipliers: 'frozen', penalty: 'fixed' });
    expect(verdicts(check)).toMatchObject({
      'Corollary 7': 'fails axioms',
      'Corollary 8': 'fails axioms',
      'Theorem 10': 'holds',
    });
    expect(check.theorems[2].message).toContain('lacks (A5), (A6), (A11)');
  });

  it('names (B1), (B2) and infeasibility', () => {
    expect(verdicts(duality(twoEnds()).checkRun({ penalty: 'fixed', c: 1 }))['Theorem 7']).toContain('B1');
    expect(verdicts(duality(on(BOX, 'x', 'x^2 <= 0')).checkRun())['Theorem 7']).toBe('holds B2');
    expect(verdicts(duality(on(BOX, 'x', 'x >= 1', 'x <= 0')).checkRun())['Theorem 7']).toMatch(/^fails feasible/);
  });

  it('finds no limit point across a duality gap', () => {
    const gap = { variables: { x: { start: 1 }, y: {} }, minimize: 'exp(-y)', constraints: ['soc(x, x, y)'] };
    expect(verdicts(duality(gap, { timeLimit: 4 }).checkRun())['Theorem 7']).toMatch(/^vacuous/);
  });

  it('decides nothing from a run that was cut short', () => {
    expect(all(duality(BOWL).checkRun({ maxIterations: 2 }))).toEqual(['vacuous', 'undecided']);
    expect(all(duality(BOWL).checkRun({ maxIterations: 0 }))).toEqual(['undecided']);
  });

  it('refuses a misspelt option, and wants its parts where there are no defaults', () => {
    expect(() => duality(RAY).checkRun({ iner: 'global' } as object)).toThrow(/'inner'/);
    const registry = builtins();
    const method = { inner: 'lbfgs', multipliers: 'first-order', penalty: 'on-progress' };
    const solver = createSolver({ phi: 'hpr', registry, ...method });
    const bare = createDuality(compile(RAY), {
      phi: 'hpr',
      registry,
      solver,
      local: registry.create('inner', 'lbfgs'),
    });
    expect(() => bare.checkRun()).toThrow(/must name inner, multipliers and penalty/);
    expect(all(bare.checkRun(method))).toEqual(['holds']);
  });
});
