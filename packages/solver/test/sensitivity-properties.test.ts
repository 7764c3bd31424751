import { seededRandom } from '@alm/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solve, type Model } from '../src/index.js';
import { compare, flat } from './sensitivity-checks.js';
import { FAMILIES } from './sensitivity-families.js';

const seeds = fc.noShrink(fc.noBias(fc.nat()));
/** A difference of re-solves with a step of 1e-3 is itself about this accurate. */
const ACCURACY = 3e-3;
const SLOW = ['long sums', 'plain functions'];

describe('sensitivities agree with differences of re-solves, and are given', () => {
  it.each(Object.keys(FAMILIES))('for %s', (name) => {
    const numRuns = SLOW.includes(name) ? 6 : 15;
    let [compared, complete] = [0, 0];
    fc.assert(
      fc.property(seeds, (seed) => {
        const random = seededRandom(seed);
        const verdict = compare(FAMILIES[name](random), random);
        if (verdict && !verdict.sensitivity.reason) complete++;
        // Differences say nothing if the active set changes within their step.
        if (!verdict?.smooth) return;
        compared++;
        expect(verdict.error).toBeLessThan(ACCURACY);
      }),
      { seed: 1, numRuns },
    );
    expect(complete).toBeGreaterThanOrEqual(0.9 * numRuns);
    expect(compared).toBeGreaterThanOrEqual(0.5 * numRuns);
  });
});

describe('sensitivities are withheld', () => {
  const sensitivity = (model: object, polish: boolean) =>
    solve(model as Model, { sensitivities: ['p'], polish }).sensitivities?.p;
  const draws = fc.tuple(seeds, fc.boolean()).map(([seed, polish]) => {
    const random = seededRandom(seed);
    const unit = 10 ** Math.round(12 * random() - 6);
    return { polish, unit, a: 0.5 + random(), b: 0.5 + random(), kind: random() };
  });
  const pick = <T>(kind: number, all: T[]): T => all[Math.floor(kind * all.length)];

  it('for the values, where a constraint, a kink or a cone is just reached', () => {
    fc.assert(
      fc.property(draws, ({ polish, unit, a, b, kind }) => {
        const distance = `(x / ${unit} - ${a})^2 + (y - ${b})^2`;
        const [p, rest, slope] = pick<[number, object, number]>(kind, [
          [a * unit, { minimize: distance, constraints: { c: 'x <= p' } }, 0],
          [a * a + b * b, { minimize: distance, constraints: { c: `(x / ${unit})^2 + y^2 <= p` } }, 0],
          [Math.hypot(a, b), { minimize: distance, constraints: { c: `soc(p, [x / ${unit}, y])` } }, 0],
          [(a * a) / b, { minimize: distance, constraints: { c: `psd([[p, x / ${unit}], [x / ${unit}, y]])` } }, 0],
          [2 * a, { minimize: `${distance} + p * abs(x / ${unit}) + ${b} * p` }, b],
        ]);
        const found = sensitivity({ parameters: { p }, variables: { x: {}, y: {} }, ...rest }, polish);
        expect(found?.values?.x).toBeUndefined();
        expect(found?.reason).toMatch(/weakly active/);
        expect((found?.objective as number) * p).toBeCloseTo(slope * p, 8);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it('altogether, where the optimal objective has a kink', () => {
    fc.assert(
      fc.property(draws, ({ polish, unit, a, b, kind }) => {
        const [p, minimize, constraints] = pick<[number, string, object]>(kind, [
          [a * unit, `p * x + ${a * unit} * y`, { c: `x + y >= ${b}` }],
          [a * unit, '-x - y', { c: 'x <= p', d: `${b} * x <= ${a * unit} * ${b}`, e: 'y <= 1' }],
          [a * unit, `x + y + max(p, ${a * unit})`, {}],
          [a, 'x + y', { c: `psd(x * eye(2) - diag([p, ${a}]))` }],
        ]);
        const variables = { x: { lower: 0 }, y: { lower: 0 } };
        expect(sensitivity({ parameters: { p }, variables, minimize, constraints }, polish)).toEqual({
          reason: expect.any(String),
        });
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it('wherever small whole numbers make the two sides of a parameter differ, and seldom elsewhere', () => {
    const step = 1e-3;
    let [withheld, needless] = [0, 0];
    fc.assert(
      fc.property(seeds, (seed) => {
        const random = seededRandom(seed);
        const whole = (from: number, to: number): number => from + Math.floor(random() * (to - from + 1));
        const list = (from: number, to: number): string => `[${[0, 0, 0].map(() => whole(from, to)).join()}]`;
        const model = {
          variables: { x: { size: 3, lower: 0, upper: 2 } },
          minimize: `sum((x - ${list(-1, 2)} - p * ${list(0, 1)})^2) + ${whole(0, 2)} * abs(x[0] - x[1])`,
          constraints: {
            a: `dot(${list(0, 1)}, x) <= ${whole(1, 2)} + p`,
            b: `dot(${list(-1, 1)}, x) <= ${whole(0, 1)}`,
          },
        };
        const found = sensitivity({ ...model, parameters: { p: 0 } }, true);
        const [a, b, c] = [-step, 0, step].map((p) => solve({ ...model, parameters: { p } }, { tolerance: 1e-11 }));
        for (const [given, read] of [
          [found?.objective, (result: typeof a) => [result.objective]],
          [found?.values?.x, (result: typeof a) => result.x],
        ] as const) {
          const sides = [a, c].map((side, k) => read(side).map((v, i) => (v - read(b)[i]) / (k ? step : -step)));
          const differ = (u: number[], v: number[]): boolean => u.some((entry, i) => Math.abs(entry - v[i]) > 0.05);
          if (given !== undefined) expect(sides.some((side) => differ(side, flat(given)))).toBe(false);
          else if (differ(sides[0], sides[1])) withheld++;
          else needless++;
        }
      }),
      { seed: 1, numRuns: 60 },
    );
    expect(withheld).toBeGreaterThan(10);
    expect(needless).toBeLessThanOrEqual(3);
  });
});
