import { seededRandom, semidefiniteProgram, type MatrixEntry, type Problem } from '@alm/core';
import { describe, expect, it } from 'vitest';
import { solve, type Model } from '../src/index.js';

const inner = 'semismooth';
/** Without a second attempt, nothing can stand in for the solver under test. */
const alone = { inner, restarts: 0, rewrites: [] };

/** Lovász's number as the least t with t·I − J + Σ xₑ·Eₑ ⪰ 0. */
function lovasz(order: number, isEdge: (i: number, j: number) => boolean): Problem {
  const constant: MatrixEntry[] = [];
  const terms: MatrixEntry[][] = [Array.from({ length: order }, (_, i) => [i, i, 1])];
  for (let i = 0; i < order; i++) {
    for (let j = 0; j <= i; j++) {
      constant.push([i, j, -1]);
      if (j < i && isEdge(i, j)) terms.push([[i, j, 1]]);
    }
  }
  return semidefiniteProgram({
    minimize: terms.map((_, k) => +(k === 0)),
    constraints: { m: { order, constant, terms } },
  });
}

/** The Paley graph on a prime p joins numbers that differ by a square. Its Lovász number is √p. */
function paley(p: number): Problem {
  const squares = new Set(Array.from({ length: p }, (_, i) => (i * i) % p));
  return lovasz(p, (i, j) => squares.has(i - j));
}

describe('semismooth', () => {
  it('finds the Lovász number of an odd cycle, with sparse products', () => {
    const k = 41;
    const { status, objective } = solve(
      lovasz(k, (i, j) => i - j === 1 || i - j === k - 1),
      alone,
    );
    expect(status).toBe('optimal');
    expect(objective).toBeCloseTo((k * Math.cos(Math.PI / k)) / (1 + Math.cos(Math.PI / k)), 4);
  });

  it('is chosen for many constraints on a modest matrix, and not for a small problem', () => {
    const large = solve(paley(73), { rewrites: [] });
    expect(large).toMatchObject({ status: 'optimal', inner, objective: expect.closeTo(Math.sqrt(73), 4) });
    expect(solve(paley(13)).inner).toBe('conic');
  });

  it('bears costs of very different sizes on a matrix variable whose entries are bounded', () => {
    // With C = uuᵀ the objective is never negative, and a correlation matrix with Xu = 0 makes it 0.
    const u = Array.from({ length: 50 }, (_, i) => Math.sin(i * i + 1));
    const result = solve({
      parameters: { C: u.map((a) => u.map((b) => a * b)) },
      variables: { X: { size: u.length, symmetric: true } },
      minimize: 'sum(C * X)',
      constraints: ['psd(X)', 'diag(X) == 1', 'X >= -0.5'],
    });
    expect(result).toMatchObject({ status: 'optimal', inner: 'semismooth', objective: expect.closeTo(0, 4) });
  });

  it('gives up on a problem without a solution, and the interior method then proves that', () => {
    const random = seededRandom(5);
    const order = 50;
    // Each variable has one entry off the diagonal, so nothing can mend the negative corner.
    const terms: MatrixEntry[][] = [];
    for (let i = 0; i < order; i++) for (let j = 0; j < i; j++) terms.push([[i, j, 1]]);
    const constant = Array.from({ length: order }, (_, i): MatrixEntry => [i, i, i ? 1 : -1]);
    const problem = semidefiniteProgram({
      minimize: terms.map(() => random()),
      constraints: { m: { order, constant, terms } },
    });
    const result = solve(problem, { rewrites: [] });
    expect(result).toMatchObject({ status: 'infeasible', inner: 'conic' });
    expect(result.certificate).toBeDefined();
  });

  it('gives Higham’s nearest correlation matrix, also with the rules of the textbook', () => {
    const model = {
      parameters: {
        G: [
          [1, 1, 0],
          [1, 1, 1],
          [0, 1, 1],
        ],
      },
      variables: { X: { size: 3, symmetric: true } },
      minimize: 'sum((X - G)^2)',
      constraints: { unit: 'diag(X) == 1', valid: 'psd(X)' },
    } as const;
    for (const textbook of [false, true]) {
      const { status, values } = solve(model, { ...alone, textbook });
      expect(status).toBe('optimal');
      expect(values.X[0]).toEqual([1, 0.7607, 0.1573].map((entry) => expect.closeTo(entry, 4)));
    }
  });

  it.each([1, 2, 3, 4])(
    'agrees with the interior method on bounds, inequalities and two matrices (seed %i)',
    (seed) => {
      const random = seededRandom(seed);
      const table = (rows: number, columns: number): number[][] =>
        Array.from({ length: rows }, () => Array.from({ length: columns }, () => 2 * random() - 1));
      const model: Model = {
        parameters: { C: table(6, 6), W: table(6, 6), A: table(3, 6) },
        variables: { X: { size: 6, symmetric: true, lower: -0.1 }, y: { size: 3, lower: 0, upper: 1 } },
        minimize: 'sum(C * X) + sum((y - 0.7)^2) + (y[0] - y[1])^2',
        constraints: ['psd(X)', 'nsd(X - eye(6))', 'trace(X) == 2.5', 'sum(W * X) <= 0', 'matmul(A, diag(X)) + 1 >= y'],
      };
      const [own, interior] = [solve(model, alone), solve(model, { inner: 'conic' })];
      expect([own.status, interior.status]).toEqual(['optimal', 'optimal']);
      expect(own.objective).toBeCloseTo(interior.objective, 4);
    },
  );

  it('lets the loop prove that there is no solution', () => {
    const variables = { X: { size: 3, symmetric: true } };
    const infeasible = solve({ variables, minimize: 'X[0, 1]', constraints: ['psd(X)', 'trace(X) == -1'] }, alone);
    expect(infeasible.status).toBe('infeasible');
    expect(infeasible.certificate?.multipliers).toBeDefined();
    expect(solve({ variables, minimize: 'X[0, 1]', constraints: ['psd(X)'] }, alone).status).toBe('unbounded');
  });

  it.each([
    ['x', 'x >= 1', /needs a semidefinite constraint/],
    ['x', 'psd([[1, x^2], [x^2, 1]])', /known to be linear/],
    ['x * y', 'psd([[1, x], [x, y]])', /convex objective/],
  ])('refuses to minimise %s subject to %s', (minimize, constraint, reason) => {
    expect(() => solve({ variables: { x: {}, y: {} }, minimize, constraints: [constraint] }, alone)).toThrow(reason);
  });
});
