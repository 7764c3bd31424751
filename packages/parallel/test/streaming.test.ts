import { afterAll, expect, test } from 'vitest';
import { solveMany, sweep, threads, type Executor, type Job } from '../src/index.js';
import { MAX_HELD_OUTCOMES } from '../src/many.js';
import { UNREAD_PER_WORKER } from '../src/threads.js';
import { all, ball, exported } from './shared.js';

const one = threads({ workers: 1 });
afterAll(() => one.close());

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);
const failure = { code: 'exception', message: 'not solved' } as const;

test('a sweep of a million points makes only as many jobs as its reader keeps up with', async () => {
  let made = 0;
  async function* counted(jobs: AsyncIterable<Job>) {
    for await (const job of jobs) {
      made++;
      yield job;
    }
  }
  const executor: Executor = { ...one, stream: (jobs, options) => one.stream?.(counted(jobs), options) as never };
  const points = sweep({ problem: ball }, { n: upTo(1000), r: upTo(1000) }, { executor });
  const ahead = UNREAD_PER_WORKER;
  for (const r of [1, 2, 3]) {
    expect((await points.next()).value).toMatchObject({
      parameters: { n: 1, r },
      result: { objective: expect.closeTo(Math.sqrt(r), 4) },
    });
    // Runs take turns on a thread, so the sweep is offered twice as many as it may use.
    await all(solveMany(Array(2 * ahead).fill({ problem: ball }), { executor: one }));
    expect(made).toBe(r + ahead);
  }
  await points.return();
});

test('outcomes do not pile up behind a slow job, and the jobs go on once it ends', async () => {
  let takenBeforeFirstEnded = 0;
  const executor: Executor = {
    ...one,
    /** The first job ends only when no other is given out. */
    async *stream(jobs) {
      const iterator = jobs[Symbol.asyncIterator]();
      for (let index = 0; ; index++) {
        const next = iterator.next();
        if (!(await Promise.race([next, new Promise((resolve) => setImmediate(resolve))]))) {
          takenBeforeFirstEnded = index;
          yield { index: 0, error: failure };
        }
        if ((await next).done) return;
        if (index > 0) yield { index, error: failure };
      }
    },
  };
  const r = upTo(2 * MAX_HELD_OUTCOMES);
  const points = await all(sweep({ problem: ball }, { r }, { executor }));
  expect(takenBeforeFirstEnded).toBe(1 + MAX_HELD_OUTCOMES);
  expect(points.map(({ parameters }) => parameters.r)).toEqual(r);
});

test('an executor with only `run` gets one list of plain jobs, even if it is spread from one that streams', async () => {
  const lists: (readonly Job[])[] = [];
  const executor: Executor = {
    ...one,
    run(jobs, options) {
      lists.push(jobs);
      return one.run(jobs, options);
    },
  };
  const grid = { r: [Float64Array.of(8), undefined as never] };
  await all(sweep({ problem: ball, parameters: { n: 3, r: 5 } }, grid, { executor }));
  expect(lists.map((jobs) => jobs.map(({ parameters }) => parameters))).toStrictEqual([[{ n: 3, r: [8] }, { n: 3 }]]);
  expect(lists[0][0].problem).toBe(lists[0][1].problem);
});

test('a sweep refuses a bad job or value at once, wherever the value stands', () => {
  const r = [...upTo(999), () => 1] as never;
  expect(() => sweep({ problem: ball }, { r, n: upTo(1000) })).toThrow('grid.r[999]: only data');
  expect(() => sweep({ problem: ball, box: [1, 0] }, { r: [1] })).toThrow('job.box: must be');
});

test('a sweep uses the values that its grid had at the call, and an empty grid has no points', async () => {
  const target = [1, 2];
  const points = sweep(exported('default'), { target }, { executor: one });
  target.fill(9);
  expect(await all(points)).toMatchObject(
    [1, 2].map((x) => ({ parameters: { target: x }, result: { x: [expect.closeTo(x, 4)] } })),
  );
  expect(await all(sweep({ problem: ball }, { r: [1], n: [] }, { executor: one }))).toEqual([]);
});
