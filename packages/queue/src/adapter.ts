import type { IRedisClient } from 'bullmq';
import type { Ask } from './retry.js';

/**
 * The client for a BullMQ worker, with its commands sent through `ask`. Left to itself, BullMQ answers a refusal by
 * asking for the next job without a pause, and gives up a ticket that it could not complete.
 */
export function askingThrough(client: IRedisClient, ask: Ask): IRedisClient {
  return overriding(client, {
    runCommand: (name, words) => ask(() => client.runCommand(name, words)),
    duplicate: (...options) => blocking(client.duplicate(...options), ask),
  });
}

/** The second connection, on which a worker waits for a sign of new tickets. */
function blocking(client: IRedisClient, ask: Ask): IRedisClient {
  return overriding(client, {
    // BullMQ abandons a wait that outlasts its timeout, so retries would pile up. After a pause a refused one counts as
    // timed out, upon which BullMQ asks for a job on its first connection.
    bzpopmin(key, timeout) {
      let attempts = 0;
      return ask(async () => (attempts++ === 0 ? client.bzpopmin(key, timeout) : null));
    },
    // A closing worker waits for the event `end`. Between two sockets, ioredis emits it only in the status `wait`.
    disconnect(reconnect) {
      if (!reconnect && client.status === 'reconnecting') Object.assign(client, { status: 'wait' });
      client.disconnect(reconnect);
    },
  });
}

function overriding(client: IRedisClient, methods: Partial<IRedisClient>): IRedisClient {
  return new Proxy(client, { get: (_, name) => Reflect.get(Object.hasOwn(methods, name) ? methods : client, name) });
}
