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

describe('a quadratic program in formulas with offsets', () => {
  it('gives idle rows no multipliers, though its variables get sizes far apart', () => {
    // Built from its solution: a is 1e9 − 2, each other variable is on its bound, and only the first row is active.
    const at = (shift: number): number => 1e9 + shift;
    const { status, multipliers } = solve({
      variables: {
        a: { lower: at(-3) },
        b: { upper: at(1.75) },
        c: { lower: at(1.25) },
        d: { lower: at(-0.5) },
        e: { lower: at(1) },
        f: { upper: at(1.5) },
      },
      minimize: `4*a + 5.5*d + (b^2 + c^2 + e^2 + f^2)/2 - ${at(2.5)}*b - ${at(-3)}*c - ${at(5)}*e - ${at(3)}*f`,
      constraints: {
        active: '-2*a - 1.5*c - 2*d + 2.5*e <= -3e9 + 5.625',
        first: '-1.25*a - 0.75*b + 1.5*d - 2.5*e <= -3e9 - 0.5',
        second: '2.25*b - 2.5*c >= -2.5e8 - 0.5',
        third: '2*a - 1.75*c + 1.75*d >= 2e9 - 8.5',
      },
    });
    expect(status).toBe('optimal');
    const idle = expect.closeTo(0, 3);
    expect(multipliers).toEqual({ active: expect.closeTo(2, 3), first: idle, second: idle, third: idle });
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
