// Random models with a parameter p, whose solutions have derivatives at almost every draw.
import type { Model } from '../src/index.js';
import type { Case } from './sensitivity-checks.js';

type Random = () => number;

const vector = (random: Random, n: number, from = -1, to = 1): number[] =>
  Array.from({ length: n }, () => from + (to - from) * random());
const matrix = (random: Random, m: number, n: number, from?: number, to?: number): number[][] =>
  Array.from({ length: m }, () => vector(random, n, from, to));

/** Each of the data takes its turn as p. */
function model(random: Random, data: Record<string, unknown>, rest: object): Case {
  const names = Object.keys(data);
  const chosen = names[Math.floor(random() * names.length)];
  const text = JSON.stringify({ parameters: data, ...rest }).replace(new RegExp(`\\b${chosen}\\b`, 'g'), 'p');
  return { model: JSON.parse(text) as Model };
}

export const FAMILIES: Record<string, (random: Random) => Case> = {
  'quadratic programs with ranges and bounds': (r) =>
    model(
      r,
      { a: vector(r, 5, -2, 2), A: matrix(r, 3, 5), b: vector(r, 3, 0.1, 1), low: vector(r, 5, -1, -0.1), s: r() / 4 },
      {
        variables: { x: { size: 5, lower: 'low', upper: 1 } },
        maximize: '-sum((x - a)^2) - sum(diff(x)^2)',
        constraints: { rows: '-b <= matmul(A, x) <= b^2', total: 'sum(x) == s' },
      },
    ),
  'linear programs': (r) =>
    model(
      r,
      { cost: vector(r, 6, 0.2, 2), A: matrix(r, 4, 6, 0.1, 1), b: vector(r, 4, 1, 2), cap: 0.5 + r() },
      {
        variables: { x: { size: 6, lower: 0, upper: 'cap' } },
        maximize: 'dot(cost, x)',
        constraints: { rows: 'matmul(A, x) <= b' },
      },
    ),
  'curved constraints with weights': (r) =>
    model(
      r,
      { a: vector(r, 3, -2, 2), k: 0.5 + r(), radius: 1 + r(), w: vector(r, 3, 0.5, 2) },
      {
        variables: { x: { size: 3 }, y: {} },
        minimize: 'sum(exp(k * x) - a * x + x^2) + (y - 2)^2',
        constraints: {
          ball: 'sum(x^2) + y^2 <= radius^2',
          link: 'y == sin(k * x[0]) / 4 + 0.5',
          floor: { formula: 'x + x^3 / 9 >= -0.4 / k', weights: 'w' },
        },
      },
    ),
  'lassos with a budget': (r) =>
    model(
      r,
      {
        A: matrix(r, 7, 5),
        b: vector(r, 7, -2, 2),
        price: 0.2 + r(),
        held: vector(r, 5, -0.3, 0.3),
        most: 0.5 + 2 * r(),
      },
      {
        variables: { x: { size: 5 } },
        minimize: 'sum((matmul(A, x) - b)^2) / 2 + price * sum(abs(x - held))',
        constraints: { budget: 'norm1(x) <= most' },
      },
    ),
  'minimax fits and hinges': (r) =>
    model(
      r,
      { A: matrix(r, 8, 3), b: vector(r, 8), price: r() / 2 },
      {
        variables: { x: { size: 3 } },
        minimize: 'normInf(matmul(A, x) - b) + price * sum(max(0, 0.2 - x)) + sum(x^2) / 20',
        constraints: { least: 'min(x) >= -0.3' },
      },
    ),
  'sums of norms': (r) =>
    model(
      r,
      { a: vector(r, 2), b: vector(r, 2), c: vector(r, 2), w: vector(r, 3, 0.3, 2) },
      {
        variables: { x: { size: 2 }, y: { size: 2 } },
        minimize: 'w[0] * norm(x - a) + w[1] * norm(x - y) + w[2] * norm(y) + sum((x - b)^2) + sum((y - c)^2)',
      },
    ),
  'kinks that gain from either side': (r) =>
    model(
      r,
      { a: vector(r, 2), h: r() },
      {
        variables: { x: { start: 1 }, y: { start: 1 } },
        minimize: '(x - a[0] / 2)^2 + (y + 1 + a[1])^2',
        constraints: { vee: 'y == abs(x - h / 4)' },
      },
    ),
  'second-order and rotated cones': (r) =>
    model(
      r,
      { a: vector(r, 4, -2, 2), A: matrix(r, 2, 4), b: vector(r, 2, -0.3, 0.3), t: 0.5 + r() },
      {
        variables: { x: { size: 4 }, u: { size: 3 } },
        minimize: 'sum((x - a)^2) + sum((u - a[0:3])^2) + x[0] * u[0]',
        constraints: {
          cone: 'soc(t + x[3] / 2, matmul(A, x) + b)',
          apex: 'soc(u[0], u[1:3])',
          turned: 'rsoc(t, x[0] + 1, x[1:3])',
        },
      },
    ),
  'semidefinite cones': (r) =>
    model(
      r,
      { C: matrix(r, 3, 3), t: 0.5 + r(), w: r() },
      {
        variables: { X: { size: 3, symmetric: true } },
        minimize: r() < 0.5 ? 'sum((X - C)^2) + w * X[0, 1]' : 'sum(C * X) + w * X[0, 1]',
        constraints: { cone: 'psd(X)', total: 'trace(X) == t' },
      },
    ),
  'long sums': (r) =>
    model(
      r,
      { t: 0.5 + r(), w: r() / 100, cap: 0.3 + r() },
      {
        variables: { x: { size: 220, lower: -1, upper: 'cap' } },
        minimize: `sum((x - ${JSON.stringify(vector(r, 220))})^2) + w * (sum(x) - 9 * t)^2 + logSumExp(t * x)`,
      },
    ),
  'problems in any units': (r) => {
    const [x, y, p, objective, g] = vector(r, 5, -9, 9).map((exponent) => 10 ** Math.round(exponent));
    const [a, b] = vector(r, 2, -2, 2);
    const [u, v, q] = [`(x / ${x})`, `(y / ${y})`, `(p / ${p})`];
    const kink = r() < 0.5 ? `abs(${u} - ${q} / 3)` : '0';
    return {
      units: { x, y, p, objective, disc: objective / g },
      model: {
        parameters: { p: r() < 0.2 ? 0 : p * r() },
        variables: { x: {}, y: { lower: `${y} * (${q} / 2 - 0.7)` } },
        minimize: `${objective} * ((${u} - (${a}) - ${q})^2 + (${v} - (${b}))^2 + ${u} * ${v} + ${kink})`,
        constraints: { disc: `${g} * (${u}^2 + ${v}^2) <= ${g} * (1 + ${q})` },
      },
    };
  },
  'plain functions': (r) => {
    const [a, b] = vector(r, 2, -2, 2);
    const [x, p, objective] = vector(r, 3, -4, 4).map((exponent) => 10 ** Math.round(exponent));
    type Values = { x: number; y: number; p: number[] };
    const model = {
      parameters: { p: [r() < 0.3 ? 0 : p * r(), p * r()] },
      variables: { x: {}, y: { lower: -0.5 } },
      minimize: (v: Values) => objective * ((v.x / x - a - v.p[0] / p) ** 2 + Math.cosh(v.y - b)),
      constraints: {
        disc: { value: (v: Values) => (v.x / x) ** 2 + v.y ** 2 * (1 + v.p[1] / p), upper: `1 + p[0] / ${p}` },
        line: `x / ${x} + abs(y) <= 1 + p[1] / ${p}`,
      },
    };
    return { units: { x, p, objective, disc: objective, line: objective }, model: model as unknown as Model };
  },
};
