import cones, {
  dualExponentialCone,
  dualPowerCone,
  exponentialCone,
  nonnegative,
  powerCone,
  psd,
  secondOrder,
  zero,
} from '@alm/cones';
import { createRegistry, createSolver, type Barrier, type Cone, type Result, type SolveOptions } from '@alm/core';
import { hpr } from '@alm/phi-hpr';
import { firstOrder, onProgress } from '@alm/updates';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { conic } from '../src/index.js';
import { maximumNormCone } from './maximum-norm.js';
import { dot, infeasible, inStandardForm, joined, objective, planted, project } from './planted.js';
import { times, timesTransposed, toProblem, unbounded, type Data, type Shape } from './planted.js';

const parts = { phi: hpr(), inner: conic(), multipliers: firstOrder(), penalty: onProgress() };
const solver = createSolver({ ...parts, registry: createRegistry().use(cones) });
const solve = (data: Data, options?: SolveOptions): Result => solver.solve(toProblem(data), options);
const flat = (named: object = {}): number[] => Object.values(named).flat();
const size = (v: number[]): number => Math.max(...v.map(Math.abs));
const outside = (list: Cone[], y: number[]): number => size(project(list, y).map((value, i) => value - y[i]));
const several = (count: number, make: (k: number) => Cone): Cone[] => Array.from({ length: count }, (_, k) => make(k));
const seeds = fc.integer({ min: 1, max: 1e5 });

function expectOptimum(data: Data, best: number, steps: number): void {
  const result = solve(data);
  expect(result.status).toBe('optimal');
  expect(Math.abs(result.objective - best)).toBeLessThan(1e-5 * Math.max(1, Math.abs(best)));
  expect(result.innerIterations).toBeLessThan(steps);
}

function withRequiredMembers(cone: Cone): Cone {
  const full = cone.barrier as Barrier;
  const barrier: Barrier = {
    degree: full.degree,
    centre: (out) => full.centre(out),
    value: (y) => full.value(y),
    gradient: (y, out) => full.gradient(y, out),
    hessian: (y, out) => full.hessian(y, out),
    insideDual: (z) => full.insideDual(z),
  };
  return { ...cone, barrier };
}

const MIXED = [exponentialCone(), dualExponentialCone(), dualPowerCone(0.3), psd(3), secondOrder(4), zero(2)];
const SHAPES: Record<string, Shape> = {
  'exponential cones': { cones: [...several(8, exponentialCone), zero(3), nonnegative(4)], n: 14, density: 0.3 },
  'power cones over many variables': { cones: several(9, (k) => powerCone(0.05 + k / 9)), n: 18 },
  'all kinds of cone': { cones: MIXED, n: 8 },
  'a quadratic objective and bounds': { cones: MIXED, n: 10, rank: 4, boxed: true },
  'a matrix variable in a power cone': { cones: [psd(4), powerCone(0.4), zero(3)], n: 10, own: true },
  'badly scaled data': { cones: [...several(4, exponentialCone), powerCone(0.7), zero(1)], n: 8, spread: 3 },
  'barriers with only the required members': {
    cones: [exponentialCone(), exponentialCone(), powerCone(0.2), dualPowerCone(0.6)].map(withRequiredMembers),
    n: 6,
  },
  "a stranger's cones of other dimensions": {
    cones: [maximumNormCone(6), maximumNormCone(4), maximumNormCone(6), exponentialCone(), zero(1)],
    n: 9,
  },
};

describe('cones with a barrier', () => {
  it.each(Object.entries(SHAPES))('reach the planted optimum in few steps: %s', (_, shape) => {
    const property = fc.property(seeds, (seed) => {
      const { data, x } = planted(seed, shape);
      expectOptimum(data, objective(data, x), 25);
    });
    fc.assert(property, { seed: 1, numRuns: 4 });
  });

  it('do so in standard form, with multipliers for the rows that are substituted away', () => {
    const property = fc.property(seeds, (seed) => {
      const { data, x } = planted(seed, SHAPES['exponential cones']);
      const standard = inStandardForm(data);
      expectOptimum(standard, objective(data, x), 25);
      const slope = timesTransposed(standard.a, flat(solve(standard).multipliers), standard.q.length);
      expect(size(slope.map((value, j) => value + standard.q[j]))).toBeLessThan(1e-5);
    });
    fc.assert(property, { seed: 2, numRuns: 3 });
  });

  it('find the greatest entropy, also where the constraints leave no interior', () => {
    // The variables are p and then t, with tᵢ ≤ −pᵢ·log pᵢ. Of the n probabilities, the first two must add up to 0.
    const n = 7;
    const row = (entry: (j: number) => boolean): number[] => Array.from({ length: 2 * n }, (_, j) => +entry(j));
    const triples = Array.from({ length: n }, (_, i) => [
      row(() => false),
      row((j) => j === i),
      row((j) => j === n + i),
    ]);
    const data = {
      cones: [...several(n, exponentialCone), zero(2)],
      a: [...triples.flat(), row((j) => j < n), row((j) => j < 2)],
      b: [...triples.flatMap(() => [1, 0, 0]), -1, 0],
      q: row((j) => j >= n).map((value) => -value),
    };
    expectOptimum(data, -Math.log(n - 2), 25);
  });

  it.each([
    ['as stated', (data: Data) => data],
    ['in standard form', inStandardForm],
  ])('minimise ℒ itself when c is small: %s', (_, restate) => {
    const data = restate(planted(4, SHAPES['exponential cones']).data);
    const [c, lambda] = [2, 0.1];
    const schedule = { name: 'fixed', guarantees: [], first: 1e-9, open: () => () => 1e-9 };
    const options = { c, lambda, scaling: false, trace: true, tolerance: 1e-10 };
    const { x = [] } = createSolver({ ...parts, schedule })
      .iterate(toProblem(data), options)
      .next().value as { x?: number[] };
    // ∇ℒ = q + Aᵀ·c·(v − Π(v)) for v = G(x) + λ/c.
    const v = times(data.a, x).map((value, i) => value + data.b[i] + lambda / c);
    const mu = project(data.cones, v).map((value, i) => c * (v[i] - value));
    expect(size(timesTransposed(data.a, mu, x.length).map((value, j) => value + data.q[j]))).toBeLessThan(1e-3);
    expect(outside(data.cones, v)).toBeGreaterThan(0.01);
    expect(solve(data, { c }).status).toBe('optimal');
  });

  it.each([
    ['as stated', (data: Data) => data],
    ['in standard form', inStandardForm],
  ])('take fewer steps from the solution of a nearby problem: %s', (_, restate) => {
    const data = restate(planted(1, SHAPES['exponential cones']).data);
    const nearby = { ...data, b: data.b.map((value) => 1.001 * value) };
    const [cold, warm] = [solve(nearby), solve(nearby, { warmStart: solve(data) })];
    expect([warm.status, warm.objective]).toEqual(['optimal', expect.closeTo(cold.objective, 4)]);
    expect(warm.innerIterations).toBeLessThan(cold.innerIterations);
  });
});

const WITHOUT_SOLUTION: Record<string, Shape> = {
  'second-order': { cones: [...several(4, () => secondOrder(3)), secondOrder(7), nonnegative(3), zero(1)], n: 8 },
  semidefinite: { cones: [psd(4), psd(3), nonnegative(2)], n: 7 },
  exponential: { cones: [...several(6, exponentialCone), nonnegative(3), zero(1)], n: 8 },
  power: { cones: several(6, (k) => powerCone(0.1 + k / 7)), n: 7 },
  mixed: { cones: MIXED, n: 8 },
};

describe.each(Object.entries(WITHOUT_SOLUTION))('a certificate on %s cones', (_, given) => {
  // With many variables, or with a ray of each kind, the primal and the dual iterates both run off.
  const shapes = fc.constantFrom(3, given.n, 2 * given.n).map((n) => ({ ...given, n }));

  it('proves infeasibility', () => {
    const property = fc.property(seeds, shapes, fc.boolean(), (seed, shape, alsoRay) => {
      const data = alsoRay ? joined(infeasible(seed, shape), unbounded(seed, given)) : infeasible(seed, shape);
      const { status, certificate } = solve(data);
      const mu = flat(certificate?.multipliers);
      expect(status).toBe('infeasible');
      expect(size(timesTransposed(data.a, mu, data.q.length))).toBeLessThan(1e-6 * dot(mu, data.b));
      expect(size(project(data.cones, mu))).toBeLessThan(1e-10 * size(mu));
    });
    fc.assert(property, { seed: 3, numRuns: 10 });
  });

  it('proves unboundedness, from a feasible point', () => {
    const property = fc.property(seeds, shapes, (seed, shape) => {
      const data = unbounded(seed, shape);
      const { status, certificate, x } = solve(data);
      const d = certificate?.direction ?? [];
      expect(status).toBe('unbounded');
      expect(
        outside(
          data.cones,
          times(data.a, x).map((value, i) => value + data.b[i]),
        ),
      ).toBeLessThan(1e-6);
      expect(outside(data.cones, times(data.a, d))).toBeLessThan(-1e-6 * dot(data.q, d));
    });
    fc.assert(property, { seed: 4, numRuns: 10 });
  });
});
