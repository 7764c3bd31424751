// (A11), from values alone. Φ₀(λ) is the derivative at y = 0 and c = 1, which is complementary to every λ in K*.
import { largest } from '@alm/core';
import { difference, type Point, type Probe, type Sum } from '../search/probe.js';
import { pick, shownBy, type Draw, type Test } from '../search/search.js';
import type { Space } from '../search/space.js';
import { staysBounded, staysPositive } from '../search/trends.js';
import { along, scaled, type Vector } from '../vectors.js';
import { candidates, feasible, OBLIQUE, RAY } from './signs.js';

/** Difference quotients take these steps. */
const STEPS = [1e-5, 1e-6, 1e-7, 1e-8];

/** weight·(Φ(y + h·d) − Φ(y))/h. */
const quotient = ([y, lambda, c]: Point, d: Vector, h: number, weight = 1): Sum =>
  difference([along(y, h, d), lambda, c], [y, lambda, c]).map(([sign, point]) => [(sign * weight) / h, point]);

/** The terms that show a sum of quotients to keep a sign, and not to vanish, as the step does. */
const persists = (probe: Probe, term: (h: number) => Sum): Sum[] | undefined =>
  staysPositive(probe, (n) => term(STEPS[n]), STEPS.length);

function complementary(space: Space, { vectors: [a], numbers: [c, stretch] }: Draw): Point {
  const [y, normal] = space.pair(a);
  return [y, scaled(stretch, normal), c];
}

const test = (refute: Test['refute']): Test => ({ decades: 1, share: 0.5, refute });

export const differentiable = test((probe, draw) => {
  const point = complementary(probe.space, draw);
  const [, d, other] = draw.vectors;
  const e = pick(draw.choices[0], [scaled(-1, d), other]);
  const sign = pick(draw.choices[1], [1, -1]);
  return shownBy(
    persists(probe, (h) => [
      ...quotient(point, d, h, sign),
      ...quotient(point, e, h, sign),
      ...quotient(point, along(d, 1, e), h, -sign),
    ]),
    'Φ has a kink at a complementary point: as steps shrink, its slopes along d and e do not add up to that along d + e',
  );
});

const independent = test((probe, draw) => {
  const point = complementary(probe.space, draw);
  const [d, sign] = [draw.vectors[1], pick(draw.choices[0], [1, -1])];
  return shownBy(
    persists(probe, (h) => [...quotient(point, d, h, sign), ...quotient([probe.space.zero, point[1], 1], d, h, -sign)]),
    'as steps shrink, the slope at a complementary point stays apart from that at y = 0, c = 1, so it is no function of λ',
  );
});

const intoPolar = test((probe, { vectors: [a, b], choices: [depth] }) => {
  const { space } = probe;
  const [y, lambda] = [feasible(space, a, depth), space.polar(b)];
  return shownBy(
    persists(probe, (h) => quotient([space.zero, lambda, 1], y, h)),
    'Φ rises from y = 0 into K, so Φ₀(λ) is outside K*',
  );
});

const keepsOrthogonal = test((probe, draw) => {
  const [y, lambda] = complementary(probe.space, draw);
  return shownBy(
    persists(probe, (h) => quotient([probe.space.zero, lambda, 1], y, h, -1)),
    'Φ falls from 0 along a y in K that is orthogonal to λ, so Φ₀(λ) is not orthogonal to it',
  );
});

const keepsOblique = test((probe, { vectors: [a, b], choices: [depth] }) => {
  const { space } = probe;
  const [y, lambda] = [feasible(space, a, depth), space.polar(b)];
  if (!(space.cosine(y, lambda) < -OBLIQUE) || largest(lambda) < 1) return undefined;
  const run = STEPS.map((h) => quotient([space.zero, lambda, 1], y, h));
  const slopes = run.map((sum) => Math.abs(probe.total(sum)));
  const vanishes = slopes.every((slope, n) => n === 0 || slope <= slopes[n - 1] / 2);
  return shownBy(
    vanishes && probe.range(run[0])[0] > -1e-3 * largest(y) && run,
    'Φ is flat from 0 along a y in K that is not orthogonal to λ, so Φ₀(λ) is orthogonal to it',
  );
});

/** If Φ₀ is onto K*, then ⟨Φ₀(λ), u⟩ has no upper bound for any u ≠ 0 in K*. */
const onto = test((probe, draw) => {
  const { space } = probe;
  const u = space.polar(draw.vectors[0]);
  if (largest(u) === 0) return undefined;
  const runs = [];
  for (const lambda of candidates(space, draw, u)) {
    const ray = space.polar(lambda);
    runs.push(staysBounded(probe, (t) => quotient([space.zero, scaled(t, ray), 1], u, 1e-3), 1, RAY));
    if (!runs.at(-1)) return undefined;
  }
  return shownBy(
    runs[0],
    'the slope at y = 0 stays bounded along this ray of λ and all others tried, so Φ₀ is not onto',
  );
});

export const A11: readonly Test[] = [differentiable, independent, intoPolar, keepsOrthogonal, keepsOblique, onto];
