import { describe, expect, it } from 'vitest';
import { matrixProblem, solve } from '../src/index.js';

describe.each(['newton', 'lbfgs', 'newton-cg'])('from a stationary start that is no minimum, %s', (inner) => {
  it('runs down from a hilltop', () => {
    expect(solve({ variables: { a: {} }, minimize: '-a^2' }, { inner }).status).toBe('unbounded');
  });

  it('leaves a bound that carries no force', () => {
    const { status, objective } = solve({ variables: { a: { lower: 0, upper: 4 } }, maximize: 'a^2' }, { inner });
    expect([status, objective]).toEqual(['optimal', expect.closeTo(16, 4)]);
  });

  it('leaves a line of symmetry', () => {
    const model = { variables: { a: { start: 1 }, b: {} }, minimize: 'a^2 + (b^2 - 1)^2' };
    expect(solve(model, { inner }).objective).toBeCloseTo(0, 8);
  });

  it('slides off the top of a circle', () => {
    const model = { variables: { a: {}, b: { start: 1 } }, minimize: 'b', constraints: ['a^2 + b^2 == 1'] };
    const { status, objective } = solve(model, { inner });
    expect([status, objective]).toEqual(['optimal', expect.closeTo(-1, 4)]);
  });
});

// (a + b)²/2 + e·ab + a + b has the curvature −e along a = −b.
describe('where the negative curvature is slight, newton', () => {
  const saddle = (e: number) => `(a + b)^2 / 2 + ${e} * a * b + a + b`;
  const statusOf = (e: number) =>
    solve(
      matrixProblem({
        P: [
          [1, 1 + e],
          [1 + e, 1],
        ],
        q: [1, 1],
      }),
      { inner: 'newton' },
    ).status;

  it.each([1e-7, 1e-8, 1e-10])('follows a curvature of −%d without end', (e) => {
    expect(statusOf(e)).toBe('unbounded');
  });

  it.each([0, -1e-9])('stays where e = %d leaves none', (e) => {
    expect(statusOf(e)).toBe('optimal');
  });

  it('follows it along a constraint', () => {
    const model = {
      variables: { a: {}, b: {}, s: {} },
      minimize: 's^2 / 2 + s + 1e-9 * a * b',
      constraints: ['s == a + b'],
    };
    expect(solve(model, { inner: 'newton', rewrites: [] }).status).toBe('unbounded');
  });

  it.each([
    [1e-5, 10],
    [1e-7, 1e4],
    [1e-9, 1e6],
  ])('follows −%d to a bound at %d, whose barrier hides it', (e, upper) => {
    const range = { lower: -upper, upper };
    const { status, objective } = solve(
      { variables: { a: range, b: range }, minimize: saddle(e) },
      { inner: 'newton' },
    );
    // With b = −upper, the least value is at a + b = e·upper − 1.
    expect([status, objective]).toEqual(['optimal', expect.closeTo(-e * upper ** 2 - (1 - e * upper) ** 2 / 2, 5)]);
  });
});
