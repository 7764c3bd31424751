// (A1)–(A6): the sign of Φ at particular points.
import { largest } from '@alm/core';
import type { Point, Probe } from '../search/probe.js';
import { pick, shownBy, type Draw, type Test } from '../search/search.js';
import type { Space } from '../search/space.js';
import { boundedAlongRay } from '../search/trends.js';
import { along, scaled, type Vector } from '../vectors.js';

/** The cosine from which two vectors count as not orthogonal. */
export const OBLIQUE = 0.1;
/** A value counts as 0 if it is known to be within this share of 1 + ‖λ‖·‖y‖ of it. */
const NEGLIGIBLE = 1e-9;

/** A penalty above this multiple of dist(y, K) would hide a slow growth along a ray of λ. */
const LARGEST_PENALTY = 1e9;
/** (A5) and (A6) are tested only where a usual Φ is this many times what cancellation may leave. */
const VISIBLE = 100;

/** A point of K, on its boundary or inside. */
export function feasible(space: Space, a: Vector, choice: number): Vector {
  return along(space.point(a), pick(choice, [0, 0, 1e-3, 1]) * largest(a), space.inK);
}

/** Multipliers of size 1, or 0, to try where an axiom asks only that one exist. */
export function candidates(space: Space, { vectors }: Draw, likely: Vector): Vector[] {
  const axes = Array.from(space.zero, (_, i) => space.zero.with(i, 1));
  const either = [...vectors, ...axes].flatMap((v) => [v, scaled(-1, v)]);
  return [likely, space.inPolar, ...either.map((v) => space.multiplier(v))].map((v) =>
    scaled(1 / (largest(v) || 1), v),
  );
}

export const A1: Test = {
  decades: 5,
  share: 1,
  refute(probe, { vectors: [a, b], numbers: [c], choices: [depth] }) {
    const sum = [[1, [feasible(probe.space, a, depth), probe.space.multiplier(b), c]]] as const;
    return shownBy(probe.positive(sum) && [sum], 'y is in K, and Φ is above 0');
  },
};

export const A2: Test = {
  decades: 2,
  share: 0.25,
  refute(probe, draw) {
    const { space } = probe;
    const y = feasible(space, draw.vectors[0], draw.choices[0]);
    const at = (lambda: Vector): Point => [y, lambda, draw.numbers[0]];
    if (!(probe.value(at(space.zero)) < 0)) return undefined;
    const starts = candidates(space, draw, space.zero);
    let best = starts.reduce((a, b) => (probe.value(at(b)) > probe.value(at(a)) ? b : a));
    // Compass search, since the λ that serves may be a single point.
    for (let step = 1, rounds = 0; step > 1e-9 && rounds < 200; rounds++) {
      const before = best;
      for (let i = 0; i < 2 * y.length; i++) {
        const moved = best.with(i >> 1, best[i >> 1] + (i & 1 ? -step : step));
        const next = space.polarOnly ? space.split(moved)[1] : moved;
        if (probe.value(at(next)) > probe.value(at(best))) best = next;
      }
      if (probe.value(at(best)) >= 0) return undefined;
      step *= best === before ? 0.25 : 2;
    }
    const sum = [[1, at(best)]] as const;
    const below = probe.bounds(sum)[1] < -NEGLIGIBLE * (1 + largest(y));
    return shownBy(below && [sum], 'y is in K, and Φ is below 0 even at this λ, the best that was found');
  },
};

/** Its number is c·‖y‖. A formula may round y away if that is very small, and a slow growth in λ if it is very large. */
export const A3: Test = {
  decades: 2,
  share: 0.5,
  refute(probe, draw) {
    const [k, normal] = probe.space.pair(draw.vectors[0]);
    if (largest(normal) === 0) return undefined;
    const y = along(k, 1, normal);
    const [shift] = draw.numbers;
    const c = shift / largest(normal);
    if (probe.value([y, probe.space.zero, c]) > LARGEST_PENALTY * largest(normal)) return undefined;
    const runs = [];
    for (const lambda of candidates(probe.space, draw, normal)) {
      runs.push(boundedAlongRay(probe, (t) => [[1, [y, scaled(t, lambda), c]]], largest(normal), c));
      if (!runs.at(-1)) return undefined;
    }
    return shownBy(runs[0], 'y is not in K, and Φ stays bounded along this ray of λ, as along every other one tried');
  },
};

export const A4: Test = {
  decades: 3,
  share: 1,
  refute(probe, { vectors: [a], numbers: [c, stretch] }) {
    const [y, normal] = probe.space.pair(a);
    const point: Point = [y, scaled(stretch, normal), c];
    const off = probe.positive([[1, point]]) || probe.positive([[-1, point]]);
    return shownBy(off && [[[1, point]]], 'y in K and λ in K* are orthogonal, and Φ is not 0');
  },
};

/** Φ is at least 0 as computed, and rounding can be hiding neither the `usual` size of its fall nor one that matters. */
function notNegative(probe: Probe, point: Point, usual: number): boolean {
  const sum = [[1, point]] as const;
  if (!(probe.value(point) >= 0 && usual > VISIBLE * probe.cancellation(sum))) return false;
  return (
    probe.range(sum, 'any')[0] >= -Math.min(NEGLIGIBLE * (1 + largest(point[0]) * largest(point[1])), usual / VISIBLE)
  );
}

export const A5: Test = {
  decades: 2,
  share: 1,
  refute(probe, { vectors: [a, b], numbers: [c], choices: [depth] }) {
    const point: Point = [feasible(probe.space, a, depth), probe.space.polar(b), c];
    const [y, lambda] = point;
    const usual = largest(lambda) * Math.min(largest(y), largest(lambda) / c);
    const fails = probe.space.cosine(y, lambda) < -OBLIQUE && notNegative(probe, point, usual);
    return shownBy(fails && [[[1, point]]], 'y in K and λ in K* are not orthogonal, and Φ is not below 0');
  },
};

export const A6: Test = {
  decades: 2,
  share: 1,
  refute(probe, { vectors: [a, lambda], numbers: [c], choices: [depth] }) {
    const { space } = probe;
    if (space.polarOnly || largest(space.pair(lambda)[0]) === 0) return undefined;
    const point: Point = [feasible(space, a, depth), lambda, c];
    return shownBy(
      notNegative(probe, point, largest(space.pair(lambda)[0]) ** 2 / c) && [[[1, point]]],
      'y is in K, λ is outside K*, and Φ is not below 0',
    );
  },
};
