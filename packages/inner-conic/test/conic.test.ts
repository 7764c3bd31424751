import cones, { nonnegative, nonpositive, nsd, psd, rotatedSecondOrder, secondOrder, zero } from '@alm/cones';
import {
  createRegistry,
  createSolver,
  type Cone,
  type InnerSolver,
  type Problem,
  type Result,
  type SolveOptions,
} from '@alm/core';
import { hpr } from '@alm/phi-hpr';
import { firstOrder, onProgress } from '@alm/updates';
import { describe, expect, it } from 'vitest';
import { conic } from '../src/index.js';
import {
  dot,
  infeasible,
  objective,
  planted,
  project,
  times,
  timesTransposed,
  toProblem,
  unbounded,
} from './planted.js';
import type { Data, Shape } from './planted.js';

const solver = createSolver({
  phi: hpr(),
  inner: conic(),
  multipliers: firstOrder(),
  penalty: onProgress(),
  registry: createRegistry().use(cones),
});
const solve = (data: Data, options?: SolveOptions): Result => solver.solve(toProblem(data), options);
const flat = (named: object = {}): number[] => Object.values(named).flat();
const size = (v: number[]): number => Math.max(...v.map(Math.abs));
const outside = (list: Cone[], y: number[]): number => size(project(list, y).map((value, i) => value - y[i]));
const several = (count: number, make: () => Cone): Cone[] => Array.from({ length: count }, make);
const SEEDS = [1, 2, 3];

/** Between them they take every way into the reduced system, and both formulas for the Schur complement. */
const SHAPES: Record<string, Shape> = {
  'a dense matrix inequality': { cones: [psd(12)], n: 20 },
  'a sparse matrix inequality': { cones: [nsd(20)], n: 25, density: 0.02 },
  'many small matrices': { cones: several(60, () => psd(2)), n: 80, density: 0.02 },
  'overlapping matrices with equalities': { cones: [...several(4, () => psd(4)), zero(3)], n: 12 },
  'a matrix variable': { cones: [psd(8), zero(6), nonnegative(3)], n: 36, own: true },
  'a matrix variable beside others': { cones: [nsd(7), zero(5), secondOrder(3)], n: 30, own: true },
  'a large second-order cone': { cones: [secondOrder(40), zero(5)], n: 25 },
  'small second-order cones': { cones: several(30, () => secondOrder(3)), n: 40, density: 0.05 },
  'long columns': { cones: [secondOrder(45), zero(36)], n: 45, own: true },
  'rotated cones with bounds': {
    cones: [rotatedSecondOrder(5), rotatedSecondOrder(2), nonpositive(4)],
    n: 9,
    boxed: true,
  },
  'a quadratic objective': { cones: [psd(4), secondOrder(4), psd(1)], n: 10, rank: 4, boxed: true },
  'badly scaled data': { cones: [psd(5), secondOrder(6), nonnegative(5), zero(2)], n: 12, spread: 3 },
};

describe.each(Object.entries(SHAPES))('%s', (_, shape) => {
  it.each(SEEDS)('reaches the planted optimum in few steps (seed %i)', (seed) => {
    const { data, x } = planted(seed, shape);
    const result = solve(data);
    const best = objective(data, x);
    expect(result.status).toBe('optimal');
    expect(Math.abs(result.objective - best)).toBeLessThan(1e-5 * Math.max(1, Math.abs(best)));
    expect(result.innerIterations).toBeLessThan(25);
  });
});

describe('as Step 1 of the method', () => {
  it.each(['a dense matrix inequality', 'a matrix variable beside others', 'a large second-order cone'])(
    'minimises ℒ itself when c is small: %s',
    (name) => {
      const { data } = planted(4, SHAPES[name]);
      const [c, lambda] = [2, 0.1];
      const iterations = createSolver({
        phi: hpr(),
        inner: conic(),
        multipliers: firstOrder(),
        penalty: onProgress(),
        schedule: { name: 'fixed', guarantees: [], first: 1e-9, open: () => () => 1e-9 },
      }).iterate(toProblem(data), { c, lambda, scaling: false, trace: true, tolerance: 1e-10 });
      const { x = [] } = iterations.next().value as { x?: number[] };
      // ∇ℒ = q + Aᵀ·c·(v − Π(v)) for v = G(x) + λ/c.
      const v = times(data.a, x).map((value, i) => value + data.b[i] + lambda / c);
      const mu = project(data.cones, v).map((value, i) => c * (v[i] - value));
      expect(size(timesTransposed(data.a, mu, x.length).map((value, j) => value + data.q[j]))).toBeLessThan(1e-3);
      expect(outside(data.cones, v)).toBeGreaterThan(0.01);
      expect(solve(data, { c }).status).toBe('optimal');
    },
  );

  it('takes fewer steps from an earlier result', () => {
    const { data } = planted(1, SHAPES['a quadratic objective']);
    const first = solve(data);
    const second = solve(data, { warmStart: first });
    expect(second.status).toBe('optimal');
    expect(second.innerIterations).toBeLessThan(first.innerIterations);
  });

  it('keeps a limit, with x within its bounds', () => {
    const { data } = planted(1, SHAPES['rotated cones with bounds']);
    const { status, x, innerIterations } = solve(data, { maxInnerIterations: 1 });
    expect([status, innerIterations]).toEqual(['iteration-limit', 1]);
    expect(x.filter((value, j) => value < (data.lower?.[j] ?? 0) || value > (data.upper?.[j] ?? 0))).toEqual([]);
  });

  it('solves a problem whose dual has no interior', () => {
    // The least ⟨L, Z⟩ with diag Z = 1 and ⟨11ᵀ, Z⟩ = 0, for the Laplacian L of a cycle, is k times its least nonzero eigenvalue.
    const k = 30;
    const entries = Array.from({ length: k }, (_, j) => Array.from({ length: k - j }, (_, i) => [i + j, j])).flat();
    const a = entries.map(([i, j]) => [
      i === j ? 1 : Math.SQRT2,
      ...Array.from({ length: k }, (_, v) => +(i === j && v === i)),
    ]);
    const b = entries.map(([i, j]) => (i === j ? 2 : i - j === 1 || i - j === k - 1 ? -Math.SQRT2 : 0));
    const result = solve({ cones: [psd(k)], a, b, q: [0, ...Array<number>(k).fill(1)] });
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeCloseTo(-k * (2 - 2 * Math.cos((2 * Math.PI) / k)), 4);
  });
});

describe.each(['a dense matrix inequality', 'overlapping matrices with equalities', 'a large second-order cone'])(
  'without a solution: %s',
  (name) => {
    it.each(SEEDS)('gives a Farkas ray (seed %i)', (seed) => {
      const data = infeasible(seed, SHAPES[name]);
      const { status, certificate, innerIterations } = solve(data);
      const mu = flat(certificate?.multipliers);
      expect(status).toBe('infeasible');
      expect(size(timesTransposed(data.a, mu, data.q.length))).toBeLessThan(1e-6 * dot(mu, data.b));
      expect(size(project(data.cones, mu))).toBeLessThan(1e-12 * size(mu));
      expect(innerIterations).toBeLessThan(40);
    });

    it.each(SEEDS)('gives a feasible point and a direction of descent (seed %i)', (seed) => {
      const data = unbounded(seed, SHAPES[name]);
      const { status, certificate, residuals, innerIterations } = solve(data);
      const d = certificate?.direction ?? [];
      expect(status).toBe('unbounded');
      expect(residuals.violation).toBeLessThan(1e-6);
      expect(outside(data.cones, times(data.a, d))).toBeLessThan(-1e-6 * dot(data.q, d));
      expect(innerIterations).toBeLessThan(40);
    });
  },
);

describe('problems that only look as if they had no solution', () => {
  it('solves one whose feasible points are all far away', () => {
    const result = solve({ cones: [secondOrder(2)], a: [[1], [0]], b: [0, 1e9], q: [1] });
    expect([result.status, result.objective / 1e9]).toEqual(['optimal', expect.closeTo(1, 5)]);
  });

  it('solves one whose objective is only slightly curved', () => {
    const result = solve({ cones: [secondOrder(2)], a: [[1], [0]], b: [0, 1], q: [-1], f: [[1e-4]] });
    expect([result.status, result.x[0] / 1e8]).toEqual(['optimal', expect.closeTo(1, 2)]);
  });

  it('calls a problem with a direction of descent but no feasible point infeasible', () => {
    const data = {
      cones: [secondOrder(2), nonnegative(1)],
      a: [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      b: [-1, 0, 0],
      q: [0, -1],
    };
    expect(solve(data).status).toBe('infeasible');
  });
});

describe('a point so far out that rounding hides its violation', () => {
  it.each([1e15, 1e17, 1e19])('does not make an infeasible problem unbounded (%f)', (far) => {
    // x₀ − x₁ ≥ 0.01 and x₁ − x₀ ≥ 0, with the constant lost when it is added first.
    const data = {
      cones: [secondOrder(2), nonnegative(1)],
      a: [
        [1, -1],
        [0, 0],
        [-1, 1],
      ],
      b: [-0.01, 0, 0],
      q: [-1, -1],
    };
    const problem: Problem = {
      ...toProblem(data),
      evaluate(x, rows) {
        rows.set([x[0] - 0.01 - x[1], 0, x[1] - x[0]]);
        return -x[0] - x[1];
      },
    };
    const runaway: InnerSolver = {
      name: 'runaway',
      open: () => ({
        ray: Float64Array.of(1, 1),
        *minimize({ x }) {
          x.fill(far);
          yield;
          return 'limit';
        },
      }),
    };
    const parts = { phi: hpr(), multipliers: firstOrder(), penalty: onProgress() };
    expect(createSolver({ ...parts, inner: runaway }).solve(problem, { maxIterations: 2 }).status).toBe(
      'iteration-limit',
    );
    expect(solver.solve(problem).status).toBe('infeasible');
  });
});

describe('refusals', () => {
  const problem = toProblem(planted(1, { cones: [secondOrder(3)], n: 2, rank: 2 }).data);
  const { symmetric, ...plain } = secondOrder(3);
  const withCone = (cone: Cone): Problem => ({ ...problem, blocks: [{ name: 'k', shape: [3], cone }] });

  it.each<[Problem, RegExp]>([
    [withCone(plain), /symmetric cones/],
    [{ ...problem, maximize: true }, /convex objective/],
    [{ ...problem, degree: undefined }, /known to be linear/],
    [{ ...problem, degree: () => ({ objective: 3, rows: new Uint8Array(3) }) }, /linear or quadratic/],
    [{ ...problem, set: { project: (x, out) => out.set(x) } }, /box/],
  ])('says why (%#)', (given, reason) => {
    expect(() => solver.solve(given)).toThrow(reason);
  });

  it('knows a cone by its structure, whatever its name', () => {
    expect(solver.solve(withCone({ ...plain, name: 'ice-cream', symmetric })).status).toBe('optimal');
  });
});
