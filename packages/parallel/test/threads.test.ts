import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Matrix } from 'ml-matrix';
import { afterAll, describe, expect, test } from 'vitest';
import { multistart, solveMany, sweep, threads, type Job } from '../src/index.js';
import { all, ball, exported, timeless, withLateFaults } from './shared.js';

const one = threads({ workers: 1 });
const two = threads({ workers: 2 });
afterAll(() => Promise.all([one.close(), two.close()]));

describe('sweep', () => {
  test('meets the closed form on a grid, and gives the same bits on one thread as on two', async () => {
    const grid = { n: [2, 5, 3], r: Float64Array.of(1, 4, 9, 0.25) };
    const points = await all(sweep({ problem: ball }, grid, { executor: two }));
    expect(points.map(({ parameters }) => parameters)).toEqual(
      grid.n.flatMap((n) => [...grid.r].map((r) => ({ n, r }))),
    );
    for (const { parameters, result } of points) {
      expect(result?.objective).toBeCloseTo(Math.sqrt(Number(parameters.n) * Number(parameters.r)), 4);
    }
    expect(timeless(await all(sweep({ problem: ball }, grid, { executor: one })))).toBe(timeless(points));
  });

  test('takes a file, and an ml-matrix as a value', async () => {
    const content = 'parameters: { a: [[1, 1]] }\nvariables: { x: {} }\nminimize: sum((x - a)^2)';
    const grid = { a: [new Matrix([[2, 4]]), [[0, 1]]] };
    const points = await all(sweep({ problem: { content, file: 'mean.yaml' } }, grid, { executor: two }));
    expect(points).toMatchObject([3, 0.5].map((x) => ({ format: 'model', result: { x: [expect.closeTo(x, 5)] } })));
  });

  test('refuses what is no grid, or too large a one', () => {
    expect(() => sweep({ problem: ball }, {})).toThrow('grid: must map names');
    expect(() => sweep({ problem: ball }, { r: '12' })).toThrow('grid.r: must be a list');
    expect(() => sweep({ problem: ball }, { r: new Float64Array(2000), n: new Float64Array(2000) })).toThrow('4000000');
  });
});

describe('multistart', () => {
  // The wells are near ±1. The tilt makes the left one deeper, and the start is in the right one.
  const wells = { variables: { x: { lower: -2, upper: 2, start: 1 } }, minimize: '(x^2 - 1)^2 + x / 10' };

  test('finds the deeper well, whatever the number of threads', async () => {
    const { best, outcomes } = await multistart({ problem: wells }, { starts: 10, executor: two });
    expect(outcomes[0].result?.x[0]).toBeGreaterThan(0.9);
    expect(best.x[0]).toBeLessThan(-1);
    expect(timeless((await multistart({ problem: wells }, { starts: 10, executor: one })).outcomes)).toBe(
      timeless(outcomes),
    );
  });

  test('takes the greatest when maximising', async () => {
    const problem = { variables: wells.variables, maximize: `-(${wells.minimize})` };
    expect((await multistart({ problem }, { starts: 10, executor: two })).best.x[0]).toBeLessThan(-1);
  });

  test('throws the mistake if no start has a result', async () => {
    const run = multistart({ problem: { ...wells, minimize: 'y' } }, { starts: 2, executor: two });
    await expect(run).rejects.toMatchObject({
      name: 'AlmError',
      code: 'unknown-name',
      message: expect.stringMatching(/^minimize, line 1, column 1: unknown/),
    });
  });
});

describe('solveMany', () => {
  const good = (target: number): Job => exported('default', { target });

  test('a job that throws, is wrong or ends its thread fails alone', async () => {
    const bad = [
      exported('throws'),
      exported('exits'),
      exported('crashes'),
      exported('fixd'),
      { problem: { module: './absent.js' } },
    ];
    const outcomes = await all(
      solveMany(
        bad.flatMap((job, i) => [job, good(i)]),
        { executor: two },
      ),
    );
    expect(outcomes.map(({ result, error }) => error ?? result.x[0])).toMatchObject([
      { code: 'exception', message: 'out of its depth' },
      expect.closeTo(0, 4),
      { code: 'worker-died', message: 'its worker died: it exited with code 3' },
      expect.closeTo(1, 4),
      { code: 'worker-died', message: 'its worker died: nobody catches this' },
      expect.closeTo(2, 4),
      { code: 'unknown-name', message: expect.stringContaining("Did you mean 'fixed'?") },
      expect.closeTo(3, 4),
      { code: 'invalid-problem', message: expect.stringContaining('./absent.js: cannot be loaded') },
      expect.closeTo(4, 4),
    ]);
  });

  test('a job that hangs is stopped, and a run that waited for its thread goes on', async () => {
    const [[hung], [next]] = await Promise.all([
      all(solveMany([exported('hangs')], { executor: one, timeout: 0.2 })),
      all(solveMany([good(5)], { executor: one })),
    ]);
    expect(hung.error).toEqual({ code: 'timeout', message: 'stopped after 0.2 s' });
    expect(next.result?.x[0]).toBeCloseTo(5, 4);
  });

  test('a thread that dies between jobs costs no job', async () => {
    const outcomes = await all(solveMany([exported('lingers'), good(2)], { executor: one }));
    expect(outcomes.map(({ result }) => result?.status)).toEqual(['optimal', 'optimal']);
  });

  test.each(['throw', 'reject', 'exit'])("a late %s of one job's timer fails no other job", async (fault) => {
    const outcomes = await all(solveMany(withLateFaults(fault), { executor: one }));
    expect(outcomes.map(({ result, error }) => error ?? result.x[0])).toEqual(
      [1, 2, 1, 3].map((x) => expect.closeTo(x, 4)),
    );
  });

  test('an outcome that was sent counts, though its thread dies before it is read', async () => {
    const busy = (): void => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    const outcomes = await all(solveMany(Array(3).fill(exported('rejects')), { executor: one, onProgress: busy }));
    expect(outcomes.map(({ result, error }) => error ?? result.status)).toEqual(Array(3).fill('optimal'));
  });

  test('a job that ends its thread runs once on a new thread, after at most one try on a used one', async () => {
    await all(solveMany([good(1), good(2)], { executor: two }));
    const executor = threads({ workers: 2 });
    const tries = async (on: typeof two): Promise<number> => {
      let count = 0;
      const [{ error }] = await all(solveMany([exported('crashes')], { executor: on, onProgress: () => count++ }));
      expect(error?.code).toBe('worker-died');
      return count;
    };
    expect([await tries(executor), await tries(two)]).toEqual([1, 2]);
    await executor.close();
  });

  test('outcomes stream past a job that is still running, until the signal stops it', async () => {
    const control = new AbortController();
    const outcomes = solveMany([exported('hangs'), good(1)], { executor: two, ordered: false, signal: control.signal });
    expect((await outcomes.next()).value?.index).toBe(1);
    const pending = outcomes.next();
    control.abort(new Error('enough'));
    await expect(pending).rejects.toThrow('enough');
  });

  test('leaving the loop frees the thread', async () => {
    for await (const { index } of solveMany([good(1), exported('hangs')], { executor: one })) if (index === 0) break;
    expect((await all(solveMany([good(3)], { executor: one })))[0].result?.x[0]).toBeCloseTo(3, 4);
  });

  test('threads are used again, and no more are made than asked for', async () => {
    const executor = threads({ workers: 2 });
    const outcomes = await all(solveMany(Array(12).fill(exported('thread')), { executor }));
    await executor.close();
    expect(new Set(outcomes.map(({ result }) => result?.objective)).size).toBe(2);
    await expect(all(solveMany([good(1)], { executor }))).rejects.toThrow('closed');
  });

  test("progress comes from within a solve, and the listener's exception comes out intact", async () => {
    const seen: { index: number; seconds: number }[] = [];
    await all(solveMany([good(1), exported('slow')], { executor: one, onProgress: (progress) => seen.push(progress) }));
    expect(seen.some(({ index, seconds }) => index === 1 && seconds >= 0.1)).toBe(true);
    const fault = new Error('mine');
    const onProgress = (): never => {
      throw fault;
    };
    await expect(all(solveMany([good(1)], { executor: one, onProgress }))).rejects.toBe(fault);
  });

  test('parts come by name from the plugins of the executor', async () => {
    const job = { problem: ball, options: { schedule: 'fixed' } };
    const executor = threads({ plugins: [fileURLToPath(new URL('modules/plugin.js', import.meta.url))] });
    const [{ result }] = await all(solveMany([job], { executor }));
    await executor.close();
    expect(result?.history.at(-1)?.epsilon).toBe(1e-9);
    expect((await all(solveMany([job], { executor: one })))[0].error?.code).toBe('unknown-name');
  });

  test('a time limit ends in a result, whose message gives the limit as it was asked for', async () => {
    const [{ result }] = await all(
      solveMany([{ ...exported('slow'), options: { timeLimit: 0.1 } }], { executor: one }),
    );
    expect(result).toMatchObject({ status: 'time-limit', message: expect.stringContaining('limit of 0.1 s') });
  });

  test('a model with functions is refused as data, and takes parameters from a module', async () => {
    const problem = { variables: { x: {} }, simulate: () => 0, minimize: 'x^2' };
    expect(() => solveMany([{ problem }])).toThrow(/^jobs\[0\].problem.simulate: only data.*from a \{ module \}/);
    const jobs = [2, 5].map((target) => exported('mixed', { target }));
    const outcomes = await all(solveMany(jobs, { executor: one }));
    expect(outcomes.map(({ result }) => result?.x)).toEqual([[expect.closeTo(2, 4)], [expect.closeTo(3, 4)]]);
  });

  test('refuses at once what cannot be sent, with its place', () => {
    const cyclic: Record<string, unknown> = {};
    cyclic.self = cyclic;
    const refusal = (job: object) => () => solveMany([good(1), job as Job]);
    expect(refusal({ problem: { start: [0], minimize: () => 0 } })).toThrow('jobs[1].problem.minimize: only data');
    expect(refusal({ problem: ball, parameter: {} })).toThrow("Did you mean 'parameters'?");
    expect(refusal({ problem: ball, box: [1, 0] })).toThrow('jobs[1].box: must be');
    expect(refusal({ problem: cyclic })).toThrow('holds itself');
    expect(refusal({})).toThrow("needs a 'problem'");
    expect(() => threads({ workers: 0 })).toThrow('threads.workers');
  });
});

test.each([
  ['module', "import { multistart } from '@alm/parallel';"],
  ['commonjs', "const { multistart } = require('@alm/parallel');"],
])('the built package runs as %s, and lets the process end', async (type, head) => {
  const script = `${head} multistart({ problem: ${JSON.stringify(ball)} }, { starts: 2 }).then(({ best }) => console.log(best.objective));`;
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [`--input-type=${type}`, '-e', script], { cwd });
  expect(parseFloat(stdout)).toBeCloseTo(Math.SQRT2, 4);
});
