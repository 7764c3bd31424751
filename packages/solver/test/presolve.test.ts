import type { Problem, Rewritten } from '@alm/core';
import { presolve } from '@alm/rewrite-presolve';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile, solve, type Model } from '../src/index.js';
import { errorOf, plantedProgram, problemOf, randomUnits } from './presolve-programs.js';

const always = { rewrites: [presolve({ always: true })] };
const context = { tolerance: 1e-6, inner: [], cone: () => undefined };
const reduced = (problem: Problem): Rewritten | undefined => presolve({ always: true }).apply(problem, context);
const sizeOf = (model: Model): [number, number] | undefined => {
  const { problem } = reduced(compile(model)) ?? {};
  return problem && [problem.start.length, problem.blocks[0]?.shape[0] ?? 0];
};

describe('the presolve of random programs', () => {
  const programs = fc.record({
    seed: fc.noBias(fc.integer({ min: 1, max: 1e9 })),
    quadratic: fc.boolean(),
    maximize: fc.boolean(),
    polish: fc.boolean(),
    decades: fc.constantFrom(0, 4),
  });

  it('restores the solution with all its multipliers, in any units', () => {
    const property = fc.property(programs, ({ seed, quadratic, maximize, polish, decades }) => {
      const dense = plantedProgram(seed, quadratic);
      const sizes = randomUnits(dense, seed, decades);
      const units = { ...sizes, f: maximize ? -sizes.f : sizes.f };
      const result = solve(problemOf(dense, units), { ...always, polish, tolerance: 1e-8 });
      expect(result.status).toBe('optimal');
      expect(result.objective / units.f).toBeCloseTo(dense.best, 3);
      expect(errorOf(dense, units, result)).toBeLessThan(1e-4);
    });
    fc.assert(property, { seed: 1, numRuns: 250 });
  });

  it('restores certificates and rays', () => {
    const seen = new Set<string>();
    const property = fc.property(programs, ({ seed, quadratic, decades }) => {
      const dense = plantedProgram(seed, quadratic, true);
      const units = randomUnits(dense, seed, decades);
      const result = solve(problemOf(dense, units), { ...always, conflict: false });
      seen.add(`${result.status} ${result.rewrites?.join()}`);
      expect(errorOf(dense, units, result)).toBeLessThan(1e-4);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
    expect([...seen]).toEqual(expect.arrayContaining(['infeasible presolve', 'unbounded presolve']));
  });

  it('carries a solution forward to one of the smaller problem', () => {
    const property = fc.property(programs, ({ seed, quadratic }) => {
      const dense = plantedProgram(seed, quadratic);
      const problem = problemOf(dense, randomUnits(dense, seed, 0));
      const rewritten = reduced(problem);
      if (!rewritten) return;
      const x = rewritten.forward.point(Float64Array.from(solve(problem, { rewrites: [] }).x));
      expect(rewritten.problem.evaluate(x, new Float64Array(dense.a.length))).toBeCloseTo(dense.best, 3);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('each reduction', () => {
  const NONNEGATIVE = { lower: 0 };
  /** Three variables and two rows, of which nothing can be taken out. */
  const around = (variables: Model['variables'], cost: string, first: string, ...others: string[]): Model => ({
    variables: { x: { size: 3, lower: 0 }, ...variables },
    minimize: `-sum(x) + ${cost}`,
    constraints: [`x[0] + 2 * x[1] + 3 * x[2] + ${first} <= 6`, '3 * x[0] + x[1] + x[2] <= 7', ...others],
  });

  it('leaves a problem alone in which it finds nothing', () => expect(sizeOf(around({}, '0', '0'))).toBeUndefined());

  it.each<[string, Model]>([
    ['a redundant row', around({}, '0', '0', 'x[0] + x[1] >= -1')],
    ['a singleton row', around({}, '0', '0', '2 * x[0] <= 3')],
    ['a forcing row', around({ y: { size: 2, lower: 0 } }, '-sum(y)', '-sum(y)', 'sum(y) <= 0')],
    ['a fixed column', around({ y: { lower: 2, upper: 2 } }, 'y * x[0] / 4', 'y')],
    ['an empty column', around({ y: {} }, '(y - 1)^2', '0')],
    ['a dominated column', around({ y: NONNEGATIVE }, 'y', 'y')],
    ['a column that meets its rows for free', around({ y: {} }, '0', '0', 'y >= x[0]', 'y >= 2 * x[1]')],
    ['a slack', around({ y: NONNEGATIVE }, '0', 'y')],
    ['an implied free singleton', around({ y: NONNEGATIVE }, 'y / 10', '0', 'y == x[0] + 2 * x[1] + 1')],
    ['a doubleton equation', around({ y: { lower: 0, upper: 2 } }, 'y / 10', 'y / 4', 'y + x[0] == 3')],
  ])('takes out %s', (_, model) => {
    expect(sizeOf(model)).toEqual([3, 2]);
    expect(solve(model, always).objective).toBeCloseTo(solve(model, { rewrites: [] }).objective, 5);
  });

  it('puts a substituted variable exactly on its bound', () => {
    const result = solve(around({ y: { lower: 0.1, upper: 2 } }, '9 * y', 'y', '0.3 * y + 0.7 * x[0] == 1.1'), always);
    expect(result.values.y).toBe(0.1);
    expect(result.boundMultipliers?.y).toBeLessThan(-1);
  });

  it('leaves one row of an infeasible problem', () => {
    const model = around({ y: { upper: 1 }, z: { upper: 1 } }, '0', 'y - z', 'y + z >= 3');
    expect(sizeOf(model)).toEqual([2, 1]);
    expect(solve(model, always)).toMatchObject({ status: 'infeasible', rewrites: ['presolve'] });
  });

  it('leaves a narrow miss to the solver', () => {
    expect(sizeOf(around({ y: { upper: 1 }, z: { upper: 1 } }, '0', '0', 'y + z >= 2.000000001'))).toBeUndefined();
  });
});

describe('the presolve by default', () => {
  const model = {
    parameters: { first: 2 },
    variables: { x: { size: 200, lower: 0 } },
    minimize: 'sum(x)',
    constraints: { start: 'x[0] == first', rise: 'x[1:] - x[:-1] == 1' },
  } as const;

  it('solves a chain of equations outright, and follows its parameters', () => {
    const problem = compile(model);
    expect(solve(problem)).toMatchObject({ status: 'optimal', objective: 400 + 199 * 100, rewrites: ['presolve'] });
    problem.setParameters({ first: 3 });
    const result = solve(problem, { sensitivities: ['first'] });
    expect(result).toMatchObject({ objective: 600 + 199 * 100, multipliers: { start: -200 } });
    expect(result.sensitivities?.first.objective).toBeCloseTo(200, 6);
  });

  it.each([
    ['whose terms cancel', 'x[2:] == 2 * x[1:-1] - x[:-2] + 2', ['x[0] == 0', 'x[1] == 1'], 1199 ** 2],
    ['that dies away', 'x[1:] == x[:-1] / 2', ['x[0] >= 1', 'x[0] <= 2', 'sum(x) >= 3'], 0],
  ])('keeps rounding errors out of a long recurrence %s', (_, recurrence, others, last) => {
    const constraints = [recurrence, ...others];
    const result = solve({ variables: { x: { size: 1200, lower: 0 } }, minimize: 'x[0] + x[1199]', constraints });
    expect(result).toMatchObject({ status: 'optimal' });
    expect(result.x[1199] / Math.max(1, last)).toBeCloseTo(Math.min(1, last), 5);
  });

  it('steps aside in a warm solve, unless it is asked for', () => {
    const warmStart = solve(model);
    expect(solve(model, { warmStart })).toMatchObject({ status: 'optimal', rewrites: [] });
    expect(solve(model, { ...always, warmStart })).toMatchObject({ status: 'optimal', rewrites: ['presolve'] });
  });

  it.each<[string, Partial<Problem>]>([
    ['a metric', { metric: { weights: new Float64Array(200).fill(2) } }],
    ['a cone', { blocks: [{ name: 'all', shape: [200], cone: 'second-order' }] }],
    ['weights', { blocks: [{ name: 'all', shape: [200], upper: 0, weights: new Float64Array(200).fill(2) }] }],
    ['a Φ of its own', { blocks: [{ name: 'all', shape: [200], upper: 0, phi: 'cubic' }] }],
  ])('declines a problem with %s', (_, change) => {
    expect(reduced({ ...compile(model), ...change })).toBeUndefined();
  });
});
