// Problems in which one large number makes a real error look small.
import { describe, expect, it } from 'vitest';
import { matrixProblem, solve, type Result } from '../src/index.js';

describe('a linear program in timestamps', () => {
  /** Three jobs begin at least `gap` apart, from `first` on and within `span` of it. */
  const schedule = (first: number, gap: number, span: number): Result =>
    solve(
      matrixProblem({
        q: [1, 1, 1],
        A: [
          [1, 0, 0],
          [-1, 1, 0],
          [0, -1, 1],
          [0, 0, 1],
        ],
        rowLower: [first, gap, gap, -Infinity],
        rowUpper: [Infinity, Infinity, Infinity, first + span],
        lower: first,
      }),
    );

  it('is infeasible if it misses by far less than the tolerance of those', () => {
    const result = schedule(1.7e12, 30, 55);
    expect(result.status).toBe('infeasible');
    expect(result.certificate?.multipliers).toBeDefined();
  });

  it('has its differences right', () => {
    const { status, x } = schedule(1.7e12, 30, 100);
    expect(status).toBe('optimal');
    expect(x[2] - x[0]).toBeCloseTo(60, 3);
  });
});

describe('a cone whose entries are in unlike units', () => {
  it.each(['power(x, y, z, 0.25)', 'rsoc(x, y, z)'])('is not unbounded on a budget: %s', (cone) => {
    const constraints = [cone, '1e12 * x + y <= 1'];
    const result = solve({ variables: { x: {}, y: {}, z: {} }, maximize: 'z', constraints }, { restarts: 0 });
    expect(result.status).not.toBe('unbounded');
  });
});

describe('a big-M row', () => {
  it('leaves an active bound its multiplier', () => {
    const result = solve(
      matrixProblem({ q: [1, -1], A: [[1, -1e12]], rowUpper: 0, lower: [2, 0], upper: [Infinity, 1] }),
    );
    expect(result.boundMultipliers?.x).toEqual([expect.closeTo(-1, 4), expect.closeTo(1, 4)]);
  });
});
