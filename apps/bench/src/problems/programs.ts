// Families of linear and convex quadratic programs. Each is given about how many nonzero coefficients it should have.
import { seededRandom } from '@alm/core';
import { writeMps, type MpsProblem } from '../writers/mps.js';
import { upTo, type Family } from './generated.js';

type Row = MpsProblem['rows'][number];
type Generator = (size: number, random: () => number) => MpsProblem;

const atLeastTwo = (count: number): number => Math.max(2, Math.round(count));
const equals = (value: number, linear: Row['linear']): Row => ({ lower: value, upper: value, linear });

/** The most profitable mix of products, each of which uses some of every resource. */
const mix: Generator = (size, random) => {
  const resources = atLeastTwo(Math.sqrt(size / 2));
  const variables = upTo(2 * resources).map(() => ({ cost: -1 - random(), lower: 0 }));
  const row = (): Row => ({ upper: resources * (1 + random()), linear: variables.map((_, j) => [j, random()]) });
  return { variables, rows: upTo(resources).map(row) };
};

/** The cheapest shipments from each of k plants to each of k markets. */
const transport: Generator = (size, random) => {
  const places = upTo(atLeastTwo(Math.sqrt(size / 2)));
  const k = places.length;
  return {
    variables: upTo(k * k).map(() => ({ cost: 1 + 9 * random(), lower: 0 })),
    rows: places.flatMap((i): Row[] => [
      { upper: 10 + 5 * random(), linear: places.map((j) => [i * k + j, 1]) },
      { lower: 5 + 5 * random(), linear: places.map((j) => [j * k + i, 1]) },
    ]),
  };
};

/** What to make and to store of five products in each period, on one machine. */
const planning: Generator = (size, random) => {
  const [products, periods] = [upTo(5), upTo(atLeastTwo(size / 20))];
  const made = (t: number, p: number): number => 2 * (5 * t + p);
  const balance = (t: number, p: number): Row =>
    equals(1 + random(), [[made(t, p), 1], [made(t, p) + 1, -1], ...(t > 0 ? [[made(t - 1, p) + 1, 1] as const] : [])]);
  return {
    variables: upTo(10 * periods.length).map((j) => ({ cost: j % 2 ? 0.2 : 1 + 2 * random(), lower: 0 })),
    rows: periods.flatMap((t) => [
      ...products.map((p) => balance(t, p)),
      { upper: 14, linear: products.map((p) => [made(t, p), 1 + p / 10] as const) },
    ]),
  };
};

/** The relaxation of covering elements by sets of about ten, chosen at random. */
const covering: Generator = (size, random) => {
  const variables = upTo(atLeastTwo(size / 10)).map(() => ({ cost: 1 + random(), lower: 0 }));
  const members = upTo(atLeastTwo(variables.length / 10 + 10)).map((i) => new Set([i % variables.length]));
  for (let k = 0; k < size; k++) members[Math.floor(random() * members.length)].add(k % variables.length);
  return { variables, rows: members.map((sets) => ({ lower: 1, linear: [...sets].map((j) => [j, 1]) })) };
};

/** The lower triangle of a dense covariance matrix with ten common factors. */
function covariance(order: number, random: () => number): MpsProblem['quadratic'] {
  const loadings = upTo(order).map(() => upTo(10).map(() => random() - 0.5));
  const entry = (i: number, j: number): number =>
    loadings[i].reduce((sum, loading, k) => sum + loading * loadings[j][k], i === j ? 0.5 : 0);
  return upTo(order).flatMap((i) => upTo(i + 1).map((j) => [i, j, entry(i, j)] as const));
}

/** Markowitz's portfolio without short sales. */
const portfolio: Generator = (size, random) => {
  const assets = upTo(atLeastTwo(Math.sqrt(2 * size)));
  return {
    variables: assets.map(() => ({ cost: -0.1 * random(), lower: 0 })),
    rows: [
      equals(
        1,
        assets.map((j) => [j, 1]),
      ),
    ],
    quadratic: covariance(assets.length, random),
  };
};

/** A dense quadratic over a polytope with as many dense rows as variables. */
const polytope: Generator = (size, random) => {
  const indices = upTo(atLeastTwo(Math.sqrt(size / 1.5)));
  return {
    variables: indices.map(() => ({ cost: 4 * random() - 2 })),
    rows: indices.map(() => ({ upper: random(), linear: indices.map((j) => [j, random() - 0.5]) })),
    quadratic: covariance(indices.length, random),
  };
};

/** A mass follows a wave with a bounded force. Each step has a position, a speed and the force. */
const tracking: Generator = (size) => {
  const steps = upTo(atLeastTwo(size / 9));
  const next = (t: number, state: number): Row =>
    equals(0, [
      [3 * t + 3 + state, 1],
      [3 * t + state, -1],
      [3 * t + state + 1, -0.1],
    ]);
  return {
    variables: steps.flatMap((t) => [{ cost: -2 * Math.sin(t / 8) }, { cost: 0 }, { cost: 0, lower: -1, upper: 1 }]),
    rows: [equals(0, [[0, 1]]), equals(0, [[1, 1]]), ...steps.slice(0, -1).flatMap((t) => [next(t, 0), next(t, 1)])],
    quadratic: upTo(3 * steps.length).map((j) => [j, j, j % 3 ? 0.1 : 1]),
  };
};

/** The rising sequence that is nearest to noisy data. */
const isotonic: Generator = (size, random) => {
  const points = upTo(atLeastTwo(size / 3));
  return {
    variables: points.map((j) => ({ cost: -((10 * j) / points.length + random()) })),
    rows: points.slice(1).map((j) => ({
      lower: 0,
      linear: [
        [j, 1],
        [j - 1, -1],
      ],
    })),
    quadratic: points.map((j) => [j, j, 1]),
  };
};

const families = (extension: string, generators: Record<string, Generator>): Family[] =>
  Object.entries(generators).map(([name, make]) => [
    name,
    extension,
    (size) => writeMps(make(size, seededRandom(size))),
  ]);

export const LINEAR_FAMILIES = families('mps', { mix, transport, planning, covering });
export const QUADRATIC_FAMILIES = families('qps', { portfolio, polytope, tracking, isotonic });
