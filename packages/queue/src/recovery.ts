import type { Redis, RedisOptions } from 'ioredis';
import { isDenial, isRefusal, suggestsFailover } from './replies.js';
import { LONGEST_TIMER_MILLISECONDS } from './timeout.js';

/** Stands in for an answer to `INFO`: the oldest release that is supported, so that BullMQ relies on nothing newer. */
const ASSUMED_INFO = 'redis_version:6.2.0';

/** Makes a connection, and the one that BullMQ duplicates from it, outlast what ioredis alone does not. */
export function addRecovery(redis: Redis): Redis {
  // Of a pipeline's many refusals only the first finds the socket open, and each closing would add a listener to it.
  redis.options.reconnectOnError = (error) => suggestsFailover(error) && redis.stream.writable;
  redis.on('error', (error: Error & { command?: { name: string } }) => {
    // ioredis would go on in database 0.
    if (error.command?.name === 'select') redis.disconnect(true);
  });
  doWithoutInfo(redis);
  const duplicate = redis.duplicate.bind(redis);
  redis.duplicate = (options?: Partial<RedisOptions>) => addRecovery(duplicate(options));
  return redis;
}

/**
 * Connects anew when a command is waiting and no byte has moved for so long. A primary that has crashed or been cut off
 * closes nothing, and TCP takes a quarter of an hour to give up. ioredis's own `socketTimeout` would end a long upload.
 */
export function reconnectAfterSilence(redis: Redis, seconds: number): void {
  function watch(): void {
    const socket = redis.stream;
    socket.setTimeout(Math.min(seconds * 1000, LONGEST_TIMER_MILLISECONDS)).on('timeout', () => {
      const { bytesRead } = socket;
      if (redis.commandQueue.length === 0) return;
      // Timers come before input, so an answer that arrived while this process was busy gets its turn first.
      setImmediate(() => socket.bytesRead === bytesRead && socket.destroy());
    });
  }
  watch();
  redis.on('connect', watch);
}

/**
 * ioredis asks for `INFO` at each connection, to wait while Redis loads, and prints a warning if it may not. BullMQ asks
 * once, for the release, and never starts if that fails. Both checks are worth having where `INFO` is allowed.
 */
function doWithoutInfo(redis: Redis): void {
  const info = redis.info.bind(redis);
  redis.info = (async (callback?: (error: unknown, text?: string) => void): Promise<string> => {
    const answer = info().catch((error: unknown) => {
      // Only ioredis gives a callback, and it connects again after a passing refusal.
      if (isRefusal(error) && (!callback || isDenial(error) || /unknown command/.test(error.message))) {
        return ASSUMED_INFO;
      }
      throw error;
    });
    if (callback) answer.then((text) => callback(null, text), callback);
    return answer;
  }) as Redis['info'];
}
