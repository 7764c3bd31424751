import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import type { Redis } from 'ioredis';
import { describe, expect } from 'vitest';
import { startWorker } from '../src/index.js';
import { clientRights, workerRights, type Rights } from '../src/rights.js';
import { batchKey } from '../src/store.js';
import { all, expectEachOnce, gated, held, starts, test, until } from './fixtures.js';
import { noRedis } from './processes.js';

/** Redis 6.2 cannot tell a user's rights beforehand. */
const noCheck = noRedis || /v=6\./.test(String(spawnSync('redis-server', ['--version']).stdout));

/** Sets a user's rules anew, and returns its URL. */
async function user(redis: Redis, name: string, rules: string): Promise<string> {
  await redis.call('ACL', 'SETUSER', name, 'reset', 'on', '>w0rd', ...rules.split(' '));
  return `redis://${name}:w0rd@127.0.0.1:${redis.options.port}`;
}

const only = (rights: Rights[]): string =>
  [
    '+eval',
    ...rights.flatMap(({ keys, commands }) => [`~${keys}`, commands.replace(/(\w+)\/\d\s*/g, '+$1 ').trim()]),
  ].join(' ');

/** The commands and keys that Redis has denied, but for the commands that are optional. */
async function denied(redis: Redis): Promise<string[]> {
  const entries = (await redis.call('ACL', 'LOG', 100)) as string[][];
  return entries.map((entry) => entry[entry.indexOf('object') + 1]).filter((name) => !/^(info|client)\b/.test(name));
}

describe.skipIf(noRedis).concurrent('a user', () => {
  test.for(['denied', 'removed'])('to whom INFO is %s solves without a warning', async (how, { box, admin }) => {
    const redis = admin((await box.redis(how === 'removed' ? '--rename-command INFO OTHER' : undefined)).url);
    const rules = how === 'removed' ? '~* +@all' : '~alm:alm:* ~bull:alm:* +@read +@write +@scripting +select';
    const url = `${await user(redis, 'plain', rules)}/3`;
    const worker = await box.worker(url);
    writeFileSync(box.path('m.yaml'), 'variables: { x: { lower: 2 } }\nminimize: x');
    const { code, out, err } = await box.alm('solve', 'm.yaml', '--json', '--redis', url).ended;
    expect([code, err, JSON.parse(out).objective]).toEqual([0, '', expect.closeTo(2, 4)]);
    expect(worker.warnings()).toEqual(["alm: taking jobs from the queue 'alm'"]);
  });

  test("needs only the rights that are checked, even for a dead worker's job", async ({ box, admin, client }) => {
    const redis = admin((await box.redis()).url);
    const url = await user(redis, 'worker', only(workerRights('alm')));
    const first = await box.worker(url, '--lock', '1');
    const executor = await client(await user(redis, 'client', only(clientRights('alm', 'any'))));
    const [log, gate] = [box.path('log'), box.path('gate')];
    const outcomes = all(executor.run(held(4, log, gate), {}));
    await until(() => starts(log).length > 0);
    await first.kill();
    writeFileSync(gate, '');
    await box.worker(url, '--lock', '1');
    expectEachOnce(await outcomes, 4);
    expect(await denied(redis)).toEqual([]);
  });

  test('needs no other rights to try a job again', async ({ box, admin, client }) => {
    const { url } = await box.redis();
    const redis = admin(url);
    const outcomes = all((await client(url)).run([gated(0)], { batch: 'damaged' }));
    const key = batchKey('alm', 'damaged');
    await until(() => redis.exists(key));
    const job = String(await redis.hget(key, 'job:0'));
    await redis.hset(key, 'job:0', 'not JSON');
    const worker = await box.worker(await user(redis, 'worker', only(workerRights('alm'))));
    await worker.says('a job will be tried again');
    await redis.hset(key, 'job:0', job);
    expectEachOnce(await outcomes, 1);
    expect(await denied(redis)).toEqual([]);
  });

  test('whose long password is cut short in a refusal is not shown it', async ({ box }) => {
    const { port } = await box.redis('--rename-command AUTH OTHER');
    await expect(startWorker({ redis: `redis://:${'w0rd'.repeat(50)}@127.0.0.1:${port}` })).rejects.toThrow(
      /unknown command .auth.$/,
    );
  });

  test('who may only read collects a batch that has ended', async ({ box, admin, client }) => {
    const { url } = await box.redis();
    await box.worker(url);
    await all((await client(url)).run([gated(0)], { batch: 'done' }));
    const reader = await client(await user(admin(url), 'reader', '~alm:* +@read +expire'));
    expectEachOnce(await all(reader.collect('done')), 1);
  });

  test('who may not select its database is refused at the start', async ({ box, admin }) => {
    const url = await user(admin((await box.redis()).url), 'limited', '~* +@all -select');
    await expect(startWorker({ redis: `${url}/1` })).rejects.toThrow(/NOPERM .*'select'/);
  });

  test('who may not select its database when it reconnects does not go on in another', async ({
    box,
    admin,
    client,
  }) => {
    const redis = admin((await box.redis()).url);
    const url = `${await user(redis, 'limited', '~* +@all')}/1`;
    const worker = await box.worker(url);
    await redis.call('ACL', 'SETUSER', 'limited', '-select');
    await redis.client('KILL', 'USER', 'limited');
    await worker.says("'select'");
    await redis.call('ACL', 'SETUSER', 'limited', '+select');
    expectEachOnce(await all((await client(url)).run([gated(0)], {})), 1);
    expect(await redis.dbsize()).toBe(0);
    expect(worker.warnings().filter((line) => line.includes("'select'"))).toHaveLength(1);
  });
});

describe.skipIf(noCheck).concurrent('a missing right', () => {
  test.for([
    ['~* +@all -eval', 'EVAL'],
    ['~* +@all -evalsha', 'EVALSHA on the keys bull:alm:*'],
    ['~* +@all -bzpopmin -xadd', 'BZPOPMIN, XADD on the keys bull:alm:*'],
    ['~bull:* +@all', 'EXPIRE, HDEL, HEXISTS, HGET, HMGET, HSET on the keys alm:alm:*'],
  ])('(%s) is named by a worker, which does not start', async ([rules, missing], { box, admin }) => {
    const { url, port } = await box.redis();
    expect(await box.alm('worker', '--redis', await user(admin(url), 'limited', rules)).ended).toEqual({
      code: 2,
      out: '',
      err: `alm: Redis at 127.0.0.1:${port} does not let this user run ${missing}\n`,
    });
  });

  test.for(['HSET', 'RENAMENX', 'LPUSH'])(
    '(%s) is named by a client, whose batch runs once it is granted',
    async (command, { box, admin, client }) => {
      const { url } = await box.redis();
      const redis = admin(url);
      const executor = await client(await user(redis, 'limited', `~* +@all -${command}`));
      const run = () => all(executor.run([gated(0)], { batch: 'kept' }));
      await expect(run()).rejects.toThrow(`does not let this user run ${command} on the keys`);
      await redis.call('ACL', 'SETUSER', 'limited', '+@all');
      await box.worker(url);
      expectEachOnce(await run(), 1);
    },
  );

  test.for(['BZPOPMIN', 'XADD', 'HSET'])(
    '(%s) that a running worker loses is named once, and no job is lost',
    async (command, { box, admin, client }) => {
      const { url } = await box.redis();
      const redis = admin(url);
      const worker = await box.worker(await user(redis, 'limited', '~* +@all'), '--lock', '2');
      await redis.call('ACL', 'SETUSER', 'limited', `-${command}`);
      const outcomes = all((await client(url)).run([gated(0), gated(1)], {}));
      await worker.says(`does not let this user run ${command} on the keys`);
      await redis.call('ACL', 'SETUSER', 'limited', '+@all');
      expectEachOnce(await outcomes, 2);
      await worker.says('accepts commands again');
      expect(worker.warnings().filter((line) => line.includes('waiting for it'))).toHaveLength(1);
    },
  );
});
