import { seededRandom, semidefiniteProgram, type InnerSolver, type Problem, type Result } from '@alm/core';
import { lowRank } from '@alm/inner-low-rank';
import { describe, expect, test } from 'vitest';
import { readProblem, readResult, writeResult } from '../../formats/src/index.js';
import { symmetricEigen } from '../../linalg/src/index.js';
import { solve, solveAsync } from '../src/index.js';

type Edges = number[][];
const LOW_RANK = { inner: 'low-rank' };
const range = (n: number): number[] => Array.from({ length: n }, (_, i) => i);
const cycle = (n: number): Edges => range(n).map((i) => [i, (i + 1) % n]);
const complete = (n: number): Edges => range(n).flatMap((i) => range(i).map((j) => [i, j]));
const dot = (a: number[], b: number[]): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

/** Random edges, which all join an even node to an odd one. */
function bipartite(n: number, count: number): Edges {
  const random = seededRandom(n);
  const node = (parity: number): number => 2 * Math.floor((random() * n) / 2) + parity;
  return range(count).map(() => [node(0), node(1)]);
}

/** −L/4, for the graph's Laplacian L. */
const laplacian = (edges: Edges, weight = 1): number[][] =>
  edges.flatMap(([i, j]) => [
    [i, j, weight / 4],
    [i, i, -weight / 4],
    [j, j, -weight / 4],
  ]);

const maxCut = (order: number, edges: Edges, weight?: number): Problem =>
  semidefiniteProgram({
    minimize: range(order).fill(1),
    constraints: { cut: { order, constant: laplacian(edges, weight), terms: range(order).map((i) => [[i, i, 1]]) } },
  });

const theta = (order: number, edges: Edges): Problem =>
  semidefiniteProgram({
    minimize: [1, ...edges.map(() => 0)],
    constraints: {
      theta: {
        order,
        constant: range(order).flatMap((i) => range(i + 1).map((j) => [i, j, -1])),
        terms: [range(order).map((i) => [i, i, 1]), ...edges.map(([i, j]) => [[i, j, 1]])],
      },
    },
  });

function leastEigenvalue(matrix: unknown): number {
  const rows = matrix as number[][];
  const values = new Float64Array(rows.length);
  symmetricEigen(rows.length, Float64Array.from(rows.flat()), values);
  return values[0];
}

function expectOptimal(result: Result<unknown, unknown>, objective: number): void {
  expect([result.status, result.inner]).toEqual(['optimal', 'low-rank']);
  expect(Math.abs(result.objective / objective - 1)).toBeLessThan(1e-5);
}

describe('low-rank meets the closed forms', () => {
  test.each([
    ['an odd cycle', 21, cycle(21), 21 * Math.cos(Math.PI / 42) ** 2],
    ['a complete graph', 12, complete(12), 36],
    ['a bipartite graph', 60, bipartite(60, 150), 150],
  ])('the max-cut bound of %s', (_, order, edges, bound) => {
    const result = solve(maxCut(order, edges), LOW_RANK);
    expectOptimal(result, bound);
    expect(result.objective).toBeGreaterThanOrEqual(bound);
    expect(leastEigenvalue(result.constraintValues?.cut)).toBeGreaterThanOrEqual(0);
    const factor = result.factors?.multipliers?.cut ?? [];
    for (const row of factor) expect(dot(row, row)).toBeCloseTo(1, 10);
    expect((result.multipliers.cut as number[][])[3][1]).toBeCloseTo(-dot(factor[3], factor[1]), 12);
  });

  test.each([1e-7, 1e7])('with weights of %d', (weight) => {
    expectOptimal(solve(maxCut(5, cycle(5), weight), LOW_RANK), weight * 5 * Math.cos(Math.PI / 10) ** 2);
  });

  test.each([5, 23])("Lovász's number of a cycle of %i, by updates of the multipliers", (n) => {
    const result = solve(theta(n, cycle(n)), LOW_RANK);
    expectOptimal(result, n / (1 + 1 / Math.cos(Math.PI / n)));
    expect(result.history.at(-1)?.c).toBeLessThan(1e4);
  });

  test('a bisection, whose dense constraint leaves X no interior', () => {
    // On a cycle the bound is n/4 times the Laplacian's second eigenvalue.
    const order = 20;
    const ones = range(order).flatMap((i) => range(i + 1).map((j) => [i, j, 1]));
    const terms = [...range(order).map((i) => [[i, i, 1]]), ones];
    const problem = semidefiniteProgram({
      maximize: [...range(order).fill(-1), 0],
      constraints: { halves: { order, constant: laplacian(cycle(order), -1), terms } },
    });
    expectOptimal(solve(problem, LOW_RANK), order * Math.sin(Math.PI / order) ** 2);
  });

  test('a planted solution, with no fixed trace', () => {
    // With S·X = 0 for X = vvᵀ and S = I − X, the point x is optimal if F(x) = S and cₖ = ⟨Fₖ, X⟩.
    const [order, random] = [12, seededRandom(3)];
    const v = range(order).map((i) => Math.sqrt((i + 1) / 78));
    const terms = range(30).map(() =>
      complete(order)
        .concat(range(order).map((i) => [i, i]))
        .map((at) => [...at, random() - 0.5]),
    );
    const x = terms.map(() => random());
    const constant = [
      ...range(order).flatMap((i) => range(i + 1).map((j) => [i, j, +(i === j) - v[i] * v[j]])),
      ...terms.flatMap((entries, k) => entries.map(([i, j, value]) => [i, j, -x[k] * value])),
    ];
    const minimize = terms.map((entries) =>
      entries.reduce((sum, [i, j, a]) => sum + (i === j ? 1 : 2) * a * v[i] * v[j], 0),
    );
    const result = solve(semidefiniteProgram({ minimize, constraints: { lmi: { order, constant, terms } } }), LOW_RANK);
    expectOptimal(result, dot(minimize, x));
    expect(leastEigenvalue(result.constraintValues?.lmi)).toBeGreaterThan(-1e-5);
    expect((result.multipliers.lmi as number[][])[2][5]).toBeCloseTo(-v[2] * v[5], 4);
  });

  test('several matrices, with bounds that hold', () => {
    // x₀·x₁ ≥ 1, x₁·x₂ ≥ 4 and x₁ ≤ 1.
    const pair = (first: number, beside: number) => ({
      order: 2,
      constant: [[0, 1, beside]],
      terms: range(3).map((k) => (k === first || k === first + 1 ? [[k - first, k - first, 1]] : [])),
    });
    const constraints = { a: pair(0, 1), b: pair(1, 2) };
    const result = solve(semidefiniteProgram({ minimize: [1, 1, 1], upper: [9, 1, 9], constraints }), LOW_RANK);
    expectOptimal(result, 6);
    expect(result.x[1]).toBeLessThanOrEqual(1);
    expect((result.boundMultipliers?.x as number[])[1]).toBeCloseTo(4, 2);
  });

  test('formulas in a symmetric variable, with inequalities and a free variable', () => {
    const model = {
      variables: { X: { size: 3, symmetric: true }, t: {}, u: { lower: 1, upper: 2 } },
      minimize: 'X[1, 0] + X[2, 0] + t - u',
      constraints: { cone: 'psd(X)', unit: 'diag(X) == 1', above: 't >= 2 * X[2, 1]', least: 'X[1, 0] >= -0.1' },
    } as const;
    const [result, interior] = [solve(model, LOW_RANK), solve(model, { inner: 'conic' })];
    expectOptimal(result, interior.objective);
    expect(result.multipliers.least).toBeCloseTo(interior.multipliers.least as number, 2);
    expect((result.multipliers.cone as number[][])[2][0]).toBeCloseTo(
      (interior.multipliers.cone as number[][])[2][0],
      2,
    );
    const factor = result.factors?.values?.X ?? [];
    expect(dot(factor[1], factor[0])).toBeCloseTo(result.values.X[1][0], 10);
  });
});

describe('optimal keeps its promise', () => {
  const [order, bound] = [21, 21 * Math.cos(Math.PI / 42) ** 2];
  const terms = range(order).map((i) => [[i, i, 1]]);
  const program = (constant: number[][], rest: object = {}): Problem =>
    semidefiniteProgram({ minimize: range(order).fill(1), constraints: { cut: { order, constant, terms } }, ...rest });

  test.each([1, 1e-9])('beside a bound that is far away, with costs of %d', (cost) => {
    const given = { minimize: range(order).fill(cost), lower: -1e9 };
    const result = solve(program(laplacian(cycle(order)), given), LOW_RANK);
    expect(result.status).toBe('optimal');
    expect(Math.abs(result.objective / (cost * bound) - 1)).toBeLessThan(1e-6);
  });

  test('beside a huge weight that ties two nodes together', () => {
    // That leaves an even cycle, all of whose edges are cut.
    expectOptimal(solve(program([...laplacian(cycle(order)), ...laplacian([[0, 1]], -1e8)]), LOW_RANK), order - 1);
  });

  test("for the bounds' multipliers, in any units", () => {
    const given = { minimize: range(order).fill(1e-6), lower: 2e6 };
    const result = solve(program(laplacian(cycle(order), 1e6), given), LOW_RANK);
    for (const force of result.boundMultipliers?.x as number[]) expect(force / 1e-6).toBeCloseTo(-1, 4);
  });

  test.each([1e-9, 1e9])('for costs of %d on entries that only the constant diagonal limits', (cost) => {
    const { status, objective } = solve({
      variables: { x: {}, y: {} },
      minimize: `${cost} * (3 * x + 4 * y)`,
      constraints: ['psd([[1, x, y], [x, 1, 0], [y, 0, 1]])'],
    });
    expect([status, objective / cost]).toEqual(['optimal', expect.closeTo(-5, 5)]);
  });

  test("for a model's own constraints, in its units", () => {
    const model = {
      variables: { X: { size: 3, symmetric: true } },
      minimize: 'X[1, 0] + X[2, 0] + X[2, 1]',
      constraints: { cone: 'psd(X)', unit: 'diag(X) == 1000', pair: 'X[1, 0] == 500' },
    } as const;
    const result = solve(model, LOW_RANK);
    expectOptimal(result, 500 - 1000 * Math.sqrt(3));
    expect(Math.abs(result.values.X[1][0] - 500)).toBeLessThan(1e-6);
  });
});

describe('the rank', () => {
  test('rises when the first is too low', () => {
    // The costs are balanced only by a multiplier that is −I but for one pair of entries, and so has a rank of 5 or 6.
    const terms = [
      ...range(6).map((i) => [[i, i, 1]]),
      ...complete(6)
        .slice(1)
        .map(([i, j]) => [[i, j, 1]]),
    ];
    const constraints = { all: { order: 6, constant: range(6).map((i) => [i, i, -1 - i]), terms } };
    const problem = semidefiniteProgram({ minimize: terms.map((_, k) => +(k < 6)), constraints });
    const result = solve(problem, { inner: 'low-rank:rank=2' });
    expectOptimal(result, 21);
    expect(result.factors?.multipliers?.all[0].length).toBeGreaterThanOrEqual(5);
  });

  const stuck = { x: range(5).fill(0), factors: { multipliers: { cut: range(5).map(() => [1, 0]) } } };

  test('rises at a stationary point that is no solution', () => {
    expectOptimal(solve(maxCut(5, cycle(5)), { ...LOW_RANK, warmStart: stuck }), 5 * Math.cos(Math.PI / 10) ** 2);
  });

  test('such a point is not called optimal, whatever the inner solver says of it', () => {
    const inner: InnerSolver = {
      ...lowRank(),
      open: () => ({
        factor: { rank: 1, entries: new Float64Array(5).fill(1) },
        multipliers: new Float64Array(5),
        leastEigenvalue: 0,
        *minimize() {
          yield;
          return 'converged';
        },
      }),
    };
    expect(solve(maxCut(5, cycle(5)), { inner }).status).toBe('stalled');
  });
});

describe('a large matrix', () => {
  const [order, count] = [7000, 9000];
  const edges = bipartite(order, count);
  const lines = [
    ...range(order).map((i) => `${i + 1} 1 ${i + 1} ${i + 1} 1`),
    ...new Set(edges.map(([i, j]) => `0 1 ${i + 1} ${j + 1} -0.25`)),
  ];
  const file = readProblem(`${order}\n1\n${order}\n${'1 '.repeat(order)}\n${lines.join('\n')}\n`, {
    file: 'cut.dat-s',
  });

  test('opens, and is solved by default without its dense form', () => {
    const result = solve(file.build(), { tolerance: 1e-3 });
    expect([result.status, result.inner]).toEqual(['optimal', 'low-rank']);
    expect(result.objective / ((lines.length - order) / 2)).toBeCloseTo(1, 2);
    expect(writeResult(result).length).toBeLessThan(5e6);
  });

  test('is refused by a method that needs that form', () => {
    expect(() => solve(file.build(), { inner: 'newton', rewrites: [] })).toThrow(
      /every entry of a matrix of order 7000/,
    );
  });

  test('keeps to limits, and can be cancelled', async () => {
    expect(solve(file.build(), { maxInnerIterations: 2 }).status).toBe('iteration-limit');
    const controller = new AbortController();
    const running = solveAsync(file.build(), { signal: controller.signal });
    controller.abort();
    expect((await running).status).toBe('aborted');
  });

  const problem = maxCut(520, bipartite(520, 1500));

  test('has its matrices formed when they are read, in a saved result too', () => {
    const result = solve(problem);
    expectOptimal(result, 1500);
    expect(JSON.parse(JSON.stringify(result)).multipliers.cut[7]).toHaveLength(520);
    const rows = new Float64Array((520 * 521) / 2);
    problem.evaluate(Float64Array.from(result.x), rows);
    const column = (result.constraintValues?.cut as number[][])[0];
    column.forEach((value, i) => expect(value * (i ? Math.SQRT2 : 1)).toBeCloseTo(rows[i], 12));
    const row = (result.multipliers.cut as number[][])[7];
    expect(JSON.parse(writeResult(result)).multipliers.cut[7]).toEqual(row);
    const saved = readResult(writeResult({ ...result, multipliers: {} }));
    expect((saved.multipliers.cut as number[][])[7]).toEqual(row);
    const again = solve(problem, { warmStart: saved });
    expectOptimal(again, 1500);
    expect(again.innerIterations).toBeLessThan(result.innerIterations / 2);
    expect(solve(problem).x).toEqual(result.x);
  });
});

test('a trace has the stated x of each iteration', () => {
  const { history, x } = solve(maxCut(5, cycle(5)), { ...LOW_RANK, trace: true });
  expect(history.at(-1)?.x?.[0]).toBeCloseTo(x[0], 5);
  expect(history.at(-1)?.xNorm).toBeCloseTo(Math.cos(Math.PI / 10) ** 2, 4);
});

test('the default falls back when low-rank makes no headway', () => {
  // The diagonal of X is 1, so no entry of it can be 2, and the dual objective falls for ever.
  const order = 100;
  const terms = [...range(order).map((i) => [[i, i, 1]]), [[0, 1, 0.5]]];
  const constraints = { cut: { order, constant: laplacian(cycle(order)), terms } };
  const result = solve(semidefiniteProgram({ minimize: [...range(order).fill(1), 2], constraints }));
  expect([result.status, result.inner]).toEqual(['unbounded', 'conic']);
  expect(result.history.at(-1)?.restarts).toBeGreaterThan(0);
});

test.each([
  [{ constraints: {} }, /either minimize or maximize/],
  [{ minimize: [NaN], constraints: {} }, /minimize: must be a list of finite numbers/],
  [{ minimize: [1], constraints: { a: { order: 2, terms: [] } } }, /constraints.a.terms: must be a list of 1/],
  [{ minimize: [1], constraints: { a: { order: 2, terms: [[[0, 2, 1]]] } } }, /terms\[0\]\[0\]: .* from 0 to 1/],
  [{ minimize: [1], constraints: { a: { order: 2, term: [] } } }, /Did you mean 'terms'/],
  [{ minimize: [1], lower: [0, 0], constraints: {} }, /lower: must be a number, or a list of 1/],
])('semidefiniteProgram refuses %j', (given, reason) => {
  expect(() => semidefiniteProgram(given as never)).toThrow(reason);
});
