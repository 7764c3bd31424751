import { mkdirSync, rmdirSync, writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import type { Redis } from 'ioredis';
import { describe, expect } from 'vitest';
import { all, expectEachOnce, gated, held, starts, test, until } from './fixtures.js';
import { noRedis, PASSWORD, type sandbox } from './processes.js';

type Box = ReturnType<typeof sandbox>;
/** Makes a server refuse, and returns what ends that. */
type Fault = (redis: Redis, box: Box, connect: () => Redis) => Promise<() => Promise<unknown>>;

const setting =
  (name: string, bad: number, good: number): Fault =>
  async (redis) => {
    await redis.config('SET', name, bad);
    return () => redis.config('SET', name, good);
  };

const replica =
  (servesStaleData: 'yes' | 'no'): Fault =>
  async (redis, box) => {
    // It lacks the primary's password, so it never loads that one's data.
    const primary = await box.redis();
    await redis.config('SET', 'replica-serve-stale-data', servesStaleData);
    await redis.replicaof('127.0.0.1', primary.port);
    return () => redis.replicaof('NO', 'ONE');
  };

const FAULTS: Record<string, Fault> = {
  OOM: setting('maxmemory', 1, 0),
  NOREPLICAS: setting('min-replicas-to-write', 1, 0),
  READONLY: replica('yes'),
  MASTERDOWN: replica('no'),
  async MISCONF(redis, box) {
    mkdirSync(box.path('dump.rdb'));
    await redis.config('SET', 'save', '3600 1');
    await redis.bgsave();
    await until(async () => (await redis.info('persistence')).includes('rdb_last_bgsave_status:err'));
    return () => (rmdirSync(box.path('dump.rdb')), redis.save());
  },
  async BUSY(redis, _box, connect) {
    await redis.config('SET', 'lua-time-limit', 1000);
    const script = connect()
      .eval('while true do end', 0)
      .catch(() => {});
    await until(() =>
      redis
        .ping()
        .catch(() => false)
        .then((pong) => !pong),
    );
    return () => redis.script('KILL').then(() => script);
  },
};

/** How many commands the server has refused for want of memory. */
const refusals = async (redis: Redis): Promise<number> =>
  Number(/errorstat_OOM:count=(\d+)/.exec(await redis.info('errorstats'))?.[1] ?? 0);

describe.skipIf(noRedis).concurrent('a Redis that refuses commands', () => {
  test.for(Object.keys(FAULTS))(
    'with %s is told of once, and once when it is over, and no job is lost or run again',
    async (code, { box, client, admin }) => {
      const { url, port } = await box.redis();
      // One thread holds a job, and the other asks for more.
      const worker = await box.worker(url, '--jobs', '2', '--lock', '600');
      const [log, gate] = [box.path('log'), box.path('gate')];
      const executor = await client(url);
      const before = all(executor.run(held(2, log, gate), {}));
      await until(() => starts(log).length > 0);
      const redis = admin(url);
      await redis.ping();
      const cure = await FAULTS[code](redis, box, () => admin(url));
      writeFileSync(gate, '');
      const during = all(executor.run([gated(0), gated(1)], {}));
      await worker.says('refuses commands');
      await cure();
      expectEachOnce(await before, 2);
      expectEachOnce(await during, 2);
      await worker.says('accepts commands again');
      expect(starts(log)).toHaveLength(1);
      // A server that turns replica ends a blocking command first, and says that it is read-only before all else.
      const codes = ['READONLY', 'MASTERDOWN'].includes(code) ? `(${code}|READONLY|UNBLOCKED)` : code;
      expect(worker.warnings().slice(1)).toEqual([
        expect.stringMatching(`^alm: Redis at 127.0.0.1:${port} refuses commands \\(${codes} [^@]*; waiting for it$`),
        `alm: Redis at 127.0.0.1:${port} accepts commands again`,
      ]);
    },
  );

  test('is asked again after pauses, and a second outage is told of too', async ({ box, admin, client }) => {
    const { url } = await box.redis();
    const redis = admin(url);
    await redis.config('SET', 'maxmemory', 1);
    const worker = await box.worker(url);
    await until(async () => (await refusals(redis)) >= 8);
    await redis.config('SET', 'maxmemory', 0);
    await worker.says('accepts commands again');
    // Without pauses, there would be hundreds by the time the test had seen eight.
    expect(await refusals(redis)).toBeLessThan(200);
    expect(worker.warnings()).toHaveLength(3);

    const [log, gate] = [box.path('log'), box.path('gate')];
    void all((await client(url)).run([gated(0, { log, gate })], {})).catch(() => {});
    await until(() => starts(log).length > 0);
    await redis.config('SET', 'maxmemory', 1);
    await until(() => worker.warnings().length > 3);
    expect(worker.warnings()[3]).toBe(worker.warnings()[1]);
  });

  test('for longer than the lock loses no job', async ({ box, admin, client }) => {
    const { url } = await box.redis();
    const worker = await box.worker(url, '--lock', '1');
    const [log, gate] = [box.path('log'), box.path('gate')];
    const outcomes = all((await client(url)).run(held(4, log, gate), {}));
    await until(() => starts(log).length > 0);
    const redis = admin(url);
    await redis.config('SET', 'maxmemory', 1);
    await until(async () => (await redis.keys('bull:*:lock')).length === 0);
    await redis.config('SET', 'maxmemory', 0);
    await worker.says('lock has expired');
    writeFileSync(gate, '');
    expectEachOnce(await outcomes, 4);
    expect(worker.warnings().filter((line) => line.includes('lock'))).toHaveLength(1);
  });

  test.for(['OOM', 'READONLY'])('with %s does not keep a worker from stopping', async (code, { box, admin }) => {
    const { url } = await box.redis();
    await FAULTS[code](admin(url), box, () => admin(url));
    // Any timer of this lock's that was left would outlast the test.
    const worker = await box.worker(url, '--lock', '600');
    await worker.says('refuses commands');
    worker.child.kill('SIGTERM');
    expect((await worker.ended).code).toBe(0);
  });

  test("outlasts a client's patience, which says why and takes its draft back", async ({ box, admin, client }) => {
    const { url, port } = await box.redis();
    const redis = admin(url);
    const used = Number(/used_memory:(\d+)/.exec(await redis.info('memory'))?.[1]);
    await redis.config('SET', 'maxmemory', used + 2e6);
    const jobs = Array.from({ length: 5000 }, (_, i) => gated(i, { padding: 'x'.repeat(1000) }));
    await expect(all((await client(url, 3)).run(jobs, { batch: 'large' }))).rejects.toThrow(
      `Redis at 127.0.0.1:${port} refuses commands (OOM`,
    );
    await until(async () => (await redis.keys('alm:*')).length === 0);
  });

  test("for want of room for a worker's second connection is named", async ({ box, admin, client }) => {
    const { url, port } = await box.redis();
    const redis = admin(url);
    await redis.config('SET', 'maxclients', 2);
    const worker = await box.worker(url);
    await worker.says(`Redis at 127.0.0.1:${port}`);
    await redis.config('SET', 'maxclients', 100);
    expectEachOnce(await all((await client(url)).run([gated(0)], {})), 1);
    await until(async () => (await redis.info('clients')).includes('blocked_clients:1'));
    expect(worker.warnings()[1]).toMatch(/closed a connection|max number of clients/);
  });

  test('since its password has changed is told of without the password', async ({ box, admin, client }) => {
    const { url } = await box.redis();
    const [worker, executor, redis] = [await box.worker(url), await client(url, 3), admin(url)];
    await redis.config('SET', 'requirepass', 'another');
    await redis.client('KILL', 'TYPE', 'normal');
    const error = await all(executor.run([gated(0)], {})).catch((thrown) => thrown);
    expect(error.message).toContain('WRONGPASS');
    await worker.says('WRONGPASS');
    await redis.config('SET', 'requirepass', PASSWORD);
    expectEachOnce(await all((await client(url)).run([gated(0)], {})), 1);
    expect(worker.warnings().filter((line) => line.includes('WRONGPASS'))).toHaveLength(1);
    expect(inspect([error, worker.warnings()], { depth: null })).not.toContain('w0rd');
  });
});
