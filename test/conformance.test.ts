import { describe, expect, test } from 'vitest';
import * as check from '../packages/axioms/src/index.js';
import { nonnegative, pointwise, product, psd, secondOrder, zero } from '../packages/cones/src/index.js';
import numeric from '../packages/inner-numeric/src/index.js';
import { compile } from '../packages/model/src/index.js';
import { builtins } from '../packages/solver/src/index.js';

// Each Φ is checked in paper-claims.test.ts, which has the reports that its check needs.
const registry = builtins().use(numeric);

/** These leave small problems alone unless they are told otherwise, and need ones with their own structure. */
const SPECIAL = {
  presolve: [
    {
      variables: { x: { size: 5, lower: 0, upper: 9 }, fixed: { lower: 2, upper: 2 } },
      minimize: '(x[0] - 3)^2 + (x[2] - 4)^2 + x[1] + 2 * x[3] - x[4] + fixed',
      constraints: ['2 * x[4] <= 6', 'x[0] + x[1] == 4', 'x[0] + x[2] - x[3] + fixed <= 7', 'sum(x) <= 100'],
    },
  ],
  chordal: [
    {
      variables: { x: { size: 4, start: 3 } },
      minimize: 'sum(x)',
      constraints: ['psd([[x[0], 1, 0, 0], [1, x[1], 1, 0], [0, 1, x[2], 1], [0, 0, 1, x[3]]])'],
    },
  ],
};

describe('every built-in part keeps its contract', () => {
  test.each(registry.names('cones'))('the cone %s', (name) => {
    const sizes = /exponential|power/.test(name) ? [3, 6] : [2, 3, 5];
    for (const size of sizes) expect(check.checkCone(registry.get('cones', name)(size))).toEqual([]);
  });

  test.each(['power', 'dual-power'])('the cone %s with weights', (name) => {
    for (const size of [4, 6])
      expect(check.checkCone(registry.get('cones', `${name}:weights=1/5/2`)(size))).toEqual([]);
  });

  test('products and weighted cones', () => {
    expect(check.checkCone(product(zero(1), secondOrder(3), psd(2)))).toEqual([]);
    expect(check.checkCone(pointwise(nonnegative(3), [0.5, 1, 2]))).toEqual([]);
  });

  test.each([...registry.names('inner'), 'newton:slacks=false'])('the inner solver %s', (name) => {
    expect(check.checkInner(registry.create('inner', name))).toEqual([]);
  });

  // Their defaults are checked in paper-claims.test.ts. These options change the formula.
  test.each([
    'exponential:extrapolate=1',
    'penalized-exponential:extrapolate=1',
    'frisch:extrapolate=0.5',
    'carroll:extrapolate=0.5',
    'power:b=2,extrapolate=1',
    'essentially-quadratic:power=4',
    'mangasarian:power=4,quadratic=0',
    'penalty:alpha=1',
    'rockafellar-wets:power=1',
  ])('the Φ %s', (choice) => {
    expect(check.checkPhi(registry.create('phi', choice), nonnegative(2))).toEqual([]);
  });

  test.each(registry.names('multipliers'))('the multiplier rule %s', (name) => {
    expect(check.checkMultiplierRule(registry.create('multipliers', name))).toEqual([]);
  });

  test.each(registry.names('penalty'))('the penalty rule %s', (name) => {
    expect(check.checkPenaltyRule(registry.create('penalty', name))).toEqual([]);
  });

  test.each(registry.names('schedule'))('the schedule %s', (name) => {
    expect(check.checkSchedule(registry.create('schedule', name))).toEqual([]);
  });

  test.each(registry.names('rewrites'))('the rewrite %s', (name) => {
    const problems = SPECIAL[name]?.map((model) => compile(model));
    const choice = { presolve: 'presolve:always=true', chordal: 'chordal:always=true,merge=false' }[name] ?? name;
    expect(check.checkRewrite(registry.create('rewrites', choice), problems)).toEqual([]);
  });
});
