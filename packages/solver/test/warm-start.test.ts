import { describe, expect, it } from 'vitest';
import { solve } from '../src/index.js';

const minimize = '(p - 1)^2 + sum((q - [5, 6])^2)';
const [p, q] = [{}, { size: 2 }];
const earlier = { x: [1, 5, 6], values: { p: 1, q: [5, 6] } };
const startOf = (variables, warmStart) => solve({ variables, minimize }, { warmStart, maxIterations: 0 });

describe('a warm start', () => {
  it.each([
    ['the same variables', { p, q }, earlier, [1, 5, 6]],
    ['variables in another order', { q, p }, earlier, [5, 6, 1]],
    ['a variable more', { r: { start: 9 }, q, p }, earlier, [9, 5, 6, 1]],
    ['values alone', { q, p }, { values: earlier.values }, [5, 6, 1]],
    ['some values alone', { q, p: { start: 3 } }, { values: { q: new Float64Array([5, 6]) } }, [5, 6, 3]],
    ['x alone', { q, p }, { x: [1, 5, 6] }, [1, 5, 6]],
    ['values whose keys were sorted', { q, p }, { x: [5, 6, 1], values: earlier.values }, [5, 6, 1]],
  ])('serves %s', (_, variables, warmStart, x) => {
    expect(startOf(variables, warmStart)).toMatchObject({ x, warnings: [] });
  });

  it.each([
    [
      'a variable that is gone',
      { x: [1, 8, 5, 6], values: { p: 1, r: 8, q: [5, 6] } },
      [5, 6, 1],
      /values for 'r' were/,
    ],
    ['a variable of another size', { x: [1, 5], values: { p: 1, q: [5] } }, [0, 0, 1], /values for 'q' were/],
    ['an x that was edited', { ...earlier, x: [5, 6, 1.5] }, [5, 6, 1.5], /differ from its x.*passed over/],
    ['an x that was shifted round', { ...earlier, x: [6, 1, 5] }, [6, 1, 5], /differ from its x.*passed over/],
    ['the result of plain functions', { x: [2, 3, 4], values: { x: [2, 3, 4] } }, [2, 3, 4], /fit no variable/],
    ['a constraint that is gone', { ...earlier, multipliers: { cap: 1 } }, [5, 6, 1], /multipliers for 'cap'/],
  ])('warns of %s', (_, warmStart, x, warning) => {
    expect(startOf({ q, p }, warmStart)).toMatchObject({ x, warnings: [expect.stringMatching(warning)] });
  });

  it('moves matrices, symmetric ones too, and takes mu however it was typed', () => {
    const [S, A] = [{ size: 2, symmetric: true }, { size: [2, 2] }];
    const objective = 'sum((S - [[1, 2], [2, 3]])^2) + sum((A - [[4, 5], [6, 7]])^2) + (\u00b5 - 8)^2';
    const warmStart = solve({ variables: { S, A, '\u00b5': {} }, minimize: objective });
    const { x, warnings } = solve(
      { variables: { '\u03bc': {}, A, S }, minimize: objective },
      { warmStart, maxIterations: 0 },
    );
    expect([x, warnings]).toEqual([[8, 4, 5, 6, 7, 1, 2, 3].map((value) => expect.closeTo(value, 5)), []]);
  });

  it.each([
    [{ values: { p: NaN } }, /warmStart.values.p: must be finite/],
    [{ values: { q: [1, 'two'] } }, /warmStart.values.q: must be finite/],
    [{ multipliers: {} }, /must be an earlier result/],
    [{ ...earlier, x: [1, 5] }, /has 2 variables, but the problem has 3, and its values differ from its x/],
  ])('refuses %j', (warmStart, reason) => {
    expect(() => startOf({ p, q }, warmStart)).toThrow(reason);
  });
});

it('matches a variable of three dimensions by name', () => {
  const sets = { i: ['a', 'b'], j: ['c', 'd'], k: ['e', 'f', 'g'] };
  const use = { over: ['i', 'j', 'k'] };
  const first = solve({
    sets,
    variables: { use },
    minimize: 'sum((use - [1, 2, 3])^2)',
    constraints: { top: 'use <= 2' },
  });
  const model = {
    sets,
    variables: { z: {}, use },
    minimize: 'z^2 + sum((use - 1)^2)',
    constraints: { top: 'use <= 2' },
  };
  const { values, warnings } = solve(model, { warmStart: first, timeLimit: 1e-9 });
  expect(values.use).toEqual(first.values.use);
  expect(warnings.join()).not.toContain("'use'");
});
