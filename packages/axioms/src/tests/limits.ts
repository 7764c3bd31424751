// (A12)–(A15), along paths y = Nᵃ·k + Nᵇ·u, λ + N⁻ᵉ·λ′ as N grows. k ∈ K and u ∈ K* are orthogonal, so that
// dist(y, K) = Nᵇ·‖u‖. The strong forms let λ move, and the restricted ones keep a ≤ 0.
import { largest } from '@alm/core';
import { difference, type Point, type Sum } from '../search/probe.js';
import { pick, shownBy, type Draw, type Test } from '../search/search.js';
import type { Space } from '../search/space.js';
import { staysBounded, staysPositive } from '../search/trends.js';
import type { SpecialMultipliers } from '../theorems.js';
import { along, scaled, type Vector } from '../vectors.js';
import { feasible } from './signs.js';

/** Which λ a test ranges over: any one, any bounded sequence, or one of those that Remark 10 may use. */
export type Multipliers = 'fixed' | 'moving' | SpecialMultipliers;

/** N runs through 1e3, 1e6, …, 1e24. */
const RUNGS = 8;
const rung = (n: number): number => 1000 ** (n + 1);

const BOUNDED = [0, -0.5, -1, -2];
const UNBOUNDED = [1, 0.5, 2];
/** For b. With −∞ the path lies in K. */
const NEARING = [-Infinity, -0.25, -0.5, -1, -2];
/** (A14) may choose how near to K it stays. This is the least distance whose square is still a number. */
const NEAREST = 1e-150;

function multiplierPath(space: Space, kind: Multipliers, { vectors, choices }: Draw): (N: number) => Vector {
  const [, , a, b] = vectors;
  if (kind === 'zero' || (kind === 'fixed' && pick(choices[3], [true, false, false, false]))) return () => space.zero;
  const lambda = kind === 'interior' ? along(space.polar(a), largest(a) || 1, space.inPolar) : space.multiplier(a);
  if (kind !== 'moving') return () => lambda;
  const [end, offset, e] = [pick(choices[3], [space.zero, lambda]), space.multiplier(b), pick(choices[2], UNBOUNDED)];
  return (N) => along(end, N ** -e, offset);
}

/** The path of y, given the exponents a to choose from and the length of u at each N. */
function path(space: Space, draw: Draw, growth: number[], distance: (N: number) => number): (N: number) => Vector {
  const [k, u] = space.pair(draw.vectors[0]);
  const a = pick(draw.choices[0], growth);
  return (N) => along(scaled(N ** a, k), distance(N), u);
}

const test = (refute: Test['refute'], share = 0.5): Test => ({ decades: 2, share, refute });

export const gains = (kind: Multipliers): Test =>
  test((probe, draw) => {
    const { space } = probe;
    if (largest(space.pair(draw.vectors[0])[1]) === 0) return undefined;
    const y = path(space, draw, [0, 0, -1, 1], (N) => N ** pick(draw.choices[1], [0, 0, 0.5, 1, 2]));
    const [lambda, [first]] = [multiplierPath(space, kind, draw), draw.numbers];
    const last = rung(RUNGS - 1);
    // The axiom leaves out the y at which Φ is infinite at c₀.
    if (!Number.isFinite(probe.value([y(last), lambda(last), first]))) return undefined;
    const run = staysBounded(probe, (c) => difference([y(c), lambda(c), c], [y(c), lambda(c), first]), first, last);
    return shownBy(
      run,
      'y keeps its distance from K and c grows, but the gain of Φ over its value at c₀, which follows each point, is bounded',
    );
  }, 1);

/** Refutes by a path on which sign·Φ stays above a positive number. */
function lingers(
  sign: (draw: Draw) => number,
  at: (space: Space, draw: Draw) => (N: number) => Point,
  why: string,
): Test {
  return test((probe, draw) => {
    const point = at(probe.space, draw);
    return shownBy(
      staysPositive(probe, (n) => [[sign(draw), point(rung(n))]], RUNGS),
      why,
    );
  });
}

const nearing = (space: Space, draw: Draw, bounded: boolean): ((N: number) => Vector) =>
  path(space, draw, bounded ? BOUNDED : UNBOUNDED, (N) => N ** pick(draw.choices[1], NEARING));

export const notBelow = (kind: Multipliers, bounded: boolean): Test =>
  lingers(
    () => -1,
    (space, draw) => {
      const [y, lambda] = [nearing(space, draw, bounded), multiplierPath(space, kind, draw)];
      return (N) => [y(N), lambda(N), N];
    },
    'c grows and y nears K or lies in it, but Φ stays below a negative number',
  );

export const vanishes = (kind: Multipliers, bounded: boolean): Test =>
  lingers(
    ({ choices }) => pick(choices[4], [-1, 1]),
    (space, draw) => {
      const y = path(space, draw, bounded ? BOUNDED : UNBOUNDED, () => pick(draw.choices[1], [0, NEAREST]));
      const lambda = multiplierPath(space, kind, draw);
      return (N) => [y(N), lambda(N), N];
    },
    'c grows and y is in K or as near as numbers allow, but Φ stays away from 0',
  );

export const notAbove = (bounded: boolean): Test =>
  lingers(
    () => 1,
    (space, draw) => {
      const [y, lambda] = [nearing(space, draw, bounded), multiplierPath(space, 'moving', draw)];
      return (N) => [y(N), lambda(N), draw.numbers[0] * N ** pick(draw.choices[4], [0, 0, -0.5, -1])];
    },
    'λ and c are bounded and y nears K or lies in it, but Φ stays above a positive number',
  );

/**
 * A Φ like −ln(1 + c·|y|)/c reaches −1 only at a y beyond all floating-point numbers. It shows itself at one large c, by
 * falling as much with each factor 1e15 in y as with the one before. That refutes both (A13) and (A14).
 */
export const bottomless = (kind: Multipliers): Test =>
  test((probe, draw) => {
    const c = 1e9;
    const k = feasible(probe.space, draw.vectors[0], draw.choices[0]);
    const lambda = multiplierPath(probe.space, kind, draw)(c);
    const at = (n: number): Point => [scaled(1e15 ** (n + 3), k), lambda, c];
    const falls = staysPositive(probe, (n): Sum => difference(at(n), at(n + 1)), 4);
    const explanation = 'however large c is, Φ falls without bound as y recedes within K, as it does here';
    return falls && { explanation, points: [0, 1, 2, 3, 4].map(at) };
  });
