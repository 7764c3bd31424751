// (A11), from values alone. Φ₀(λ) is the derivative at y = 0 and c = 1, which is complementary to every λ in K*.
import { largest } from '@alm/core';
import { difference, type Point, type Probe, type Sum } from '../search/probe.js';
import { pick, shownBy, whereFinite, widened, type Draw, type Test } from '../search/search.js';
import type { Space } from '../search/space.js';
import { boundedAlongRay, slopePersists } from '../search/trends.js';
import { along, scaled, type Vector } from '../vectors.js';
import { candidates, feasible, OBLIQUE } from './signs.js';

/** The first step, as a share of the length on which a Φ may bend: 1, 1/c, λ/c, 1/cλ, or the distance to the apex of K. */
const FIRST_STEP = 1e-2;
/** Each step is this many times the next. A round number would repeat the same rounding errors. */
const RATIO = 11.3;
/** No step is below this share of 1, λ, 1/c or λ/c, where a sum such as λ + c·y would round it away. */
const LEAST_STEP = 1e-14;
/** The steps that show a slope to vanish. */
const STEPS = [1e-5, 1e-6, 1e-7, 1e-8];

/** weight·(Φ(y + h·d) − Φ(y))/h. */
const quotient = ([y, lambda, c]: Point, d: Vector, h: number, weight = 1): Sum =>
  difference([along(y, h, d), lambda, c], [y, lambda, c]).map(([sign, point]) => [(sign * weight) / h, point]);

const firstStep = ([y, lambda, c]: Point): number =>
  FIRST_STEP * Math.min(1, Math.min(largest(lambda) || 1, 1 / largest(lambda)) / c, largest(y) || 1);

/** The terms that show a sum of slopes at `point` not to vanish as the step does. `sign` 0 lets it have either sign. */
function persists(probe: Probe, point: Point, sign: 1 | 0, term: (h: number) => Sum): Sum[] | undefined {
  const first = firstStep(point);
  const least = (LEAST_STEP * Math.max(1, largest(point[1]))) / Math.min(1, point[2]);
  const count = Math.floor(Math.log(first / least) / Math.log(RATIO)) + 1;
  return slopePersists(probe, (n) => term(first / RATIO ** n), count, sign);
}

function complementary(space: Space, { vectors: [a], numbers: [c, stretch] }: Draw): Point {
  const [y, normal] = space.pair(a);
  return [y, scaled(stretch, normal), c];
}

const test = (refute: Test['refute']): Test => ({ decades: 1, share: 0.25, refute });

export const differentiable = test((probe, draw) => {
  const point = complementary(probe.space, draw);
  const [, d, other] = draw.vectors;
  const e = pick(draw.choices[0], [scaled(-1, d), other]);
  return shownBy(
    persists(probe, point, 0, (h) => [
      ...quotient(point, d, h),
      ...quotient(point, e, h),
      ...quotient(point, along(d, 1, e), h, -1),
    ]),
    'Φ has a kink at a complementary point: as steps shrink, its slopes along d and e do not add up to that along d + e',
  );
});

const independent = test((probe, draw) => {
  const point = complementary(probe.space, draw);
  const [d, apex]: [Vector, Point] = [draw.vectors[1], [probe.space.zero, point[1], 1]];
  const ratio = firstStep(apex) / firstStep(point);
  return shownBy(
    persists(probe, point, 0, (h) => [...quotient(point, d, h), ...quotient(apex, d, ratio * h, -1)]),
    'as steps shrink, the slope at a complementary point stays apart from that at y = 0, c = 1, so it is no function of λ',
  );
});

const intoPolar = test((probe, { vectors: [a, b], choices: [depth] }) => {
  const { space } = probe;
  const [y, lambda] = [feasible(space, a, depth), space.polar(b)];
  const apex: Point = [space.zero, lambda, 1];
  return shownBy(
    persists(probe, apex, 1, (h) => quotient(apex, y, h)),
    'Φ rises from y = 0 into K, so Φ₀(λ) is outside K*',
  );
});

const keepsOrthogonal = test((probe, draw) => {
  const [y, lambda] = complementary(probe.space, draw);
  const apex: Point = [probe.space.zero, lambda, 1];
  return shownBy(
    persists(probe, apex, 1, (h) => quotient(apex, y, h, -1)),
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
    runs.push(boundedAlongRay(probe, (t) => quotient([space.zero, scaled(t, ray), 1], u, 1e-3), largest(u), 1));
    if (!runs.at(-1)) return undefined;
  }
  return shownBy(
    runs[0],
    'the slope at y = 0 stays bounded along this ray of λ and all others tried, so Φ₀ is not onto',
  );
});

/** The scales at which steps can still be taken. */
const SCALES = { y: 0, lambda: 3, c: 9 };

/** The test at all those scales. It keeps to y = 0, where no rounding of y hides what the shortest steps show. */
function atApex(inner: Test): Test {
  const refute: Test['refute'] = (probe, draw) =>
    inner.refute(probe, { ...draw, vectors: draw.vectors.with(0, probe.space.polar(draw.vectors[0])) });
  return whereFinite(widened({ ...inner, share: 0.5, refute }, [], ['c', 'lambda'], SCALES));
}

export const A11: readonly Test[] = [
  differentiable,
  independent,
  intoPolar,
  keepsOrthogonal,
  keepsOblique,
  onto,
  atApex(differentiable),
  atApex(independent),
];
