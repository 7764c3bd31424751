import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from './connection.js';
import { isDenial, isRefusal } from './replies.js';
import { LONGEST_PAUSE_MILLISECONDS, retry, type Ask } from './retry.js';
import { missingRights, type Rights } from './rights.js';

/** A Redis that is nearly full accepts and refuses by turns. Refusals closer together than this are one outage. */
const QUIET_MILLISECONDS = 2 * LONGEST_PAUSE_MILLISECONDS;

/** How a worker outlasts a Redis that is away or refuses commands. It tells of each outage once, and of its end. */
export class Outages {
  private disconnected = false;
  /** Commands that were refused and have yet to succeed. */
  private refused = 0;
  /** What has been said of the present refusals: `refusal`, and each missing right. */
  private readonly said = new Set<string>();
  private quietTimer?: NodeJS.Timeout;
  private rightsGranted?: Promise<void>;
  private readonly retries = new AbortController();

  constructor(
    private readonly connection: Connection,
    private readonly rights: readonly Rights[],
    private readonly warn: (message: string) => void,
  ) {
    const { redis, where } = connection;
    // Every refused command listens, and a worker may have any number of jobs in hand.
    setMaxListeners(0, this.retries.signal);
    const lost = (): void => {
      if (!this.disconnected) warn(`lost Redis at ${where}; waiting for it`);
      this.disconnected = true;
    };
    // During refusals the worker reconnects of its own accord, so only a failure to do so is news.
    redis.on('reconnecting', () => this.refused === 0 && lost());
    redis.on('error', (error) => !isRefusal(error) && lost());
    redis.on('ready', () => {
      if (this.disconnected) warn(`Redis at ${where} is back`);
      this.disconnected = false;
    });
  }

  get ongoing(): boolean {
    return this.disconnected || this.connection.redis.status !== 'ready' || this.refused > 0;
  }

  /** Sends a refused command again until Redis accepts it. */
  readonly ask: Ask = async (send) => {
    let counted = false;
    const onError = async (error: unknown): Promise<void> => {
      if (!isRefusal(error)) throw error;
      if (!counted) this.refused++;
      counted = true;
      clearTimeout(this.quietTimer);
      if (!isDenial(error)) return this.tell('refusal', this.connection.describeRefusal(error));
      await (this.rightsGranted ??= this.waitForRights(error).finally(() => (this.rightsGranted = undefined)));
    };
    try {
      return await retry(send, onError, this.retries.signal);
    } finally {
      if (counted && --this.refused === 0) this.endWhenQuiet();
    }
  };

  /** Hears of a refusal to connect, as for a password that has changed. ioredis tries again by itself. */
  noteRefusal(error: Error): void {
    const message = this.connection.describeRefusal(error);
    this.tell(isDenial(error) ? message : 'refusal', message);
    if (this.refused === 0) this.endWhenQuiet();
  }

  /** From now on a refusal is final. */
  stopRetrying(): void {
    this.retries.abort();
    clearTimeout(this.quietTimer);
  }

  /** The denied command is not the one to poll with: a script that fails halfway could strand a ticket each time. */
  private async waitForRights(denial: Error): Promise<void> {
    const { signal } = this.retries;
    let missing = await missingRights(this.connection, this.rights);
    const message = missing ?? this.connection.describeRefusal(denial);
    this.tell(message, message);
    while (missing && (await sleep(LONGEST_PAUSE_MILLISECONDS, true, { signal }).catch(() => false))) {
      missing = await missingRights(this.connection, this.rights);
    }
  }

  private tell(topic: string, message: string): void {
    if (!this.said.has(topic) && !this.retries.signal.aborted) this.warn(`${message}; waiting for it`);
    this.said.add(topic);
  }

  private endWhenQuiet(): void {
    clearTimeout(this.quietTimer);
    if (this.retries.signal.aborted) return;
    this.quietTimer = setTimeout(() => {
      if (this.ongoing) return this.endWhenQuiet();
      this.said.clear();
      this.warn(`Redis at ${this.connection.where} accepts commands again`);
    }, QUIET_MILLISECONDS);
  }
}
