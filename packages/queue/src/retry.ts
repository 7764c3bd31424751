import { setTimeout as sleep } from 'node:timers/promises';

/** Time enough for a connection to be made anew, which cures a refusal after a failover. */
const FIRST_PAUSE_MILLISECONDS = 250;
/** A longer pause would spare Redis little, and work would resume that much later. */
export const LONGEST_PAUSE_MILLISECONDS = 1000;

/** Sends commands to Redis and waits for the answer, for as long as its caller is willing to. It may send them again. */
export type Ask = <Value>(send: () => Promise<Value>) => Promise<Value>;

/**
 * Calls `send` until it succeeds, with pauses that double. `onError` hears of each failure, and throws if trying again
 * is of no use. Once `signal` is aborted, the latest failure is final.
 */
export async function retry<Value>(
  send: () => Promise<Value>,
  onError: (error: unknown) => void | Promise<void>,
  signal: AbortSignal,
): Promise<Value> {
  for (let pause = FIRST_PAUSE_MILLISECONDS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLISECONDS)) {
    try {
      return await send();
    } catch (error) {
      if (!signal.aborted) await onError(error);
      if (!(await sleep(pause, true, { signal }).catch(() => false))) throw error;
    }
  }
}
