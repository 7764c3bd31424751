import { setImmediate as nextTurn } from 'node:timers/promises';
import type { QueueBase, RedisConnection, Worker } from 'bullmq';

/**
 * Makes it safe to close a BullMQ queue or worker at any moment.
 *
 * Each of its connections begins with a handshake in the background, whose failure it emits as an `error` event. Closing
 * removes all the connection's listeners, and cuts short a handshake that is still waiting for Redis. That event then
 * has no listener, and becomes an unhandled rejection, which ends the process. Waiting for the handshake is no cure,
 * since Redis may never answer.
 */
export function allowCloseDuringHandshake(owner: QueueBase): void {
  // BullMQ's types hide these. Its version is pinned, and the tests fail if they move.
  const { connection, blockingConnection } = owner as unknown as Record<string, RedisConnection | undefined>;
  for (const each of [connection, blockingConnection]) {
    if (!each) continue;
    const close = each.close.bind(each);
    each.close = (force) => close(force).finally(() => each.on('error', () => {}));
  }
}

/** A check for stalled jobs that fails as its worker closes sets the timer for the next, which keeps the process alive. */
export async function stopStalledCheck(worker: Worker): Promise<void> {
  await nextTurn();
  // BullMQ's types hide this, and its version is pinned.
  (worker as unknown as { stalledCheckStopper?: () => void }).stalledCheckStopper?.();
}
