// (A7)–(A10): monotonicity, convexity and continuity.
import { largest } from '@alm/core';
import { difference, type Point, type Probe, type Sum } from '../search/probe.js';
import { pick, shownBy, type Refutation, type Test } from '../search/search.js';
import { along, scaled, type Vector } from '../vectors.js';

/** Chords are long or short, to find both a bend on the large scale and a local one. */
const LENGTHS = [1, 1, 0.1, 0.01];

const between = (a: Vector, t: number, b: Vector): Vector => along(scaled(1 - t, a), t, b);

/** 1, or the factor that brings c·y to a few units, where a Φ does its bending. */
const ownScale = (choice: number, c: number, ...ys: Vector[]): number =>
  pick(choice, [0, 1, 3, 10]) / (c * (Math.max(...ys.map((y) => largest(y))) || 1)) || 1;

/** Refutes convexity (`sign` 1) or concavity (−1) by the midpoint of part of a segment. */
function bends(probe: Probe, sign: 1 | -1, at: (t: number) => Point, choice: number): Refutation | undefined {
  const length = pick(choice, LENGTHS);
  const sum: Sum = [
    [-sign / 2, at(0)],
    [sign, at(length / 2)],
    [-sign / 2, at(length)],
  ];
  const side = sign > 0 ? 'above' : 'below';
  return shownBy(probe.positive(sum) && [sum], `the second point is midway, and Φ there is ${side} the others' mean`);
}

export const A7: Test = {
  decades: 5,
  share: 2,
  refute(probe, { vectors: [y, b], numbers: [c, rise] }) {
    const lambda = probe.space.multiplier(b);
    const sum = difference([y, lambda, c], [y, lambda, c * (1 + rise)]);
    return shownBy(probe.positive(sum) && [sum], 'c rises, and Φ falls');
  },
};

export const convexInY: Test = {
  decades: 3,
  share: 3,
  refute(probe, { vectors: [from, to, b], numbers: [c], choices: [length, scale] }) {
    const lambda = probe.space.multiplier(b);
    const unit = ownScale(scale, c, from, to);
    return bends(probe, 1, (t) => [scaled(unit, between(from, t, to)), lambda, c], length);
  },
};

export const monotoneInY: Test = {
  decades: 3,
  share: 3,
  refute(probe, { vectors: [from, a, b], numbers: [c], choices: [length, scale] }) {
    const lambda = probe.space.multiplier(b);
    const y = scaled(ownScale(scale, c, from), from);
    const step = pick(length, LENGTHS) * ownScale(scale, c, a);
    const sum = difference([along(y, step, probe.space.point(a)), lambda, c], [y, lambda, c]);
    return shownBy(probe.positive(sum) && [sum], 'the first y less the second is in K, and Φ is larger at the first');
  },
};

/** (A9), or with c moving too, (A9s). */
export const concave = (strong: boolean): Test => ({
  decades: 3,
  share: 2,
  refute(probe, { vectors: [y, a, b], numbers: [c, other], choices: [length] }) {
    const [from, to] = [probe.space.multiplier(a), probe.space.multiplier(b)];
    return bends(probe, -1, (t) => [y, between(from, t, to), strong ? (1 - t) * c + t * other : c], length);
  },
});

/** A jump counts from this share of 1 + |Φ| on, and on a curved cone of c·‖y‖ too, whose square root rounding leaves. */
const JUMP = 1e-6;

/** The refutation by `at(h)` tending to `at(0)`, if Φ stays above its value there. `exact` lets +∞ count. */
export function jumpsUp(probe: Probe, at: (h: number) => Point, exact: boolean): Refutation | undefined {
  const end = at(0);
  const limit = probe.value(end);
  if (!Number.isFinite(limit)) return undefined;
  const points = [2 ** -20, 2 ** -27, 2 ** -34, 2 ** -41].map(at);
  const curved = probe.space.cone.interval ? 0 : end[2] * largest(end[0]);
  let least = JUMP * (1 + Math.abs(limit) + curved) + probe.cancellation([[2, end]]);
  for (const point of points) {
    const jump = probe.value(point) - limit;
    if (!(jump >= least) || (jump === Infinity && !exact)) return undefined;
    least = 0.97 * jump;
  }
  // Rounding makes steps too. Its size is taken beside the jump, since shaking the end itself would cross it.
  if (least < Infinity && !(probe.bounds([[1, points[0]]])[0] > limit + least / 2)) return undefined;
  return { explanation: 'the points tend to the last, and Φ stays above its value there', points: [...points, end] };
}

/** The nearest multiple of ¼. Arithmetic on such entries is exact. */
export const snap = (value: number): number => Math.round(4 * value) / 4;

/**
 * A jump is seen only from the very point where it is, so this test goes to multiples of ¼. Elsewhere, and at −∞,
 * rounding decides on which side of a domain's edge a point falls.
 */
export const A10: Test = {
  decades: 1,
  share: 2,
  refute(probe, { vectors: [a, b, d], numbers: [raw], choices: [way] }) {
    const { space } = probe;
    const [y, lambda, c] = [a.map(snap), space.multiplier(b.map(snap)), Math.max(snap(raw), 0.25)];
    const [direction, drift] = [space.multiplier(d), pick(way, [0, 1, -1])];
    return jumpsUp(probe, (h) => [y, along(lambda, h, direction), c + h * drift], Boolean(space.cone.interval));
  },
};
