import { seededRandom } from '@alm/core';
import type { Model } from '@alm/solver';

/** The factors of the portfolio, and the dense rows. */
const FEW = 20;

function uniform(random: () => number, size: number, lower: number, upper: number): number[] {
  return Array.from({ length: size }, () => lower + (upper - lower) * random());
}

const fewRows = (random: () => number, size: number): number[][] =>
  Array.from({ length: FEW }, () => uniform(random, size, -1, 1));

/** The nonnegative point nearest to a, with a charge on the square of its total. */
export function squaredSum(size: number): Model {
  return {
    parameters: { a: uniform(seededRandom(size), size, -1, 2), n: size },
    variables: { x: { size, lower: 0 } },
    minimize: 'sum((x - a)^2) + sum(x)^2 / n',
  };
}

/** The point nearest to a, with a charge on its soft maximum. The factor n keeps the two terms alike in size. */
export function logSumExp(size: number): Model {
  return {
    parameters: { a: uniform(seededRandom(size), size, -2, 2), n: size },
    variables: { x: { size } },
    minimize: 'sum((x - a)^2) + n * log(sum(exp(x)))',
  };
}

/** A long-only portfolio whose risk is that of a few common factors, and each asset's own. */
export function portfolio(size: number): Model {
  const random = seededRandom(size);
  return {
    parameters: { F: fewRows(random, size), own: uniform(random, size, 0.5, 2), gain: uniform(random, size, 0, 0.1) },
    variables: { w: { size, lower: 0 } },
    minimize: 'sum(matmul(F, w)^2) + dot(own, w^2) - dot(gain, w)',
    constraints: { budget: 'sum(w) == 1' },
  };
}

/** The nonnegative point nearest to a that meets a few dense equations, which a random positive point meets. */
export function denseRows(size: number): Model {
  const random = seededRandom(size);
  const [A, feasible] = [fewRows(random, size), uniform(random, size, 0, 1)];
  const b = A.map((row) => row.reduce((total, entry, j) => total + entry * feasible[j], 0));
  return {
    parameters: { A, b, a: uniform(random, size, -1, 2) },
    variables: { x: { size, lower: 0 } },
    minimize: 'sum((x - a)^2)',
    constraints: { rows: 'matmul(A, x) == b' },
  };
}
