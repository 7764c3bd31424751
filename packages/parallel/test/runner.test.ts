import { expect, test, vi } from 'vitest';
import { compile } from '@alm/solver';
import type { Job } from '../src/index.js';
import { adjusted } from '../src/worker/adjust.js';
import { createRunner } from '../src/worker/runner.js';
import { ball, timeless } from './shared.js';

vi.mock('@alm/solver', async (original) => {
  const solver = await original<typeof import('@alm/solver')>();
  return { ...solver, compile: vi.fn(solver.compile) };
});

/** A thread's work, in this thread. */
function thread(module: Record<string, unknown> = {}) {
  const run = createRunner(async () => module);
  return (job: Job) => run({ index: 0, job: structuredClone(job), plugins: [], base: '' }, () => {});
}

test.each([
  ['a model', ball],
  ["a module's model", { module: 'ball' }],
])('%s is compiled once for all values', async (_, problem) => {
  const run = thread({ default: ball });
  vi.mocked(compile).mockClear();
  for (const r of [1, 4, 9]) {
    expect((await run({ problem, parameters: { r } })).result?.objective).toBeCloseTo(Math.sqrt(2 * r), 4);
  }
  expect(compile).toHaveBeenCalledTimes(1);
});

test('an outcome does not depend on what its thread did before', async () => {
  const values = [
    { r: 4 },
    { r: 0 },
    { n: 3, r: 2 },
    { n: 2, r: 5 },
    { r: 'n + 1' },
    { r: -1 },
    { r: 'oops' },
    {},
    { r: 4 },
  ];
  const jobs: Job[] = values.flatMap((parameters) => [
    { problem: ball, parameters: parameters as Job['parameters'], scatter: { seed: 1 }, box: [-3, 0.5] },
    { problem: ball, parameters: parameters as Job['parameters'] },
  ]);
  const used = thread();
  for (const job of jobs) expect(timeless([await used(job)])).toBe(timeless([await thread()(job)]));
});

test('models that differ only in the order of their variables are told apart', async () => {
  const run = thread();
  const minimize = '(a - 1)^2 + (b - 2)^2';
  await run({ problem: { variables: { a: {}, b: {} }, minimize } });
  const { result } = await run({ problem: { variables: { b: {}, a: {} }, minimize } });
  expect(result?.x).toEqual([expect.closeTo(2, 5), expect.closeTo(1, 5)]);
});

test('parameters that nothing would read are refused', async () => {
  const run = thread({ default: { start: [0], minimize: () => 0 } });
  expect((await run({ problem: ball, parameters: { rr: 1 } })).error?.message).toContain("Did you mean 'r'?");
  expect((await run({ problem: { module: 'plain' }, parameters: { r: 1 } })).error?.code).toBe('invalid-problem');
});

test('scattered starts fill the bounds evenly, and reach as far as the radius where there is none', () => {
  const problem = compile({ variables: { a: { lower: 2, upper: 4 }, b: { start: 5 } }, minimize: 'a + b' });
  const starts = Array.from(
    { length: 2000 },
    (_, seed) => adjusted(problem, { problem: ball, scatter: { seed, radius: 2 } }).start,
  );
  const quarters = [0, 0, 0, 0];
  for (const [a, b] of starts) {
    expect(Math.max(Math.abs(a - 3), Math.abs(b - 5) / 10)).toBeLessThan(1);
    quarters[2 * Number(a > 3) + Number(b > 5)]++;
  }
  // Four standard deviations of a binomial count.
  for (const count of quarters) expect(Math.abs(count - 500)).toBeLessThan(78);
});

test('tables that differ only in their dates are different problems', async () => {
  const run = thread();
  for (const day of [10, 20]) {
    const tables = { events: [{ on: new Date(day * 86_400_000) }] };
    const { result } = await run({ problem: { tables, variables: { x: {} }, minimize: 'sum((x - events.on)^2)' } });
    expect(result?.x[0]).toBeCloseTo(day, 4);
  }
});

test.each<[string, Job['problem'], Job['parameters']]>([
  ['a model', ball, {}],
  ['a model with a new size', { ...ball, parameters: { n: 8, r: 1 } }, { n: 2 }],
  ['a file', { content: JSON.stringify(ball) }, { r: 1 }],
  ["a module's model", { module: 'ball' }, {}],
  ["a module's function", { module: 'ball', export: 'make' }, {}],
])('%s gives sensitivities, also after a job that asked for none', async (_, problem, parameters) => {
  const run = thread({ default: ball, make: () => ball });
  await run({ problem, parameters });
  const { result } = await run({ problem, parameters, options: { sensitivities: ['r'] } });
  expect(result?.sensitivities?.r.objective).toBeCloseTo(Math.SQRT1_2, 4);
});
