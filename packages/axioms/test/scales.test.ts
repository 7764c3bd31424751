import { nonnegative, nonpositive, psd, secondOrder, zero } from '@alm/cones';
import type { Axiom, Cone, Phi } from '@alm/core';
import { hpr } from '@alm/phi-hpr';
import { lowner, separable } from '@alm/phi-kit';
import { sharp } from '@alm/phi-rockafellar-wets';
import { describe, expect, test } from 'vitest';
import { checkAxioms, type AxiomOptions } from '../src/index.js';
import { BROKEN, plus, SOUND, varied, withC, type Change } from './variants.js';

const having = (mark: 'witness' | 'vacuous', phi: Phi, cone: Cone, options?: AxiomOptions): Axiom[] =>
  Object.entries(checkAxioms(phi, cone, options).axioms).flatMap(([axiom, found]) =>
    found[mark] ? [axiom as Axiom] : [],
  );
const refuted = (phi: Phi, cone: Cone): Axiom[] => having('witness', phi, cone);

/** Every variant is tried on one inequality, and on one of these in turn. */
const OTHERS = [nonnegative(3), secondOrder(3), psd(2)];
const withCones = <Row extends unknown[]>(rows: Row[]) =>
  rows.map((row, k) => ({ story: row[0], row, cones: [nonpositive(1), OTHERS[k % OTHERS.length]] }));

describe('a subtle fault is caught', () => {
  test.each(withCones(BROKEN))('$story', ({ row: [, change, failing, holding], cones }) => {
    for (const cone of cones) {
      const found = refuted(varied(change), cone);
      expect(found, cone.name).toEqual(expect.arrayContaining(failing));
      expect(holding.filter((axiom) => found.includes(axiom))).toEqual([]);
    }
  });

  test.each<[string, (distance: number, lambda: number, c: number, y: number) => boolean]>([
    ['c > 5', (_d, _l, c) => c > 5],
    ['c > 1e11', (_d, _l, c) => c > 1e11],
    ['c > 1e25', (_d, _l, c) => c > 1e25],
    ['20 < c < 50', (_d, _l, c) => c > 20 && c < 50],
    ['c < 1e-4', (_d, _l, c) => c < 1e-4],
    ['λ > 1000', (_d, l) => l > 1000],
    ['y is far inside K', (d, _l, _c, y) => d === 0 && y > 1e5],
    ['y is just outside K', (d) => d > 0 && d < 1e-7],
  ])('NaN whenever %s', (_story, where) => {
    const phi = varied(plus((...at) => (where(...at) ? NaN : 0)));
    for (const cone of [nonpositive(1), psd(2)]) expect(() => checkAxioms(phi, cone)).toThrow('mine: is NaN at y =');
  });
});

describe('a limit that is slow or late is not refuted', () => {
  test.each(withCones(SOUND))('$story', ({ row: [, change, failing], cones }) => {
    for (const cone of cones)
      expect(refuted(varied(change), cone).filter((axiom) => !failing.includes(axiom))).toEqual([]);
  });

  const slowly: Change = withC(Math.log1p);

  test('the sharp Lagrangian is unbounded below only until ln c outgrows λ', () => {
    for (const cone of [nonpositive(2), secondOrder(3)])
      expect(refuted(varied(slowly, sharp()), cone)).toEqual(['A5', 'A6', 'A11']);
  });

  test("a barrier's wall comes as near as 1/ln c", () => {
    const barrier = lowner({ name: 'barrier', psi: { value: (t) => t / (1 - t), limit: 1 } });
    expect(refuted(varied(slowly, barrier), nonpositive(2))).toEqual(['A9s']);
  });
});

type Formula = (y: number, lambda: number, c: number) => number;
const { cosh, exp, max, sqrt } = Math;
const textbook: Formula = (y, l, c) => (max(l + c * y, 0) ** 2 - l * l) / (2 * c);

// prettier-ignore
test.each<[string, Formula, Axiom[]]>([
  ['ln(1 + c)', (y, l, c) => textbook(y, l, Math.log(1 + c)), []],
  ['c·(cosh y − 1)', (y, l, c) => (l && (l * (exp(c * y) - 1)) / c) + c * (cosh(max(y, 0)) - 1), ['A9s']],
  ['cosh(λ + cy) − cosh λ', (y, l, c) => (cosh(max(l + c * y, 0)) - cosh(l)) / c, ['A9', 'A9s']],
  ['t + √(t² + 1)', (y, l, c) => (c * l * y + sqrt((c * l * y) ** 2 + 1) - 1) / c, ['A9', 'A9s', 'A12', 'A12s']],
  ['(1 + y)^c', (y, l, c) => (l * (max(1 + y, 0) ** (c + 1) - 1)) / (c + 1), ['A9s', 'A12', 'A12s']],
  ['(λ + cy)² − λ², beside a kink of 1e-6', (y, l, c) => textbook(y, l, c) + 1e-6 * max(y, 0), ['A11']],
])('at no scale does the rounding or overflow of %s refute anything', (_story, value, failing) => {
  expect(refuted(separable({ name: 'mine', value }), nonpositive(2))).toEqual(failing);
});

test('an axiom that speaks of no point is vacuous, and still counts as passed', () => {
  const everything: Cone = { name: 'free', dimension: 2, project: (y, out) => out.set(y) };
  const line: Cone = { name: 'line', dimension: 2, project: ([a, b], out) => void out.fill((a + b) / 2) };
  const trials = 10;
  expect(having('vacuous', hpr(), nonpositive(2), { trials })).toEqual([]);
  expect(having('vacuous', hpr(), psd(2), { trials, admissible: 'polar' })).toEqual(['A6']);
  expect(having('vacuous', hpr(), line, { trials })).toEqual(['A5']);
  expect(having('vacuous', hpr(), everything, { trials })).toEqual(['A3', 'A5', 'A12', 'A12s']);
  const { axioms, theorems } = checkAxioms(hpr(), zero(2), { trials });
  expect([axioms.A5, axioms.A6]).toEqual(Array(2).fill({ verdict: 'passed', vacuous: true }));
  expect(theorems.map(({ name }) => name)).toContain('Corollary 7');
});
