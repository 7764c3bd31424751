import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { connectQueue, startWorker } from '../src/index.js';
import { noRedis, sandbox } from './processes.js';

/** What becomes of a connection when it sends its nth INFO. The first is ioredis's, and the second BullMQ's. */
type Policy = (connection: number, nth: number) => 'pass' | 'hold' | 'reset';

/** A Redis behind a relay, which can stop a connection at a chosen place in its handshake. */
async function relayed(policy: Policy) {
  const box = sandbox();
  onTestFinished(box.close);
  const redis = await box.redis();
  const open = new Set<Socket>();
  let [connections, stops] = [0, 0];
  const relay = createServer((near) => {
    const [connection, far] = [connections++, connect(redis.port, '127.0.0.1')];
    let [infos, holding] = [0, false];
    open.add(near);
    far.on('error', () => {}).pipe(near);
    near.on('error', () => {}).on('close', () => (far.destroy(), open.delete(near)));
    near.on('data', (data) => {
      if (holding) return;
      const action = data.includes('\r\ninfo\r\n') ? policy(connection, ++infos) : 'pass';
      if (action === 'pass') return void far.write(data);
      [holding, stops] = [true, stops + 1];
      if (action === 'reset') near.resetAndDestroy();
    });
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  onTestFinished(() => void relay.close());

  const rejections: unknown[] = [];
  const note = (reason: unknown) => rejections.push(reason);
  process.on('unhandledRejection', note);
  onTestFinished(() => void process.off('unhandledRejection', note));

  return {
    url: redis.url.replace(`:${redis.port}`, `:${(relay.address() as AddressInfo).port}`),
    /** Resolves once so many connections have been held or reset. */
    stopped: (count: number) => vi.waitUntil(() => stops >= count, { timeout: 50_000 }),
    /** The unhandled rejections, once every connection has ended at both ends. */
    async rejections(): Promise<unknown[]> {
      await vi.waitUntil(() => open.size === 0, { timeout: 50_000 });
      await sleep(200);
      return rejections;
    },
  };
}

describe.skipIf(noRedis)('closing leaves no connection and no unhandled rejection', () => {
  const unanswered: Policy = (_, nth) => (nth === 2 ? 'hold' : 'pass');

  test('when Redis has yet to answer a client', async () => {
    const relay = await relayed(unanswered);
    const client = await connectQueue({ redis: relay.url });
    await relay.stopped(1);
    await client.close();
    expect(await relay.rejections()).toEqual([]);
  });

  test('when Redis has yet to answer either connection of a worker', async () => {
    const relay = await relayed(unanswered);
    const worker = await startWorker({ redis: relay.url, workers: 1 });
    await relay.stopped(2);
    await worker.close();
    expect(await relay.rejections()).toEqual([]);
  });

  test("when a worker's second connection has failed, and is being made again", async () => {
    const relay = await relayed((connection) => (['pass', 'reset'] as const)[connection] ?? 'hold');
    const worker = await startWorker({ redis: relay.url, workers: 1 });
    await relay.stopped(2);
    await worker.close();
    expect(await relay.rejections()).toEqual([]);
  });
});

test.skipIf(noRedis)('a worker takes jobs though the first try at its second connection fails', async () => {
  const relay = await relayed((connection) => (connection === 1 ? 'reset' : 'pass'));
  const worker = await startWorker({ redis: relay.url, workers: 1 });
  onTestFinished(worker.close);
  await relay.stopped(1);
  const client = await connectQueue({ redis: relay.url });
  onTestFinished(client.close);
  const job = { problem: { variables: { x: { lower: 2 } }, minimize: 'x' } };
  const statuses = [];
  for await (const { result } of client.run([job], {})) statuses.push(result?.status);
  expect(statuses).toEqual(['optimal']);
});
