import { seededRandom, semidefiniteProgram, type Problem, type Result, type Rewritten } from '@alm/core';
import { chordal } from '@alm/rewrite-chordal';
import fc from 'fast-check';
import { EigenvalueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { settings as semismoothSettings } from '../../inner-semismooth/src/settings.js';
import { settings as chordalSettings } from '../../rewrite-chordal/src/settings.js';
import { builtins, solve } from '../src/index.js';
import { CHORDAL_ORDER, SEMISMOOTH_SIZE } from '../src/large-matrices.js';

type Entry = [number, number, number];
type Edge = [number, number];

const always = { rewrites: [chordal({ always: true, merge: false })], inner: 'conic' };
const listOf = <T>(length: number, make: (k: number) => T): T[] => Array.from({ length }, (_, k) => make(k));
const cone = (family: string, size: number) => builtins().get('cones', family)(size);
const split = (problem: Problem, options?: object): Rewritten | undefined =>
  chordal(options).apply(problem, { tolerance: 1e-6, inner: [], cone });
const ordersOf = ({ problem }: Rewritten): number[] => problem.blocks.map(({ shape }) => shape[0]);

const eigenvaluesOf = (matrix: unknown): number[] =>
  new EigenvalueDecomposition(matrix as number[][], { assumeSymmetric: true }).realEigenvalues;
const least = (matrix: unknown): number => Math.min(...eigenvaluesOf(matrix));
const greatest = (matrix: unknown): number => Math.max(...eigenvaluesOf(matrix));
const inner = (entries: readonly Entry[], matrix: unknown): number =>
  entries.reduce((sum, [i, j, value]) => sum + (i === j ? 1 : 2) * value * (matrix as number[][])[i][j], 0);

/** A sparse graph, which may have cycles without chords and several components. */
function randomEdges(order: number, random: () => number): Edge[] {
  const edges = listOf(order, (i) => listOf(i, (j): Edge => [i, j])).flat();
  return edges.filter(() => random() < 2.5 / order);
}

/** min cᵀx with constant + Σ xₖ·terms[k] ⪰ 0. x = 0 is strictly feasible, and so is the multiplier −I. */
function randomProgram(seed: number): { minimize: number[]; order: number; constant: Entry[]; terms: Entry[][] } {
  const random = seededRandom(seed);
  const order = 5 + Math.floor(12 * random());
  const edges = randomEdges(order, random);
  const places = [...listOf(order, (i): Edge => [i, i]), ...edges];
  const terms = listOf(4, () => places.filter(() => random() < 0.4).map(([i, j]): Entry => [i, j, 2 * random() - 1]));
  const constant = places.map(([i, j]): Entry => [i, j, i === j ? order : 2 * random() - 1]);
  const minimize = terms.map((term) => term.reduce((sum, [i, j, value]) => sum + (i === j ? value : 0), 0));
  return { minimize, order, constant, terms };
}

/** The least t with t·I − A ⪰ 0, for the adjacency matrix A of a graph. */
const largestEigenvalue = (order: number, edges: Edge[]): Problem =>
  semidefiniteProgram({
    minimize: [1],
    constraints: {
      m: { order, constant: edges.map(([i, j]) => [i, j, -1]), terms: [listOf(order, (i) => [i, i, 1])] },
    },
  });
const path = (order: number): Edge[] => listOf(order - 1, (i) => [i + 1, i]);
const star = (order: number): Edge[] => listOf(order - 1, (i) => [i + 1, 0]);
const seeds = fc.noBias(fc.integer({ min: 1, max: 1e9 }));

describe('a sparse matrix inequality', () => {
  it('gets a solution and a completed multiplier that prove each other optimal', () => {
    const property = fc.property(seeds, (seed) => {
      const { minimize, ...m } = randomProgram(seed);
      const result = solve(semidefiniteProgram({ minimize, constraints: { m } }), always);
      expect(result).toMatchObject({ status: 'optimal', rewrites: ['chordal'] });
      expect(least(result.constraintValues?.m)).toBeGreaterThan(-1e-5);
      expect(greatest(result.multipliers.m)).toBeLessThan(1e-12);
      m.terms.forEach((term, k) => expect(inner(term, result.multipliers.m)).toBeCloseTo(-minimize[k], 4));
      expect(inner(m.constant, result.multipliers.m) / result.objective).toBeCloseTo(1, 4);
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it('carries a feasible point to a feasible one', () => {
    const property = fc.property(seeds, (seed) => {
      const { minimize, ...m } = randomProgram(seed);
      const { problem, forward } = split(semidefiniteProgram({ minimize, constraints: { m } }), {
        always: true,
      }) as Rewritten;
      const warmStart = { x: [...forward.point(Float64Array.of(0.3, -0.2, 0.1, 0.4))] };
      expect(solve(problem, { warmStart, maxIterations: 0, rewrites: [] }).residuals.violation).toBeLessThan(1e-10);
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it('may be negative semidefinite, among other constraints', () => {
    const band = listOf(6, (i) => listOf(6, (j) => +(Math.abs(i - j) === 1)));
    const eye = listOf(6, (i) => listOf(6, (j) => +(i === j)));
    const model = {
      parameters: { band, eye },
      variables: { t: {}, s: { lower: 1 } },
      minimize: 't + s',
      constraints: { first: 't <= 10', m: 'nsd(s * band - t * eye)', last: 's <= 5' },
    };
    const result = solve(model, always);
    const radius = 2 * Math.cos(Math.PI / 7);
    expect(result).toMatchObject({
      status: 'optimal',
      rewrites: ['chordal'],
      objective: expect.closeTo(1 + radius, 5),
    });
    expect(least(result.multipliers.m)).toBeGreaterThan(-1e-12);
    expect(greatest(result.multipliers.m)).toBeCloseTo(1, 4);
    expect(result.boundMultipliers?.s).toBeCloseTo(-1 - radius, 4);
    expect(solve(model, { ...always, warmStart: result }).objective).toBeCloseTo(1 + radius, 5);
  });

  it('gets a certificate if it cannot hold', () => {
    const cycle: Edge[] = [...path(8), [7, 0]];
    const constant = [...listOf(8, (i): Entry => [i, i, 1]), ...cycle.map(([i, j]): Entry => [i, j, -0.6])];
    // The constant has the eigenvalue −0.2 along (1, …, 1), on which the term has no effect.
    const term: Entry[] = [
      [0, 0, 1],
      [4, 4, -1],
    ];
    const problem = semidefiniteProgram({ minimize: [1], constraints: { m: { order: 8, constant, terms: [term] } } });
    const result = solve(problem, { ...always, conflict: false });
    expect(result).toMatchObject({ status: 'infeasible', rewrites: ['chordal'] });
    const proof = result.certificate?.multipliers?.m;
    expect(greatest(proof)).toBeLessThan(1e-12);
    expect(inner(term, proof)).toBeCloseTo(0, 6);
    expect(inner(constant, proof)).toBeGreaterThan(0.1);
  });

  it('gets a ray if the objective falls for ever', () => {
    const problem = { ...largestEigenvalue(8, path(8)), maximize: true };
    expect(solve(problem, always)).toMatchObject({
      status: 'unbounded',
      rewrites: ['chordal'],
      certificate: { direction: [1] },
    });
  });
});

describe('a matrix variable of which few entries are used', () => {
  /** The max-cut relaxation of a graph. */
  function maxCut(order: number, edges: Edge[]) {
    const weights = listOf(order, () => listOf(order, () => 0));
    for (const [i, j] of edges) weights[i][j] = weights[j][i] = 1;
    return {
      parameters: { weights },
      variables: { X: { size: [order, order], symmetric: true } },
      maximize: 'sum(weights * (1 - X)) / 4',
      constraints: { unit: 'diag(X) == 1', m: 'psd(X)' },
    } as const;
  }

  it('is completed, and has the multiplier that the equations ask for', () => {
    const property = fc.property(seeds, (seed) => {
      const model = maxCut(9, randomEdges(9, seededRandom(seed)));
      const result: Result = solve(model, always);
      expect(result).toMatchObject({ status: 'optimal', rewrites: ['chordal'] });
      expect(least(result.values.X)).toBeGreaterThan(-1e-5);
      const unit = result.multipliers.unit as number[];
      const expected = model.parameters.weights.map((row, i) =>
        row.map((weight, j) => expect.closeTo(i === j ? -unit[i] : -weight / 4, 4)),
      );
      expect(result.multipliers.m).toEqual(expected);
      expect(greatest(result.multipliers.m)).toBeLessThan(1e-9);
    });
    fc.assert(property, { seed: 1, numRuns: 8 });
  });

  it('gives the known bound of an odd cycle, from cold and from warm', () => {
    const model = maxCut(9, [...path(9), [8, 0]]);
    const warmStart = solve(model, always);
    const bound = 4.5 * (1 + Math.cos(Math.PI / 9));
    expect(warmStart.objective).toBeCloseTo(bound, 4);
    expect(solve(model, { ...always, warmStart }).objective).toBeCloseTo(bound, 4);
  });
});

describe('the choice of cliques', () => {
  it('finds the maximal ones, and makes plain rows of single vertices', () => {
    const triangles: Edge[] = [...path(4), [2, 0], [3, 1]];
    const rewritten = split(largestEigenvalue(9, triangles), { always: true, merge: false }) as Rewritten;
    expect(rewritten.problem.blocks.map(({ shape }) => shape)).toEqual([[3, 3], [3, 3], [5]]);
  });

  it('merges those of a wide band', () => {
    const band = listOf(400, (i) => listOf(Math.min(i, 8), (k): Edge => [i, i - k - 1])).flat();
    const orders = ordersOf(split(largestEigenvalue(400, band)) as Rewritten);
    expect(orders.length).toBeLessThan(100);
    expect(Math.max(...orders)).toBeLessThan(60);
  });

  it('leaves a small matrix and one that fills in alone', () => {
    const random = seededRandom(1);
    const edges = listOf(100, (i) => listOf(i, (j): Edge => [i, j])).flat();
    const filling = edges.filter(() => random() < 0.3);
    expect(split(largestEigenvalue(12, path(12)))).toBeUndefined();
    expect(split(largestEigenvalue(100, filling))).toBeUndefined();
  });

  it.each([
    ['path', path(600), 2 * Math.cos(Math.PI / 601)],
    ['star', star(600), Math.sqrt(599)],
  ])('solves a large %s, and gives its multiplier as a factor', (_, edges, radius) => {
    const result = solve(largestEigenvalue(600, edges), { inner: 'conic' });
    expect(result).toMatchObject({ status: 'optimal', rewrites: ['chordal'] });
    expect(result.objective / radius).toBeCloseTo(1, 5);
    const factor = result.factors?.multipliers?.m ?? [];
    const product = (i: number, j: number): number => factor[i].reduce((sum, v, c) => sum + v * factor[j][c], 0);
    expect(factor.reduce((sum, _, i) => sum + product(i, i), 0)).toBeCloseTo(1, 5);
    expect(edges.reduce((sum, [i, j]) => sum + 2 * product(i, j), 0) / radius).toBeCloseTo(1, 4);
  });
});

it('loads the parts for large matrices from the sizes at which they begin to apply', () => {
  expect(CHORDAL_ORDER).toBe(chordalSettings.leastOrder);
  expect(SEMISMOOTH_SIZE).toBe(semismoothSettings.cost.leastOrder);
});
