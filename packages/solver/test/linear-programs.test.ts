// Linear and quadratic programs on the inner solver `conic`. Every answer is checked from the program's own data.
import { createSolver } from '@alm/core';
import { conic } from '@alm/inner-conic';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formParts, methodParts } from '../src/defaults.js';
import { matrixProblem, solve, type Options, type Result } from '../src/index.js';
import { errorOf, problemOf, randomUnits } from './presolve-programs.js';
import { randomProgram, type Kind } from './random-programs.js';

const range = (length: number): number[] => Array.from({ length }, (_, k) => k);
const PLAIN = { rewrites: [], polish: false, conflict: false } satisfies Options;

/** Wyndor Glass, from Hillier and Lieberman: 36 at (2, 6), with the shadow prices 0, 1.5 and 1. */
const wyndor = (): ReturnType<typeof matrixProblem> =>
  matrixProblem({
    q: [3, 5],
    maximize: true,
    A: [
      [1, 0],
      [0, 2],
      [3, 2],
    ],
    rowUpper: [4, 12, 18],
    lower: 0,
  });

describe('a random degenerate program, in units up to 10⁴ apart from its own', () => {
  const cases = (['optimal', 'infeasible', 'unbounded', 'both'] as Kind[]).flatMap((kind) =>
    [false, true].map((presolve) => ({ kind, presolve })),
  );

  it.each(cases)('that is $kind gets its proof (presolve: $presolve)', ({ kind, presolve }) => {
    const property = fc.property(fc.nat(1e6), fc.boolean(), fc.constantFrom(0, 2, 4), (seed, quadratic, decades) => {
      const program = randomProgram(seed, kind, quadratic);
      const units = randomUnits(program, seed, decades);
      const result = solve(problemOf(program, units), { conflict: false, rewrites: presolve ? ['presolve'] : [] });
      expect(result).toMatchObject({ status: kind === 'both' ? 'infeasible' : kind, inner: 'conic' });
      expect(errorOf(program, units, result)).toBeLessThan(1e-4);
    });
    fc.assert(property, { seed: 20, numRuns: 25, endOnFailure: true });
  });
});

describe('conic on a linear or quadratic program', () => {
  it('ends on the vertex, in one subproblem', () => {
    const { x, multipliers, inner, iterations } = solve(wyndor(), PLAIN);
    expect({ x, inner, iterations }).toEqual({ x: [2, 6], inner: 'conic', iterations: 1 });
    expect(multipliers.constraints.map(Math.abs)).toEqual([0, expect.closeTo(1.5, 12), expect.closeTo(1, 12)]);
  });

  it('takes one step if there are only equalities, even repeated ones', () => {
    const problem = matrixProblem({
      P: [
        [2, 0],
        [0, 6],
      ],
      q: [0, 0],
      A: [
        [1, 1],
        [2, 2],
      ],
      rowLower: [4, 8],
      rowUpper: [4, 8],
    });
    expect(solve(problem, PLAIN)).toMatchObject({
      x: [expect.closeTo(3, 7), expect.closeTo(1, 7)],
      innerIterations: 1,
    });
  });

  it('takes bounds alone, and a fixed variable', () => {
    const P = range(3).map((i) => range(3).map((j) => (i === j ? 2 : 1)));
    const { x, inner } = solve(matrixProblem({ P, q: [-9, 4, 0], lower: [0, 0, 1], upper: [9, 9, 1] }), PLAIN);
    expect({ x, inner }).toEqual({ x: [4, 0, 1], inner: 'conic' });
  });

  it('meets a row at whichever of its two bounds holds', () => {
    const at = (sign: number): Result =>
      solve(matrixProblem({ q: [sign, 2 * sign], A: [[1, 2]], rowLower: -3, rowUpper: 5 }), PLAIN);
    expect([at(1).objective, at(-1).objective]).toEqual([expect.closeTo(-3, 10), expect.closeTo(-5, 10)]);
  });

  it('is not slowed by a column that is in every row', () => {
    // The midpoint of the extremes has the least largest distance from the points.
    const points = range(3000).map((k) => Math.sin(k));
    const model = {
      parameters: { points },
      variables: { centre: {}, radius: {} },
      minimize: 'radius',
      constraints: ['points - centre <= radius', 'centre - points <= radius'],
    };
    const { objective, inner } = solve(model, PLAIN);
    expect([objective, inner]).toEqual([expect.closeTo((Math.max(...points) - Math.min(...points)) / 2, 7), 'conic']);
  });

  it('solves the subproblems of a small c as they are, so that λ does the work', () => {
    // With a fixed c, each update of λ leaves 2/(2 + c) of its error, and x exceeds its bound by half that error.
    const model = { variables: { x: {} }, minimize: '(x - 3)^2', constraints: { top: 'x <= 1' } };
    const options = { inner: 'conic', c: 8, lambda: 0, multipliers: 'first-order', scaling: false, trace: true };
    const { history, status, x } = solve(model, options);
    expect([status, x[0]]).toEqual(['optimal', expect.closeTo(1, 7)]);
    expect(history.slice(0, 3).map((each) => each.x?.[0])).toEqual([1.4, 1.08, 1.016].map((v) => expect.closeTo(v, 6)));
  });

  it('goes straight to the solution from a warm start with the same active set, and finds another one too', () => {
    const problem = wyndor();
    const first = solve(problem, PLAIN);
    const near = solve(problem.update({ rowUpper: [4, 12, 21] }), { ...PLAIN, warmStart: first });
    expect(near).toMatchObject({
      status: 'optimal',
      x: [expect.closeTo(3, 12), expect.closeTo(6, 12)],
      innerIterations: 1,
    });
    const far = solve(problem.update({ q: [9, -1] }), { ...PLAIN, warmStart: near });
    expect(far).toMatchObject({ status: 'optimal', objective: expect.closeTo(36, 9) });
  });

  it('finds the shortest solution of an equation whose coefficients fade by 20 orders of magnitude', () => {
    const a = range(400).map((k) => ((k + 1) / 400) ** 8);
    const model = {
      parameters: { a },
      variables: { x: { size: 400, lower: 0 } },
      minimize: 'dot(x, x)',
      constraints: ['dot(a, x) == 1'],
    };
    const least = 1 / a.reduce((sum, value) => sum + value * value, 0);
    expect(solve(model, PLAIN)).toMatchObject({ status: 'optimal', objective: expect.closeTo(least, 7) });
  });

  it('leaves an objective that is not convex to newton', () => {
    const P = [
      [1, 2],
      [2, 1],
    ];
    const problem = matrixProblem({ P, q: [0.1, 0], lower: -1, upper: 1 });
    expect(solve(problem)).toMatchObject({ status: 'optimal', inner: 'newton' });
    expect(() => solve(problem, { inner: 'conic', rewrites: [] })).toThrow(/conic needs a convex objective/);
  });

  it('gives way to the next solver when it has failed', () => {
    const failing = {
      ...conic(),
      open: () => ({
        minimize: function* () {
          yield;
          return 'stalled' as const;
        },
      }),
    };
    const parts = { ...formParts({}), ...methodParts({}), inner: [failing, 'newton'] };
    expect(createSolver(parts).solve(wyndor())).toMatchObject({ status: 'optimal', inner: 'newton' });
  });
});
