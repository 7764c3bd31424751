import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { solveMany, sweep, type Outcome } from '@alm/parallel';
import { Redis } from 'ioredis';
import { describe, expect } from 'vitest';
import { decode, encode } from '../src/codec.js';
import { connectQueue, startWorker } from '../src/index.js';
import { Store, type Head } from '../src/store.js';
import { all, expectEachOnce, gated, held, starts, test, until } from './fixtures.js';
import { GATED, noRedis, PASSWORD } from './processes.js';

describe.skipIf(noRedis).concurrent('when things die', () => {
  test('200 jobs on two workers, one of which is killed midway, give 200 results, each once', async ({
    box,
    client,
  }) => {
    const { url } = await box.redis();
    const workers = await Promise.all([box.worker(url, '--lock', '2'), box.worker(url, '--lock', '2')]);
    const [log, gate] = [box.path('log'), box.path('gate')];
    const outcomes = all((await client(url)).run(held(200, log, gate), {}));
    await until(() => starts(log).length > 0);
    const [victim, survivor] = workers[0].child.pid === starts(log)[0] ? workers : workers.toReversed();
    await victim.kill();
    writeFileSync(gate, '');
    expectEachOnce(await outcomes, 200);
    expect(starts(log).at(-1)).toBe(survivor.child.pid);
  });

  test('a restart of Redis, with persistence on, loses none', async ({ box, client }) => {
    const redis = await box.redis('--appendonly yes --appendfsync always');
    const worker = await box.worker(redis.url, '--lock', '2');
    const [log, gate] = [box.path('log'), box.path('gate')];
    const outcomes = all((await client(redis.url)).run(held(200, log, gate), {}));
    await until(() => starts(log).length > 0);
    await redis.kill();
    writeFileSync(gate, '');
    await worker.says('lost Redis');
    await redis.start();
    expectEachOnce(await outcomes, 200);
  });

  test('a solve that blocks for longer than the lock keeps its job', async ({ box, client }) => {
    const { url } = await box.redis();
    // The second thread would take the job up again if its lock were lost.
    await box.worker(url, '--lock', '4', '--jobs', '2');
    const log = box.path('log');
    expectEachOnce(await all((await client(url)).run([gated(0, { log, seconds: 9 })], {})), 1);
    expect(starts(log)).toHaveLength(1);
  });
});

describe.skipIf(noRedis)('rewrites', () => {
  test("run on a worker through a sweep of a lasso's weight, unless a job wants none", async ({ box, client }) => {
    const { url } = await box.redis();
    await box.worker(url);
    const executor = await client(url);
    const problem = { parameters: { a: 1 }, variables: { w: {} }, minimize: '(w - 2)^2 / 2 + a * abs(w)' };
    const points = await all(sweep({ problem }, { a: [1, 0, 3] }, { executor }));
    expect(points).toMatchObject([1, 2, 0].map((w) => ({ result: { status: 'optimal', x: [expect.closeTo(w, 4)] } })));
    const [plain] = await all(solveMany([{ problem, options: { rewrites: [] } }], { executor }));
    expect([points[2].result?.rewrites, plain.result?.rewrites]).toEqual([['kinks'], []]);
  });
});

describe.skipIf(noRedis)('batches', () => {
  test('a client that restarts collects its batch by id', async ({ box, client }) => {
    const { url } = await box.redis();
    await box.worker(url);
    const [log, gate] = [box.path('log'), box.path('gate')];
    const jobs = held(20, log, gate);
    const first = await client(url);
    const interrupted = expect(all(first.run(jobs, { batch: 'night' }))).rejects.toThrow('closed');
    await until(() => starts(log).length > 0);
    await first.close();
    await interrupted;

    const second = await client(url);
    writeFileSync(gate, '');
    expectEachOnce(await all(second.collect('night')), 20);
    expectEachOnce(await all(second.run(jobs, { batch: 'night' })), 20);
    expect(starts(log)).toHaveLength(1);
    await expect(all(second.run(jobs.slice(1), { batch: 'night' }))).rejects.toThrow('with other jobs');
    await second.discard('night');
    await expect(all(second.collect('night'))).rejects.toThrow("no batch 'night'");
  });

  test('progress arrives, and cancelling frees the worker and leaves nothing behind', async ({ box, client }) => {
    const { url } = await box.redis();
    await box.worker(url);
    const executor = await client(url);
    const control = new AbortController();
    const log = box.path('log');
    const jobs = [gated(0, { gate: box.path('never') }), gated(1, { log })];
    const run = executor.run(jobs, { signal: control.signal, onProgress: () => control.abort(new Error('enough')) });
    await expect(all(run)).rejects.toThrow('enough');
    expectEachOnce(await all(executor.run([gated(0)], {})), 1);
    expect(starts(log)).toEqual([]);
    expect((await all(executor.run([jobs[0]], { timeout: 0.2 })))[0].error?.code).toBe('timeout');
    const redis = new Redis(url);
    expect(await redis.keys('alm:*').finally(() => redis.disconnect())).toEqual([]);
  });

  test('a worker loads only what its own command line names', async ({ box, client }) => {
    const { url } = await box.redis();
    const trace = box.path('loaded');
    writeFileSync(box.path('other.mjs'), `(await import('node:fs')).writeFileSync(${JSON.stringify(trace)}, '');`);
    await box.worker(url);
    const { problem } = gated(0);
    const jobs = [
      ...[box.path('other.mjs'), './other.mjs', GATED, 'constructor'].map((module) => ({ problem: { module } })),
      { problem, plugins: [box.path('other.mjs')] },
    ];
    const outcomes = await all((await client(url)).run(jobs, {}));
    expect(outcomes.map(({ error }) => error?.code)).toEqual(jobs.map(() => 'unknown-name'));
    expect(existsSync(trace)).toBe(false);
    await expect(startWorker({ redis: url, plugins: [GATED] })).rejects.toMatchObject({ code: 'invalid-plugin' });
  });

  test('results are those of threads, bit for bit', async ({ box, client }) => {
    const { url } = await box.redis();
    const worker = await startWorker({ redis: url, workers: 1 });
    const problem = {
      parameters: { top: 1 },
      variables: { x: { lower: -Infinity, upper: 'top' } },
      minimize: 'exp(x) - 3 * x',
    };
    const grid = { top: [Infinity, 0.5, -0] };
    const timeless = (outcomes: Outcome[]) => encode(outcomes).replace(/"seconds":[^,}]+/g, '');
    const remote = await all(sweep({ problem }, grid, { executor: await client(url) }));
    await worker.close();
    expect(remote[0].result?.x[0]).toBeCloseTo(Math.log(3), 5);
    expect(timeless(remote)).toBe(timeless(await all(sweep({ problem }, grid))));
  });

  test('of two outcomes for one job, only the first is kept', async ({ box }) => {
    const redis = new Redis((await box.redis()).url);
    const store = new Store(redis, 'alm', 'twice');
    const head = (await store.create([gated(0)])).head as Head;
    const ticket = { batch: 'twice', token: head.token, index: 0 };
    const outcome = (message: string): Outcome => ({ index: 0, error: { code: 'exception', message } });
    await store.finish({ ...ticket, token: 'of an earlier batch' }, outcome('stale'));
    for (const message of ['first', 'second']) await store.finish(ticket, outcome(message));
    expect(await store.outcomes(head, 0, 10).finally(() => redis.disconnect())).toEqual([outcome('first')]);
  });

  test('a job that kills every worker that takes it fails alone', async ({ box, client }) => {
    const { url } = await box.redis();
    const jobs = [gated(0, { fatal: true }), gated(1)];
    const outcomes = all(solveMany(jobs, { executor: await client(url) }));
    const words = ['worker', '--redis', url, '--jobs', '1', '--lock', '0.2', '--module', `gated=${GATED}`];
    let ending: Outcome[] | undefined;
    while (!ending) ending = await Promise.race([outcomes, box.alm(...words).ended.then(() => undefined)]);
    expect(ending[0].error).toEqual({ code: 'worker-died', message: '5 workers died while they ran it' });
    expect(ending[1].result?.status).toBe('optimal');
  });

  test('alm solve and alm sweep use the workers, which stop on SIGTERM', async ({ box }) => {
    const { url } = await box.redis();
    const worker = await box.worker(url, '--queue', 'own');
    writeFileSync(box.path('m.yaml'), 'parameters: { a: 1 }\nvariables: { x: { lower: a } }\nminimize: x');
    const remote = ['m.yaml', '--json', '--redis', url, '--queue', 'own'];
    const ends = await Promise.all([
      box.alm('solve', ...remote).ended,
      box.alm('sweep', ...remote, '--vary', 'a=2,3').ended,
    ]);
    expect(ends.map(({ code, err }) => [code, err])).toEqual([
      [0, ''],
      [0, ''],
    ]);
    const lines = ends.flatMap(({ out }) => out.trim().split('\n'));
    expect(lines.map((line) => JSON.parse(line).objective)).toEqual([1, 2, 3].map((value) => expect.closeTo(value, 4)));
    worker.child.kill('SIGTERM');
    expect((await worker.ended).code).toBe(0);
  });
});

describe.concurrent('an unreachable Redis', () => {
  const secret = encodeURIComponent(PASSWORD);

  test('that accepts and never answers is given up within 10 seconds', async () => {
    const silent = createServer((socket) => socket.resume().on('error', () => {})).listen(0, '127.0.0.1');
    await once(silent, 'listening');
    const where = `127.0.0.1:${(silent.address() as AddressInfo).port}`;
    const began = performance.now();
    const error = await connectQueue({ redis: `redis://:${secret}@${where}` }).catch((thrown) => thrown);
    expect(performance.now() - began).toBeLessThan(10_000);
    expect(error.message).toBe(`cannot reach Redis at ${where}: no answer in 5 s`);
    await new Promise((resolve) => silent.close(resolve));
  });

  test.skipIf(noRedis)('that refuses the password, or is down, is named without the password', async ({ box }) => {
    const redis = await box.redis();
    const prefix = `alm: cannot reach Redis at 127.0.0.1:${redis.port}: `;
    const wrong = await box.alm('worker', '--redis', redis.url.replace(secret, 'mistaken')).ended;
    expect(wrong).toMatchObject({ code: 2, out: '', err: expect.stringContaining(`${prefix}WRONGPASS`) });
    expect(wrong.err).not.toContain('mistaken');

    const executor = await connectQueue({ redis: redis.url, patience: 0.5 });
    await redis.kill();
    await expect(all(executor.run([gated(0)], {}))).rejects.toThrow('no answer in 0.5 s');
    await executor.close();
    const down = await box.alm('worker', '--redis', redis.url).ended;
    expect(down).toEqual({ code: 2, out: '', err: `${prefix}connect ECONNREFUSED 127.0.0.1:${redis.port}\n` });
  });

  test('or a URL that is missing or malformed, is refused without being quoted', async () => {
    for (const redis of [undefined, `:${PASSWORD}@`, `redis://:${secret}@`, `unix:${secret}`]) {
      const error = await connectQueue({ redis: redis as string }).catch((thrown) => thrown);
      expect(error.code).toBe('invalid-option');
      expect(error.message).not.toContain('w0rd');
    }
  });
});

test('the encoding keeps what JSON loses, and text stays text', () => {
  const data = [Infinity, -Infinity, NaN, -0, 0.1, Uint8Array.of(0, 255), '~nNaN', '~~', 'Infinity'];
  expect(decode(encode(data))).toEqual(data);
  expect(Object.keys(decode(encode(JSON.parse('{"__proto__": {"a": 1}}'))))).toEqual(['__proto__']);
});
