import { expect, test } from 'vitest';
import { solve } from '../src/index.js';

const variables = { x: { lower: 0, upper: 5, start: 2 } };

test('a minimum is called local unless the problem is linear or declared convex', () => {
  expect(solve({ variables, minimize: 'x', constraints: ['x >= 1'] }).message).toBe('Found a minimum.');
  expect(solve({ variables, maximize: 'x', constraints: ['soc(2, [x])'] }).message).toBe('Found a maximum.');
  expect(solve({ variables, minimize: 'cos(x)' }).message).toBe('Found a local minimum.');
  expect(solve({ variables, minimize: 'x', constraints: ['x^2 >= 1'] }).message).toBe('Found a local minimum.');
  expect(solve({ variables, minimize: '-abs(x - 1)' }).message).toBe('Found a local minimum.');
});

test("'>>' between matrices is answered with psd", () => {
  const model = { variables: { P: { size: 2, symmetric: true } }, minimize: 'trace(P)', constraints: ['P >> 0'] };
  expect(() => solve(model)).toThrow('write psd(A - B)');
});
