import cones, { ball } from '@alm/cones';
import { createRegistry, createSolver, seededRandom, type FunctionProblem, type Result } from '@alm/core';
import { hpr } from '@alm/phi-hpr';
import { onProgress, safeguarded } from '@alm/updates';
import { describe, expect, it } from 'vitest';
import { leastSquares, type LeastSquaresOptions } from '../src/index.js';

type Residuals = (x: number[]) => number[];

function solve(problem: FunctionProblem, options?: LeastSquaresOptions): Result {
  const parts = { phi: hpr(), inner: leastSquares(options), multipliers: safeguarded(), penalty: onProgress() };
  return createSolver({ ...parts, registry: createRegistry().use(cones) }).solve(problem);
}

function expectSolution(result: Result, expected: number[], accuracy = 1e-6): void {
  expect(result.status).toBe('optimal');
  expected.forEach((value, j) => {
    expect(Math.abs(result.x[j] - value), `x[${j}]`).toBeLessThanOrEqual(accuracy * (Math.abs(value) || 1));
  });
}

const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
const rosenbrock: Residuals = ([a, b]) => [10 * (b - a * a), 1 - a];

/** The residuals of a curve against its own values for the parameters `truth`. */
function recovering(curve: (x: number[], t: number) => number, times: number[], truth: number[]): Residuals {
  return (x) => times.map((t) => curve(x, t) - curve(truth, t));
}

describe('the problems of Moré, Garbow and Hillstrom', () => {
  const brownDennis: Residuals = ([a, b, c, d]) =>
    range(20).map((i) => {
      const t = (i + 1) / 5;
      return (a + t * b - Math.exp(t)) ** 2 + (c + d * Math.sin(t) - Math.cos(t)) ** 2;
    });
  const jennrichSampson: Residuals = ([a, b]) =>
    range(10).map((i) => 4 + 2 * i - Math.exp((i + 1) * a) - Math.exp((i + 1) * b));
  const powell: Residuals = ([a, b, c, d]) => [
    a + 10 * b,
    Math.sqrt(5) * (c - d),
    (b - 2 * c) ** 2,
    Math.sqrt(10) * (a - d) ** 2,
  ];

  it.each<[string, Residuals, number[], number[], number]>([
    ["Rosenbrock's valley", rosenbrock, [-1.2, 1], [1, 1], 1e-6],
    ["Brown's badly scaled function", ([a, b]) => [a - 1e6, b - 2e-6, a * b - 2], [1, 1], [1e6, 2e-6], 1e-6],
    ["Powell's singular function", powell, [3, -1, 0, 1], [0, 0, 0, 0], 1e-4],
  ])('finds the zero of %s', (_, residuals, start, solution, accuracy) => {
    expectSolution(solve({ start, minimize: { residuals } }), solution, accuracy);
  });

  it.each<[string, Residuals, number[], number]>([
    ['Brown and Dennis', brownDennis, [25, 5, -5, -1], 85822.2],
    ['Jennrich and Sampson', jennrichSampson, [0.3, 0.4], 124.362],
  ])('needs few steps for the large residuals of %s', (_, residuals, start, least) => {
    const result = solve({ start, minimize: { residuals } });
    expect(result.status).toBe('optimal');
    expect(result.objective / least).toBeCloseTo(1, 5);
    expect(result.innerIterations).toBeLessThan(60);
  });

  it("solves Broyden's tridiagonal equations with a sparse Jacobian", () => {
    const size = 1500;
    const residuals: Residuals = (x) => x.map((v, i) => (3 - 2 * v) * v - (x[i - 1] ?? 0) - 2 * (x[i + 1] ?? 0) + 1);
    const places = range(size).flatMap((i) => [i - 1, i, i + 1].filter((j) => j >= 0 && j < size).map((j) => [i, j]));
    const jacobian = {
      rows: places.map(([i]) => i),
      columns: places.map(([, j]) => j),
      values: (x: number[]) => places.map(([i, j]) => (i === j ? 3 - 4 * x[i] : j < i ? -1 : -2)),
    };
    const result = solve(
      { start: Array<number>(size).fill(-1), minimize: { residuals, jacobian } },
      { accept: 'fits' },
    );
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeLessThan(1e-16);
    // Far from the ends the entries are equal, so that 2x² = 1.
    expect(result.x[size / 2]).toBeCloseTo(-Math.SQRT1_2, 9);
  });
});

describe('fits', () => {
  it.each([1e-9, 1, 1e9])('recovers a decay whose times and values are in units of %d', (unit) => {
    const truth = [3 * unit, 0.4 / unit, 0.5 * unit];
    const times = range(15).map((i) => i * unit);
    const residuals = recovering(([a, k, c], t) => a * Math.exp(-k * t) + c, times, truth);
    expectSolution(solve({ start: [unit, 1 / unit, unit], minimize: { residuals } }), truth);
  });

  it('recovers an amplitude that must cross orders of magnitude along a curved valley', () => {
    const truth = [0.005, 6000, 350];
    const times = range(16).map((i) => 50 + 5 * i);
    const residuals = recovering(([a, b, c], t) => a * Math.exp(b / (t + c)), times, truth);
    const result = solve({ start: [2, 400_000, 25_000], minimize: { residuals } });
    expectSolution(result, truth);
    expect(result.innerIterations).toBeLessThan(200);
  });

  it('agrees with the closed form of a straight line through noisy points', () => {
    const random = seededRandom(3);
    const times = range(30);
    const values = times.map((t) => 2 + 0.5 * t + random());
    const mean = (of: number[]): number => of.reduce((sum, value) => sum + value) / of.length;
    const centred = times.map((t) => t - mean(times));
    const slope = mean(centred.map((t, i) => t * values[i])) / mean(centred.map((t) => t * t));
    const residuals: Residuals = ([a, b]) => times.map((t, i) => a + b * t - values[i]);
    expectSolution(solve({ start: [0, 0], minimize: { residuals } }), [mean(values) - slope * mean(times), slope]);
  });

  it('accepts variables that only act together', () => {
    const result = solve({ start: [0, 0], minimize: { residuals: ([a, b]) => [a + b - 1, a + b - 3] } });
    expect(result.status).toBe('optimal');
    expect(result.x[0] + result.x[1]).toBeCloseTo(2, 8);
  });

  it('leaves a saddle point at which the Jacobian vanishes', () => {
    const result = solve({ start: [0, 0], minimize: { residuals: ([a, b]) => [a * b - 1] } });
    expect(result.status).toBe('optimal');
    expect(result.x[0] * result.x[1]).toBeCloseTo(1, 8);
  });

  it('steps back from where a residual is not defined', () => {
    expectSolution(solve({ start: [100], minimize: { residuals: ([a]) => [Math.log(a) + 5] } }), [Math.exp(-5)]);
  });
});

describe('bounds and constraints', () => {
  it('ends exactly on a bound, and calls nothing beyond it', () => {
    let greatest = -Infinity;
    const residuals: Residuals = (x) => ((greatest = Math.max(greatest, x[0])), rosenbrock(x));
    const result = solve({ start: [-1.2, 1], upper: [0.5, 9], minimize: { residuals } });
    expectSolution(result, [0.5, 0.25]);
    expect([result.x[0], greatest]).toEqual([0.5, 0.5]);
  });

  it.each([1, 2, 3, 4, 5])('meets the conditions of non-negative least squares, seed %d', (seed) => {
    const random = seededRandom(seed);
    const matrix = range(25).map(() => range(12).map(() => random() - 0.5));
    const right = matrix.map(() => random() - 0.5);
    const residuals: Residuals = (x) => matrix.map((row, i) => row.reduce((sum, a, j) => sum + a * x[j], -right[i]));
    const { status, x } = solve({ start: range(12).fill(1), lower: 0, minimize: { residuals, jacobian: matrix } });
    expect(status).toBe('optimal');
    expect(x).toContain(0);
    x.forEach((value, j) => {
      const slope = residuals([...x]).reduce((sum, r, i) => sum + r * matrix[i][j], 0);
      expect(Math.min(value, slope)).toBeCloseTo(0, 10);
    });
  });

  it('finds the nearest point of a disc, with the multipliers of an active and an idle constraint', () => {
    const result = solve({
      start: [2, -2],
      minimize: { residuals: ([a, b]) => [a - 3, b - 4] },
      constraints: {
        disc: { value: ([a, b]) => a * a + b * b, upper: 1 },
        idle: { value: ([a, b]) => a - b, lower: -2 },
      },
    });
    expectSolution(result, [0.6, 0.8], 1e-5);
    expect(result.multipliers.disc).toBeCloseTo(4, 4);
    expect(result.multipliers.idle).toBeCloseTo(0, 8);
  });

  it('follows a curved equality (problem 6 of Hock and Schittkowski)', () => {
    const constraints = [{ value: ([a, b]: number[]) => 10 * (b - a * a), equals: 0 }];
    expectSolution(solve({ start: [-1.2, 1], minimize: { residuals: ([a]) => [1 - a] }, constraints }), [1, 1], 1e-5);
  });
});

describe('what it refuses', () => {
  const fit = { start: [0, 0], minimize: { residuals: rosenbrock } };

  it.each<[FunctionProblem, string]>([
    [{ start: [1], minimize: ([a]) => a * a }, 'needs an objective that is a sum of squares'],
    [{ ...fit, set: ball([0, 0], 1) }, 'needs Q to be a box'],
    [
      { ...fit, constraints: [{ value: ([a, b]) => [1, a, b], in: 'second-order' }] },
      'only equalities and inequalities',
    ],
  ])('says why: case %#', (problem, reason) => {
    expect(() => solve(problem)).toThrow(reason);
  });

  it('checks its options', () => {
    expect(() => leastSquares({ maxSteps: 0 })).toThrow('maxSteps');
    expect(() => leastSquares({ accept: 'some' as 'all' })).toThrow('accept');
  });
});
