import { writeFileSync } from 'node:fs';
import { solveMany, type Job } from '@alm/parallel';
import { describe, expect } from 'vitest';
import { decode, encode } from '../src/codec.js';
import { all, test } from './fixtures.js';
import { noRedis } from './processes.js';

const MODEL = 'tables: { points: points.csv }\nvariables: { c: {} }\nminimize: sum((points.x - c)^2)\n';

test('dates, and text that looks like one on its way, survive the encoding', () => {
  const cells = [new Date('2024-03-01T09:30:00.5Z'), new Date(NaN), '~d5', '2024-03-01T00:00:00.000Z', null, NaN];
  expect(decode(encode({ cells }))).toEqual({ cells });
});

describe.skipIf(noRedis)('tables on a queue', () => {
  test("come with the job, and never from the worker's folder", async ({ box, client }) => {
    const { url } = await box.redis();
    writeFileSync(box.path('points.csv'), 'x\n100\n');
    await box.worker(url);
    const jobs: Job[] = [
      { problem: { content: MODEL, tables: { 'points.csv': Buffer.from('x\n1\n2\n6\n', 'utf16le') } } },
      { problem: { content: MODEL, file: box.path('model.yaml') } },
      { problem: { content: MODEL.replace('points.csv', box.path('points.csv')) } },
      {
        problem: { tables: { points: 'points.csv' }, variables: { c: {} }, minimize: 'sum((points.x - c)^2)' } as never,
      },
    ];
    const [carried, ...named] = await all(solveMany(jobs, { executor: await client(url) }));
    expect(carried.result?.x[0]).toBeCloseTo(3, 5);
    expect(named.map(({ error }) => error?.message)).toEqual([
      expect.stringContaining('did not come with the model'),
      expect.stringContaining('did not come with the model'),
      expect.stringContaining('cannot name the file'),
    ]);

    writeFileSync(box.path('model.yaml'), MODEL);
    const { out } = await box.alm('solve', '--json', '--redis', url, 'model.yaml').ended;
    expect(JSON.parse(out).values.c).toBeCloseTo(100, 4);
  });

  test('give the whole result that threads give', async ({ box, client }) => {
    const { url } = await box.redis();
    await box.worker(url);
    const days = { day: [new Date('2024-03-01'), new Date('2024-03-02')], want: Float32Array.of(1, 3) };
    const problem = {
      tables: { days },
      parameters: { cap: 2 },
      variables: { x: { over: 'days', upper: 'cap' } },
      minimize: 'sum((x - days.want)^2)',
    };
    const jobs: Job[] = [
      { problem, options: { sensitivities: ['cap'], polish: true } },
      { problem: { ...problem, constraints: { all: 'sum(x) >= 5' } }, options: { conflict: true } },
      {
        problem: { variables: { a: {}, b: {} }, minimize: 'sum((a + b - [1, 2, 4])^2)' },
        options: { standardErrors: true },
      },
    ];
    const [queued, local] = [await all(solveMany(jobs, { executor: await client(url) })), await all(solveMany(jobs))];
    const timeless = (value: unknown): unknown => decode(encode(value).replace(/"seconds":[^,}]*/g, '"seconds":0'));
    expect(timeless(queued)).toEqual(timeless(local));
    expect(queued.map(({ result }) => result?.status)).toEqual(['optimal', 'infeasible', 'optimal']);
    expect(queued[0].result?.labels?.variables.x[0]?.keys).toEqual({ day: ['2024-03-01', '2024-03-02'] });
    // The objective is (3 − cap)².
    expect(queued[0].result?.sensitivities?.cap.objective).toBeCloseTo(-2, 4);
    expect(queued[1].result?.conflict?.members).toHaveLength(3);
    // Only a + b is determined.
    expect(queued[2].result?.standardErrors?.a).toSatisfy((error) => typeof error === 'number' && !isFinite(error));
  });
});
