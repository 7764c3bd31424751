import { afterEach, expect, it, vi } from 'vitest';
import { solve } from '../src/index.js';

afterEach(() => void vi.restoreAllMocks());

const waves = {
  variables: { x: { size: 6, lower: -9, upper: 9 } },
  minimize: 'sum(sin(3 * x[1:] * x[:-1]) + x[1:]^2 / 20)',
  constraints: ['sum(x) == 1'],
} as const;

const matrix = {
  parameters: { v: 'linspace(1, 2, 6)' },
  variables: { y: { size: 6 } },
  minimize: 'sum(y)',
  constraints: ['psd(diag(y) - outer(v, v))'],
} as const;

// Each report of progress moves the clock on by a second, up to the limit. The solvers that take plain functions are in control.test.ts.
it.each([
  ['global', waves],
  ['multistart', waves],
  ['conic', matrix],
] as const)('the time limit holds inside the first subproblem of %s', (inner, model) => {
  let now = 0;
  vi.spyOn(performance, 'now')
    .mockImplementation(() => now)
    .mockImplementationOnce(() => ((now = 1000), 0));
  const onProgress = () => (now = Math.min(now + 1000, 3000));
  const result = solve(model, { inner, schedule: 'constant:epsilon=1e-9', timeLimit: 3, onProgress });
  expect(result).toMatchObject({ status: 'time-limit', iterations: 1, history: [{ outcome: 'limit' }] });
  expect(result.innerIterations).toBeLessThanOrEqual(3);
});
