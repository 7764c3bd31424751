import { scalarCones } from '@alm/cones';
import { createSolver, type InnerSolver } from '@alm/core';
import { hpr } from '@alm/phi-hpr';
import { expect, it } from 'vitest';
import { firstOrder, onProgress } from '../src/index.js';

/** For c > 2, ℒ is piecewise quadratic and has its minimum where a convex piece has. A tie goes to the larger x. */
const exact: InnerSolver = {
  name: 'exact',
  open: (lagrangian) => ({
    *minimize({ x, lambda, c }) {
      const [right, left] = lambda;
      const vertices = [(c - right) / (c - 2), (left - c) / (c - 2), (left - right) / (2 * c - 2)];
      const values = vertices.map((vertex) => lagrangian.value(Float64Array.of(vertex), lambda, c));
      x[0] = vertices[values.indexOf(Math.min(...values))];
      yield;
      return 'converged';
    },
  }),
};

function history(measure: 'current' | 'updated') {
  const penalty = onProgress({ tau: 0.9, gamma: 2, measure });
  return createSolver({ cones: scalarCones, phi: hpr(), inner: exact, multipliers: firstOrder(), penalty }).solve(
    { start: [0], minimize: ([x]) => -x * x, constraints: [{ value: ([x]) => [x - 1, -x - 1], upper: 0 }] },
    { lambda: 1, c: 3, maxIterations: 10, trace: true },
  ).history;
}

it("gives the paper's Table 1 when progress is measured with the updated multiplier", () => {
  const run = history('updated');
  const near = (list: number[]) => list.map((value) => expect.closeTo(value, 4));
  expect(run.map(({ c }) => c)).toEqual([3, 3, 6, 6, 12, 12, 24, 24, 48, 48]);
  expect(run.map(({ x }) => x?.[0])).toEqual(near([2, -3, 1.5, -1.5, 1.2, -1.2, 1.0909, -1.0909, 1.0435, -1.0435]));
  expect(run.map(({ lambda }) => lambda?.[0])).toEqual(near([1, 4, 0, 3, 0, 2.4, 0, 2.1818, 0, 2.087]));
  expect(run.map(({ lambda }) => lambda?.[1])).toEqual(near([1, 0, 6, 0, 3, 0, 2.4, 0, 2.1818, 0]));
});

it('raises c at other iterations with the current multiplier', () => {
  expect(history('current').map(({ c }) => c)).toEqual([3, 3, 6, 6, 6, 12, 12, 12, 24, 24]);
});
