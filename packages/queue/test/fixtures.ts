import { existsSync, readFileSync } from 'node:fs';
import type { Job, Outcome } from '@alm/parallel';
import { Redis } from 'ioredis';
import { test as base, expect, vi } from 'vitest';
import { connectQueue, type QueueExecutor } from '../src/index.js';
import { sandbox } from './processes.js';

export const test = base.extend<{
  box: ReturnType<typeof sandbox>;
  client: (url: string, patience?: number) => Promise<QueueExecutor>;
  /** A connection for changing a server's settings. */
  admin: (url: string) => Redis;
}>({
  box: async ({ task: _task }, use) => {
    const box = sandbox();
    await use(box);
    await box.close();
  },
  client: async ({ box: _box }, use) => {
    const clients: QueueExecutor[] = [];
    await use(async (redis, patience = 50) => clients[clients.push(await connectQueue({ redis, patience })) - 1]);
    await Promise.all(clients.map((client) => client.close()));
  },
  admin: async ({ box: _box }, use) => {
    const connections: Redis[] = [];
    await use((url) => connections[connections.push(new Redis(url, { enableReadyCheck: false })) - 1]);
    for (const connection of connections) connection.disconnect();
  },
});

export async function all<Entry>(stream: AsyncIterable<Entry>, entries: Entry[] = []): Promise<Entry[]> {
  for await (const entry of stream) entries.push(entry);
  return entries;
}

export const until = (check: () => unknown) => vi.waitUntil(check, { timeout: 50_000, interval: 20 });
export const gated = (target: number, rest?: object): Job => ({
  problem: { module: 'gated' },
  parameters: { target, ...rest },
});
export const starts = (log: string): number[] =>
  existsSync(log) ? (readFileSync(log, 'utf8').match(/\d+(?=\n)/g) ?? []).map(Number) : [];

/** Jobs 0 to count − 1, of which the middle one is held until the file `gate` exists. */
export const held = (count: number, log: string, gate: string): Job[] =>
  Array.from({ length: count }, (_, i) => gated(i, i === count / 2 ? { log, gate } : {}));

export function expectEachOnce(outcomes: readonly Outcome[], count: number): void {
  const found = outcomes
    .toSorted((a, b) => a.index - b.index)
    .map(({ index, result, error }) => [index, error ?? result.x[0]]);
  expect(found).toEqual(Array.from({ length: count }, (_, i) => [i, expect.closeTo(i, 4)]));
}
