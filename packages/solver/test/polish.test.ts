import { createRewritingSolver } from '@alm/core';
import { newton } from '@alm/inner-newton';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { builtins, compile, matrixProblem, simplex, solve } from '../src/index.js';

const seeded = { seed: 18, numRuns: 40 };
const hundredths = (least, most) => fc.integer({ min: least, max: most }).map((k) => k / 100);

const WYNDOR = {
  variables: { doors: { lower: 0 }, windows: { lower: 0 }, idle: { lower: 0 } },
  maximize: '3 * doors + 5 * windows + idle / 4',
  constraints: { one: 'doors <= 4', two: '2 * windows <= 12', three: '3 * doors + 2 * windows + idle <= 18' },
};

describe('a polished solution', () => {
  it('of a linear program is its vertex', () => {
    const { values, objective, multipliers } = solve(WYNDOR);
    expect(values).toEqual({ doors: 2, windows: 6, idle: 0 });
    expect(objective).toBe(36);
    expect(multipliers.one).toBe(0);
    expect(multipliers.two).toBeCloseTo(1.5, 13);
  });

  it('is left out on request, and for whoever studies the method', () => {
    expect(solve(WYNDOR, { inner: 'newton', polish: false }).values.idle).toBeGreaterThan(0);
    expect(solve(WYNDOR, { inner: 'newton', c: 1e8 }).values.idle).toBeGreaterThan(0);
    expect(solve(WYNDOR, { inner: 'newton', c: 1e8, polish: true }).values.idle).toBe(0);
  });

  it('is given to a specialised solver that does not say that it tries the active set', () => {
    const inner = { ...newton(), specialisedFor: () => true };
    const program = matrixProblem({ q: [-3, -5, -0.25], A: [[3, 2, 1]], rowUpper: 18, lower: 0, upper: [4, 6, 9] });
    expect(solve(program, { inner, polish: false }).x[2]).toBeGreaterThan(0);
    expect(solve(program, { inner, polish: true }).x).toEqual([2, 6, 0]);
  });

  it('is the projection on a simplex, with its zeros exact, in any units', () => {
    const targets = fc.array(hundredths(-100, 100), { minLength: 3, maxLength: 8 });
    fc.assert(
      fc.property(targets, fc.constantFrom(1e-6, 1, 1e7), (target, unit) => {
        const sorted = [...target].sort((a, b) => b - a);
        const level = Math.max(...sorted.map((_, k) => (sorted.slice(0, k + 1).reduce((a, b) => a + b) - 1) / (k + 1)));
        // Where no bound is active, there is nothing to polish.
        fc.pre(sorted.at(-1) < level - 1e-9);
        const { values, boundMultipliers } = solve({
          parameters: { target, unit },
          variables: { w: { size: target.length, lower: 0 } },
          minimize: 'sum((w / unit - target)^2)',
          constraints: ['sum(w) == unit'],
        });
        target.forEach((value, j) => {
          if (value < level - 1e-9) expect(values.w[j]).toBe(0);
          expect(values.w[j] / unit).toBeCloseTo(Math.max(0, value - level), 11);
          expect(boundMultipliers.w[j] * unit).toBeCloseTo(2 * Math.min(0, value - level), 9);
        });
      }),
      seeded,
    );
  });

  it('trades exactly nothing of an asset that is not worth its costs', () => {
    fc.assert(
      fc.property(
        fc.array(fc.tuple(hundredths(1, 99), hundredths(-40, 40)), { minLength: 2, maxLength: 8 }),
        (assets) => {
          const [old, pull] = [0, 1].map((k) => assets.map((asset) => asset[k]));
          const { values } = solve({
            parameters: { old, pull },
            variables: { w: { size: old.length } },
            minimize: 'sum((w - old - pull)^2) / 2 + 0.205 * sum(abs(w - old))',
          });
          pull.forEach((gain, j) => {
            if (Math.abs(gain) < 0.205) expect(values.w[j]).toBe(old[j]);
            else expect(values.w[j]).toBeCloseTo(old[j] + gain - 0.205 * Math.sign(gain), 12);
          });
        },
      ),
      seeded,
    );
  });

  it('is on its bounds beside a cone', () => {
    const { values, inner } = solve({
      variables: { w: { size: 3, lower: 0 } },
      maximize: 'dot([3, 4, -1], w)',
      constraints: ['soc(1, w)'],
    });
    expect(inner).toBe('conic');
    expect(values.w).toEqual([expect.closeTo(0.6, 4), expect.closeTo(0.8, 4), 0]);
  });

  it('is on its bounds with plain functions, at the price of a few calls', () => {
    const run = (polish) => {
      let calls = 0;
      const minimize = (x) => (calls++, (x[0] + 1) ** 2 + (x[1] - 3) ** 2 + (x[2] - 3) ** 2);
      const constraints = { sum: { value: (x) => x[0] + x[1] + x[2], upper: 2 } };
      return { ...solve({ start: [1, 1, 1], lower: 0, minimize, constraints }, { polish }), calls };
    };
    const [rough, clean] = [run(false), run(true)];
    expect(clean.x).toEqual([0, expect.closeTo(1, 6), expect.closeTo(1, 6)]);
    expect(clean.calls - rough.calls).toBeLessThanOrEqual(4);
  });

  it('is on a bound that is far from 0', () => {
    const model = { variables: { t: { lower: 1.7e9, upper: 1700001000.1 }, u: { lower: 0.1 } }, minimize: 'u - t' };
    expect(solve(model).values).toEqual({ t: 1700001000.1, u: 0.1 });
  });

  it('keeps a small value that is meant', () => {
    const { values } = solve({
      variables: { make: { lower: 0 }, open: { lower: 0, upper: 1 } },
      minimize: '2 * make + 5000 * open',
      constraints: ['make >= 130', 'make <= 1e12 * open'],
    });
    expect(values.open).toBeGreaterThanOrEqual(1.2999e-10);
  });

  it.each([
    ['is infeasible', (x) => x.map((value) => 1.001 * value)],
    ['has a worse objective', (x) => x.map((value) => 0.999 * value)],
    ['is not a number', (x) => x.map(() => NaN)],
  ])('is refused if it %s', (_, spoil) => {
    const parts = { phi: 'hpr', inner: 'newton', multipliers: 'lean', penalty: 'on-progress', rewrites: [] };
    const run = (polish) => createRewritingSolver({ ...parts, registry: builtins(), polish }).solve(compile(WYNDOR));
    expect(run(({ x, mu }) => [{ x: spoil(x), mu }]).x).toEqual(run(undefined).x);
  });
});

describe('the multipliers of bounds', () => {
  it('are the reduced costs, signed like those of constraints', () => {
    expect(solve(WYNDOR).boundMultipliers).toEqual({ doors: 0, windows: 0, idle: expect.closeTo(-0.75, 12) });
  });

  it.each([
    ['smooth', 'sum((x - [-1, 0.5, 3])^2) + x[0] * x[2]', []],
    ['with kinks', 'sum((x - [-1, 0.5, 3])^2) + max(x[0] + x[1], 0.4 + x[2] / 10)', ['kinks']],
  ])('are those of the same bounds stated as constraints: %s', (_, minimize, rewrites) => {
    const bounded = solve({ variables: { x: { size: 3, lower: 0, upper: 1 } }, minimize });
    const stated = solve({ variables: { x: { size: 3 } }, minimize, constraints: { box: '0 <= x <= 1' } });
    expect(bounded.rewrites).toEqual(rewrites);
    expect(bounded.boundMultipliers.x).toEqual(stated.multipliers.box.map((value) => expect.closeTo(value, 5)));
  });

  it('survive the rewrite of a long sum', () => {
    const { boundMultipliers, rewrites } = solve({
      variables: { x: { size: 2000, lower: 1 } },
      minimize: 'sum(x)^2 / 2000 + sum(x^2)',
    });
    expect(rewrites).toEqual(['sums']);
    expect(boundMultipliers.x[7]).toBeCloseTo(-4, 6);
  });

  it('hold a fixed variable with either sign', () => {
    const { boundMultipliers } = solve({
      variables: { x: { size: 2, lower: 1, upper: 1 } },
      minimize: '3*x[0] - x[1]',
    });
    expect(boundMultipliers.x).toEqual([-3, 1]);
  });

  it('are missing where a set takes the place of bounds', () => {
    expect(solve({ start: [1, 0], set: simplex(2), minimize: (x) => x[0] }).boundMultipliers).toBeUndefined();
  });
});

describe('the values of constraints', () => {
  it('are their rows at x', () => {
    expect(solve(WYNDOR).constraintValues).toEqual({ one: 2, two: 12, three: 18 });
  });

  it('are matrices for a matrix inequality', () => {
    const { constraintValues } = solve({
      variables: { t: {} },
      minimize: 't',
      constraints: { m: 'psd([[t, 2], [2, t]])' },
    });
    expect(constraintValues.m.flat()).toEqual([2, 2, 2, 2].map((value) => expect.closeTo(value, 5)));
  });

  it('are there when a run is cut short', () => {
    const { status, values, constraintValues } = solve(WYNDOR, { maxInnerIterations: 1 });
    expect(status).toBe('iteration-limit');
    expect(constraintValues.two).toBe(2 * values.windows);
  });
});
