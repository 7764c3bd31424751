// (A12)–(A15), along paths y = Nᵃ·k + Nᵇ·u, λ + N⁻ᵉ·λ′ as N grows. k ∈ K and u ∈ K* are orthogonal, so that
// dist(y, K) = Nᵇ·‖u‖. The strong forms let λ move, and the restricted ones keep a ≤ 0.
import { largest } from '@alm/core';
import { difference, type Point, type Probe, type Sum } from '../search/probe.js';
import { pick, shownBy, whereFinite, widened, type Draw, type Refutation, type Test } from '../search/search.js';
import type { Space } from '../search/space.js';
import { recovers, zoneShrinks } from '../search/transients.js';
import { staysBounded, staysPositive } from '../search/trends.js';
import type { SpecialMultipliers } from '../theorems.js';
import { along, scaled, type Vector } from '../vectors.js';
import { feasible } from './signs.js';

/** Which λ a test ranges over: any one, any bounded sequence, or one of those that Remark 10 may use. */
export type Multipliers = 'fixed' | 'moving' | SpecialMultipliers;

/** N runs through 1e3, 1e6, …, 1e48. Further on, the square of c·y would overflow. */
const RUNGS = 16;
const rung = (n: number): number => 1000 ** (n + 1);

const BOUNDED = [0, 0, 0, -0.5, -1, -2];
const UNBOUNDED = [1, 0.5, 2];
/** For b. With −∞ the path lies in K. */
const NEARING = [-Infinity, -0.25, -0.5, -1, -2];
/** (A14) may choose how near to K it stays. This is the least distance whose square is still a number. */
const NEAREST = 1e-150;
/** If Φ is larger by more than `FLAT` this far from K, it still falls with the distance, and (A14) may go nearer. */
const FURTHER = 1e-120;
const FLAT = 1.001;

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
      run && !zoneShrinks(probe, [y(last), lambda(Infinity), last], first) && run,
      'y keeps its distance from K and c grows, but the gain of Φ over its value at c₀, which follows each point, is bounded',
    );
  }, 1);

/** The distances from K at which a zone without penalty is looked for, as powers of ten. Below them 1 + y rounds to 1. */
const ZONES = [-15, 0];
/** A point this many times as far from K lies well outside the zone. */
const OUTSIDE = 30;
/** A gain that follows a power of the distance, up to the sixth, is at most this many times as large there. */
const CONTRAST = OUTSIDE ** 6;
/** A formula that has not rounded y away tells apart two that differ by this share. */
const RESOLUTION = 1e-7;

/**
 * Close to K a gain may be lost to rounding, so its absence counts only if it sets in further out more abruptly than a
 * power would, and not in the steps of a formula that cancels.
 */
export const gainsNearK = (kind: Multipliers): Test =>
  test((probe, draw) => {
    const u = probe.space.polar(draw.vectors[0]);
    if (largest(u) === 0) return undefined;
    const [[first], last] = [draw.numbers, rung(RUNGS - 1)];
    const lambda = multiplierPath(probe.space, kind, draw)(last);
    const at = (r: number, c: number): Point => [scaled(r / largest(u), u), lambda, c];
    let [r, run]: [number, Sum[] | undefined] = [0, undefined];
    for (let exponent = ZONES[0]; exponent <= ZONES[1]; exponent++) {
      const next = Number(`1e${exponent}`);
      const bounded = staysBounded(probe, (c) => difference(at(next, c), at(next, first)), first, last);
      if (!bounded) break;
      [r, run] = [next, bounded];
    }
    if (!run || zoneShrinks(probe, at(r, last), first)) return undefined;
    const [lower, upper] = probe.range([[1, at(r, last)]], 'none');
    const [far, further] = [1, 1 + RESOLUTION].map((factor) => probe.value(at(factor * OUTSIDE * r, last)));
    const rise = far - probe.value(at(OUTSIDE * r, rung(RUNGS - 2)));
    return shownBy(
      (far === Infinity || (rise > CONTRAST * (upper - lower) && further !== far)) && run,
      'y is just outside K and c grows, but the gain of Φ over its value at c₀, which follows each point, is bounded',
    );
  }, 0.1);

/** Refutes by a path on which sign·Φ stays above a positive number. */
function lingers(probe: Probe, sign: number, point: (N: number) => Point, why: string): Refutation | undefined {
  const found = shownBy(
    staysPositive(probe, (n) => [[sign, point(rung(n))]], RUNGS),
    why,
  );
  return found?.points.some((one) => recovers(probe, one)) ? undefined : found;
}

const nearing = (space: Space, draw: Draw, bounded: boolean): ((N: number) => Vector) =>
  path(space, draw, bounded ? BOUNDED : UNBOUNDED, (N) => N ** pick(draw.choices[1], NEARING));

export const notBelow = (kind: Multipliers, bounded: boolean): Test =>
  test((probe, draw) => {
    const [y, lambda] = [nearing(probe.space, draw, bounded), multiplierPath(probe.space, kind, draw)];
    const why = 'c grows and y nears K or lies in it, but Φ stays below a negative number';
    return lingers(probe, -1, (N) => [y(N), lambda(N), N], why);
  });

export const vanishes = (kind: Multipliers, bounded: boolean): Test =>
  test((probe, draw) => {
    const lambda = multiplierPath(probe.space, kind, draw);
    function at(distance: number): (N: number) => Point {
      const y = path(probe.space, draw, bounded ? BOUNDED : UNBOUNDED, () => distance);
      return (N) => [y(N), lambda(N), N];
    }
    const distance = pick(draw.choices[1], [0, NEAREST]);
    const why = 'c grows and y is in K or as near as numbers allow, but Φ stays away from 0';
    const found = lingers(probe, -1, at(distance), why) ?? lingers(probe, 1, at(distance), why);
    if (!found || distance === 0) return found;
    const size = (from: number, c: number): number => Math.abs(probe.value(at(from)(c)));
    return found.points.every(([, , c]) => size(FURTHER, c) <= FLAT * size(NEAREST, c)) ? found : undefined;
  });

export const notAbove = (bounded: boolean): Test =>
  test((probe, draw) => {
    const [y, lambda] = [nearing(probe.space, draw, bounded), multiplierPath(probe.space, 'moving', draw)];
    const c = (N: number): number => draw.numbers[0] * N ** pick(draw.choices[4], [0, 0, -0.5, -1]);
    const why = 'λ and c are bounded and y nears K or lies in it, but Φ stays above a positive number';
    return lingers(probe, 1, (N) => [y(N), lambda(N), c(N)], why);
  });

/** The scales of λ at which a slow limit still shows as one. */
const SCALES = { y: 0, lambda: 5, c: 0 };

/** The test for large and small λ. */
export const atAnyMultiplier = (limit: Test): Test =>
  whereFinite(widened(limit, [undefined, undefined, 'lambda', 'lambda'], [], SCALES));

/**
 * A Φ like −ln(1 + c·|y|)/c reaches −1 only at a y beyond all floating-point numbers. It shows itself at one large c, by
 * falling as much with each factor 1e15 in y as with the one before. That refutes both (A13) and (A14).
 */
export const bottomless = (kind: Multipliers): Test =>
  test((probe, draw) => {
    const c = 1e30;
    const k = feasible(probe.space, draw.vectors[0], draw.choices[0]);
    const lambda = multiplierPath(probe.space, kind, draw)(c);
    const at = (n: number): Point => [scaled(1e15 ** (n + 3), k), lambda, c];
    const falls = staysPositive(probe, (n): Sum => difference(at(n), at(n + 1)), 4);
    if (!falls || recovers(probe, at(0))) return undefined;
    const explanation = 'however large c is, Φ falls without bound as y recedes within K, as it does here';
    return { explanation, points: [0, 1, 2, 3, 4].map(at) };
  });
