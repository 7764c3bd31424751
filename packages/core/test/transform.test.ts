import { describe, expect, it } from 'vitest';
import type { FunctionProblem } from '../src/index.js';
import { formulate, fromDensities, toDensities } from '../src/transform/formulation.js';
import { arrangeRows } from '../src/transform/rows.js';
import { compose, IDENTITY, type Transform } from '../src/transform/transform.js';
import { asWritten, linear, near, vector } from './harness.js';

/** Maximise a²b with 1 ≤ ab ≤ 7 and a + 2b = 4. The standard rows are a + 2b − 4, ab − 7 and ab − 1. */
const problem: FunctionProblem = {
  start: [3, 2],
  lower: [1, -Infinity],
  upper: [9, 6],
  maximize: {
    value: ([a, b]) => a * a * b,
    gradient: ([a, b]) => [2 * a * b, a * a],
    hessian: ([a, b]) => [vector(2 * b, 2 * a), vector(2 * a, 0)],
  },
  constraints: [
    {
      value: ([a, b]) => a * b,
      gradient: ([a, b], [w]) => [w * b, w * a],
      hessian: (_, [w]) => [vector(0, w), vector(w, 0)],
      lower: 1,
      upper: 7,
    },
    { ...linear(1, 2), equals: 4 },
  ],
};

function inUnits(given: FunctionProblem, origin: number[], variables: number[], rows: number[], objective: number) {
  const { stated, scales } = asWritten(given);
  const units = { origin: vector(...origin), variables: vector(...variables), rows: vector(...rows), objective };
  return formulate(arrangeRows(stated.evaluator, stated.layout), { ...scales, ...units });
}

describe('the standard form', () => {
  const { problem: form, forward, backward } = asWritten(problem);

  it('minimises, and has a row for each bound, less that bound', () => {
    const y = vector(0, 0, 0);
    expect([form.evaluate(vector(3, 2), y), ...y]).toEqual([-18, 3, -1, 5]);
  });

  it('gives the multiplier of a row with two bounds to the side that its sign stands for', () => {
    expect([...forward.multipliers(vector(5, 2))]).toEqual([2, 5, 0]);
    expect([...forward.multipliers(vector(-5, 2))]).toEqual([2, 0, -5]);
  });

  it('adds up the two sides on the way back', () => {
    expect([...backward.multipliers(vector(2, 5, -1))]).toEqual([4, 2]);
  });
});

describe('a change of units', () => {
  // a = 1 + 4·z₀ and b = z₁/8, so that (3, 2) is z = (0.5, 16).
  const { problem: form, forward, backward } = inUnits(problem, [1, 0], [4, 1 / 8], [2, 16, 1 / 4], 1 / 2);
  const z = vector(0.5, 16);

  it('moves points and bounds, but only stretches directions', () => {
    expect([...forward.point(vector(3, 2))]).toEqual([...z]);
    expect([...forward.direction(vector(3, 2))]).toEqual([0.75, 16]);
    expect([...(form.set.box?.lower ?? []), ...(form.set.box?.upper ?? [])]).toEqual([0, -Infinity, 2, 48]);
  });

  it.each(['point', 'direction', 'multipliers', 'boundMultipliers'] as const)('carries a %s there and back', (kind) => {
    const given = vector(3.7, -0.3);
    const there = forward[kind](given);
    const back = backward[kind](there);
    backward[kind](forward[kind](vector(8, 9)));
    expect([[...back], [...given]]).toEqual([
      [3.7, -0.3],
      [3.7, -0.3],
    ]);
  });

  it('multiplies f and each row by its factor', () => {
    const y = vector(0, 0, 0);
    expect([form.evaluate(z, y), ...y, form.objectiveScale]).toEqual([-9, 6, -16, 1.25, -0.5]);
  });

  it('follows the chain rule in the Jacobian', () => {
    const { rowStart, columns, evaluate } = form.jacobian();
    const [gradient, values] = [vector(0, 0), new Float64Array(columns.length)];
    evaluate(z, gradient, values);
    expect([...gradient]).toEqual([-24, -9 / 16]);
    expect([[...rowStart], [...values]]).toEqual([
      [0, 2, 4, 6],
      [8, 0.5, 128, 6, 2, 3 / 32],
    ]);
  });

  it("keeps the Lagrangian's gradient, with the multipliers carried along", () => {
    // −(12, 9) + 5·(2, 3) + 2·(1, 2).
    const slope = vector(0, 0);
    form.gradient(z, 1, forward.multipliers(vector(5, 2)), slope);
    expect([...backward.boundMultipliers(slope)]).toEqual([0, 10]);
  });

  it("gives the Lagrangian's Hessian, as a matrix and as products", () => {
    // It is [[−4, −1], [−1, 0]] as written, and is multiplied by ½ and by both variables' units.
    const mu = forward.multipliers(vector(5, 2));
    const product = vector(0, 0);
    form.hessianProduct(z, 1, mu, vector(1, 0), product);
    expect([...product]).toEqual(near([-32, -0.25]));
    const hessian = form.hessian() ?? expect.unreachable();
    const [values, lower] = [new Float64Array(hessian.rows.length), [0, 0, 0]];
    hessian.evaluate(z, 1, mu, values);
    values.forEach((value, k) => (lower[hessian.rows[k] + hessian.columns[k]] += value));
    expect(lower).toEqual(near([-32, -0.25, 0]));
  });

  it('keeps f the sum of the squares of its residuals', () => {
    const fit = { start: [0], minimize: { residuals: ([a]: number[]) => [a - 1, 2 * a] } };
    const scaled = inUnits(fit, [1], [2], [], 8).problem;
    const residuals = vector(0, 0);
    scaled.squares?.()?.evaluate(vector(1), residuals);
    expect([scaled.evaluate(vector(1), vector()), Math.hypot(...residuals) ** 2]).toEqual(near([320, 320]));
  });

  it('projects on the same set, where that is no box', () => {
    const set = { project: (x: Float64Array, out: Float64Array) => out.set(x.map((v) => v / Math.hypot(...x))) };
    const scaled = inUnits({ start: [1, 0], set, minimize: linear(1, 1) }, [0, 0], [4, 4], [], 1);
    const projected = scaled.forward.point(vector(3, 4));
    scaled.problem.set.project(projected, projected);
    expect([...scaled.backward.point(projected)]).toEqual(near([0.6, 0.8]));
  });
});

it('composes transforms in order on the way there, and in reverse on the way back', () => {
  const of = (name: string, there: (v: number) => number, back: (v: number) => number): Transform<string> => ({
    problem: name,
    forward: { ...IDENTITY, point: (x) => x.map(there) },
    backward: { ...IDENTITY, point: (x) => x.map(back) },
  });
  const {
    problem: last,
    forward,
    backward,
  } = compose(
    of(
      'shifted',
      (v) => v + 1,
      (v) => v - 1,
    ),
    of(
      'doubled',
      (v) => 2 * v,
      (v) => v / 2,
    ),
  );
  expect([last, ...forward.point(vector(3)), ...backward.point(vector(8))]).toEqual(['doubled', 8, 3]);
});

it('turns multipliers into densities by the quadrature weights, and back', () => {
  const constraints = [{ value: (x: number[]) => x, upper: 1, weights: [0.5, 0.25] }];
  const { layout } = asWritten({ start: [0, 0], minimize: linear(1, 1), constraints }).stated;
  expect([...toDensities(layout, vector(1, 1))]).toEqual([2, 4]);
  expect([...fromDensities(layout, vector(2, 4))]).toEqual([1, 1]);
});
