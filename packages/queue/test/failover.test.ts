import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import type { Redis } from 'ioredis';
import { describe, expect } from 'vitest';
import { all, expectEachOnce, gated, held, starts, test as base, until } from './fixtures.js';
import { noRedis, PASSWORD } from './processes.js';

interface Pair {
  readonly url: string;
  readonly old: Redis;
  readonly promoted: Redis;
  /** Promotes the replica and sends new connections to it. Those that are open stay with the old primary. */
  promote(): Promise<void>;
  /** Makes the old primary a replica of the new one. */
  demote(): Promise<unknown>;
  /** Drops all that is sent on the open connections, without closing them, as when the old primary's machine is off. */
  silence(): void;
  /** Refuses new connections, and ends the latest one. */
  dropLatest(): void;
  connectionsToOld(): number;
}

/** A primary and its replica behind one address. */
const test = base.extend<{ pair: Pair }>({
  pair: async ({ box, admin }, use) => {
    const settings = `--masterauth ${PASSWORD} --repl-diskless-sync-delay 0`;
    const first = await box.redis(settings);
    const second = await box.redis(`${settings} --dbfilename second.rdb --replicaof 127.0.0.1 ${first.port}`);
    const [old, promoted] = [admin(first.url), admin(second.url)];
    const open = new Map<Socket, number>();
    let target = first.port;
    const proxy = createServer((near) => {
      const far = connect(target, '127.0.0.1');
      open.set(near, target);
      near.on('error', () => {}).on('close', () => (far.destroy(), open.delete(near)));
      far.on('error', () => near.destroy());
      near.pipe(far).pipe(near);
    }).listen(0, '127.0.0.1');
    await once(proxy, 'listening');
    await until(async () => (await promoted.info('replication')).includes('master_link_status:up'));
    await use({
      url: first.url.replace(`:${first.port}`, `:${(proxy.address() as AddressInfo).port}`),
      old,
      promoted,
      async promote() {
        // WAIT waits for its own connection's last write, and so for all before it.
        await old.set('replicated', 1);
        await old.wait(1, 0);
        await promoted.replicaof('NO', 'ONE');
        target = second.port;
      },
      demote: () => old.replicaof('127.0.0.1', second.port),
      silence: () => [...open].forEach(([near, port]) => port === first.port && near.unpipe().resume()),
      dropLatest: () => void (proxy.close(), [...open.keys()].at(-1)?.end()),
      connectionsToOld: () => [...open.values()].filter((port) => port === first.port).length,
    });
    proxy.close();
  },
});

const blocked = (redis: Redis) => until(async () => (await redis.info('clients')).includes('blocked_clients:1'));

describe.skipIf(noRedis).concurrent('after a failover behind one address', () => {
  test('an idle worker moves both of its connections, and a client its own', async ({ box, client, pair }) => {
    const worker = await box.worker(pair.url);
    const executor = await client(pair.url);
    await blocked(pair.old);
    await pair.promote();
    await pair.demote();
    expectEachOnce(await all(executor.run([gated(0), gated(1)], {})), 2);
    await blocked(pair.promoted);
    expect(pair.connectionsToOld()).toBe(0);
    await worker.says('accepts commands again');
    expect(worker.warnings()).toHaveLength(3);
  });

  // Neither a worker's blocking connection, unused while it is busy, nor a client that only reads is closed by Redis.
  test.for(['is demoted', 'refuses to write alone'])(
    'in which the old primary %s, a batch that is under way ends',
    async (fate, { box, client, pair }) => {
      await box.worker(pair.url, '--lock', '600');
      const [log, gate] = [box.path('log'), box.path('gate')];
      const outcomes = all((await client(pair.url)).run(held(20, log, gate), {}));
      await until(() => starts(log).length > 0);
      await pair.promote();
      // Without the password the old primary never catches up, so that reading from it is not enough.
      await pair.old.config('SET', 'masterauth', 'mistaken');
      await (fate === 'is demoted' ? pair.demote() : pair.old.config('SET', 'min-replicas-to-write', 1));
      writeFileSync(gate, '');
      expectEachOnce(await outcomes, 20);
      await blocked(pair.promoted);
      expect(pair.connectionsToOld()).toBe(0);
      expect(starts(log)).toHaveLength(1);
    },
  );

  test('in which the old primary falls silent, a batch that is under way ends', async ({ box, client, pair }) => {
    const worker = await box.worker(pair.url, '--jobs', '2', '--lock', '10');
    const [log, gate] = [box.path('log'), box.path('gate')];
    const outcomes = all((await client(pair.url, 20)).run(held(20, log, gate), {}));
    await until(() => starts(log).length > 0);
    await pair.promote();
    pair.silence();
    writeFileSync(gate, '');
    expectEachOnce(await outcomes, 20);
    await blocked(pair.promoted);
    await worker.says('is back');
  });

  test('a client that keeps sending to a silent primary moves on', async ({ client, pair }) => {
    const executor = await client(pair.url, 1);
    await pair.promote();
    pair.silence();
    await expect(executor.discard('any')).rejects.toThrow('no answer in 1 s');
    await expect.poll(() => executor.discard('any').then(() => 'done'), { timeout: 50_000 }).toBe('done');
  });

  test('a worker can stop while its blocking connection is being made anew', async ({ box, pair }) => {
    const worker = await box.worker(pair.url);
    await blocked(pair.old);
    pair.dropLatest();
    await until(() => pair.connectionsToOld() === 1);
    worker.child.kill('SIGTERM');
    expect((await worker.ended).code).toBe(0);
  });
});
