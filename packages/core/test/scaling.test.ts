import { describe, expect, it } from 'vitest';
import type { FunctionProblem } from '../src/index.js';
import { searchSteps } from '../src/scaling/steps.js';
import * as SCALING from '../src/scaling/tuning.js';
import { asScaled, asWritten, linear, vector, wedge } from './harness.js';

/** How many factors of two lie between two numbers. */
const octaves = (a: number, b: number) => Math.abs(Math.log2(a / b));

/** A curved problem with its variables in units of `p` and `q`, its row times `r`, and f times `s` plus `constant`. */
function restated(start: number[], exact: boolean, [p, q, r, s]: number[], constant = 0): FunctionProblem {
  return {
    start: [start[0] * p, start[1] * q],
    lower: [-20 * p, -Infinity],
    minimize: {
      value: ([a, b]) => s * ((a / p - 3) ** 2 + Math.exp(b / q - 1)) + constant,
      gradient: exact ? ([a, b]) => [(2 * s * (a / p - 3)) / p, (s * Math.exp(b / q - 1)) / q] : undefined,
    },
    constraints: [{ ...linear(r / p, (2 * r) / q), lower: 7 * r }],
  };
}

describe.each([
  ['a start of its own', [1.5, 0.7]],
  ['a start at 0', [0, 0]],
])('with %s', (_, start) => {
  const plain = asScaled(restated(start, true, [1, 1, 1, 1])).scales;

  it.each([[[20, -30, 7, -40]], [[-25, -25, 33, 18]]])(
    'the sizes follow a change of units by 2^%j exactly',
    (powers) => {
      const [p, q, r, s] = powers.map((power) => 2 ** power);
      const { variables, rows, objective } = asScaled(restated(start, true, [p, q, r, s])).scales;
      expect([variables[0] / p, variables[1] / q, rows[0] * r, objective * s]).toEqual([
        ...plain.variables,
        ...plain.rows,
        plain.objective,
      ]);
    },
  );

  it('they follow it closely with finite differences', () => {
    const units = [1e7, 1e-8, 1e5, 1e-6];
    const { variables } = asScaled(restated(start, false, units)).scales;
    for (const j of [0, 1]) expect(octaves(variables[j] / units[j], plain.variables[j])).toBeLessThan(2);
  });

  it('a constant in f changes nothing', () => {
    expect(asScaled(restated(start, true, [1, 1, 1, 1], 1e9)).scales).toEqual(plain);
  });

  it('every scale is a power of two, so that it rounds nothing', () => {
    const { variables, rows, objective } = asScaled(restated(start, true, [3e4, 7e-3, 11, 0.3])).scales;
    expect([...variables, ...rows, objective].filter((scale) => !Number.isInteger(Math.log2(scale)))).toEqual([]);
  });
});

it('gives f and each row the slope that the solvers expect', () => {
  const constraints = [
    { ...linear(1e-9, 3e-2), lower: 1 },
    { ...linear(5e3, 0), upper: 1e13 },
  ];
  const { problem, forward } = asScaled({ start: [1e9, 10], minimize: linear(2e-15, 1e-7), constraints });
  const { rowStart, columns, evaluate } = problem.jacobian();
  const [gradient, values] = [vector(0, 0), new Float64Array(columns.length)];
  evaluate(forward.point(vector(1e9, 10)), gradient, values);
  expect(octaves(Math.max(...gradient), SCALING.objectiveSlope)).toBeLessThanOrEqual(0.5);
  for (const i of [0, 1]) {
    expect(octaves(Math.max(...values.subarray(rowStart[i], rowStart[i + 1])), SCALING.rowSlope)).toBeLessThanOrEqual(
      0.5,
    );
  }
});

describe('the size of a variable', () => {
  const bowl = (centre: number) => ({
    value: ([a]: number[]) => (a - centre) ** 2,
    gradient: ([a]: number[]) => [2 * (a - centre)],
  });

  it.each([1e-9, 1, 1e9])('is about the way to a minimum at %d', (centre) => {
    expect(octaves(asScaled({ start: [0], minimize: bowl(centre) }).scales.variables[0], centre)).toBeLessThan(2);
  });

  it('is the typical one, if that is given', () => {
    expect([...asScaled({ start: [0], typical: 1000, minimize: bowl(1) }).scales.variables]).toEqual([1024]);
  });

  it('does not exceed the room between its bounds', () => {
    const { scales } = asScaled({ start: [0], lower: 0, upper: 2 ** -20, minimize: bowl(5) });
    expect(scales.variables[0]).toBeLessThanOrEqual(2 ** -20);
  });

  it('is not that of a timestamp, which becomes its origin', () => {
    const { origin, variables } = asScaled({ start: [1.7e9], minimize: bowl(1.7e9 + 60) }).scales;
    expect(origin[0]).toBe(1.7e9);
    expect(octaves(variables[0], 60)).toBeLessThan(2);
  });

  it('is finite where the problem says nothing of it', () => {
    const { variables, objective } = asScaled({ start: [0, 0], minimize: () => 0 }).scales;
    expect([...variables, objective].every((scale) => scale > 0 && scale < Infinity)).toBe(true);
  });

  it.each<[string, Partial<FunctionProblem>]>([
    ['Q is no box', { set: { project: (x, out) => out.set(x) } }],
    ['there is a metric', { metric: { weights: [1, 1] } }],
  ])('is shared by all where %s', (_, rest) => {
    const { variables } = asScaled({ start: [1e-3, 1e6], minimize: linear(1e3, 1e-6), ...rest }).scales;
    expect(variables[0]).toBe(variables[1]);
  });
});

it('gives the rows of a cone one factor, which preserves it', () => {
  const constraints = [{ value: ([a, b]: number[]) => [1e6 * a, 1e-3 * b], in: wedge }];
  const { rows } = asScaled({ start: [1, 1], minimize: linear(1, 1), constraints }).scales;
  expect(rows[0]).toBe(rows[1]);
});

describe('finite differences', () => {
  it.each([
    [1e-9, 0],
    [1, 0],
    [1e9, 0],
    [60, 1.7e9],
  ])('get the slope of an exponential of length %d at %d', (length, at) => {
    const { problem, forward, backward } = asScaled({ start: [at], minimize: ([a]) => Math.exp((a - at) / length) });
    const slope = vector(0);
    problem.gradient(forward.point(vector(at)), 1, vector(), slope);
    expect(backward.boundMultipliers(slope)[0] * length).toBeCloseTo(1, 5);
  });

  it('look for their steps within the bounds', () => {
    const seen: number[] = [];
    const { stated } = asWritten({ start: [1e-7], lower: 0, upper: 1e-7, minimize: ([a]) => (seen.push(a), 1e9 + a) });
    const [step] = searchSteps(stated, vector(1e-7));
    expect([step > 0, seen.length > 1, seen.filter((a) => a < 0 || a > 1e-7)]).toEqual([true, true, []]);
  });
});
