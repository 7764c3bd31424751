// Which tests each axiom gets. Those at everyday scales come first, since their witnesses are the simplest.
import { largest, type Axiom } from '@alm/core';
import { WIDE } from './search/random.js';
import { widened, type Test } from './search/search.js';
import type { Space } from './search/space.js';
import { A11 } from './tests/derivative.js';
import * as limits from './tests/limits.js';
import { A10, A7, concave, convexInY, monotoneInY } from './tests/shape.js';
import { A1, A2, A3, A4, A5, A6 } from './tests/signs.js';
import * as thresholds from './tests/thresholds.js';

const { atAnyMultiplier, bottomless, gains, gainsNearK, notAbove, notBelow, vanishes } = limits;

/** The test at everyday scales, and then at all. */
const twice = (...[test, ...roles]: Parameters<typeof widened>): Test[] => [test, widened(test, ...roles)];
const andAnyMultiplier = (test: Test): Test[] => [test, atAnyMultiplier(test)];

/** The tests of each axiom beyond those of the weaker forms that it implies. */
export function plan(): Record<Axiom, readonly Test[]> {
  const recedes = bottomless('fixed');
  return {
    A1: [...twice(A1, ['y', 'lambda'], ['c']), ...thresholds.A1],
    A2: twice(A2, ['y'], ['c']),
    A3: twice(A3, ['y'], ['c'], { ...WIDE, c: 5 }),
    A4: twice({ ...A4, share: 2 }, ['y'], ['c', 'lambda']),
    A5: twice(A5, ['y', 'lambda'], ['c']),
    A6: twice(A6, ['y', 'lambda'], ['c']),
    A7: [...twice(A7, ['y', 'lambda'], ['c']), ...thresholds.A7],
    A8: [...twice(convexInY, ['y', 'y', 'lambda'], ['c']), monotoneInY, ...thresholds.A8],
    A9: [...twice(concave(false), ['y', 'lambda', 'lambda'], ['c']), thresholds.A9],
    A9s: [concave(true), thresholds.A9s],
    A10: [A10, thresholds.A10],
    A11,
    A12: [...andAnyMultiplier(gains('fixed')), gainsNearK('fixed')],
    A12s: [gains('moving')],
    A13r: andAnyMultiplier(notBelow('fixed', true)),
    A13: [notBelow('fixed', false), recedes],
    A13sr: [notBelow('moving', true)],
    A13s: [notBelow('moving', false)],
    A14r: andAnyMultiplier(vanishes('fixed', true)),
    A14: [vanishes('fixed', false), recedes],
    A14sr: [vanishes('moving', true)],
    A14s: [vanishes('moving', false)],
    A15r: andAnyMultiplier(notAbove(true)),
    A15: [notAbove(false)],
  };
}

/** (A12)–(A14) at some multipliers only, for Remark 10. */
export const limitsAt = (kind: limits.Multipliers): Test[] => [
  gains(kind),
  gainsNearK(kind),
  bottomless(kind),
  ...[true, false].flatMap((bounded) => [notBelow(kind, bounded), vanishes(kind, bounded)]),
];

/** The axioms that speak of no point, and so hold for every Φ on this cone with this Λ. */
export function vacuousAxioms(space: Space): Axiom[] {
  const axioms: Axiom[] = [];
  if (space.fills(0)) axioms.push('A3', 'A12', 'A12s');
  // A subspace is orthogonal to its polar cone.
  if (largest(space.inK) === 0) axioms.push('A5');
  if (space.polarOnly || space.fills(1)) axioms.push('A6');
  return axioms;
}
