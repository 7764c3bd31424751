import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { AlmError, option, readOptions } from '@alm/core';
import type { Executor, Job, Outcome, RunOptions } from '@alm/parallel';
import type { JobsOptions } from 'bullmq';
import { allowCloseDuringHandshake } from './closing.js';
import { ADDRESS_RULES, connect, isName, NAME, type QueueAddress } from './connection.js';
import { askPatiently } from './patience.js';
import type { Ask } from './retry.js';
import { checkRights, clientRights } from './rights.js';
import { Store, type Head, type Ticket } from './store.js';
import { within } from './timeout.js';

/** The options of {@link connectQueue}. */
export interface QueueOptions extends QueueAddress {
  /** Seconds to wait for Redis to answer, come back or stop refusing commands, once connected. Default 8. */
  readonly patience?: number;
}

/** An executor whose batches outlive it, if they were given an id. */
export interface QueueExecutor extends Executor {
  /** Yields every outcome of a batch, those that have arrived and those to come, in the order of their arrival. */
  collect(batch: string, options?: Pick<RunOptions, 'signal' | 'onProgress'>): AsyncIterable<Outcome>;
  /** Stops a batch's jobs and deletes its outcomes. */
  discard(batch: string): Promise<void>;
}

const POLL_MILLISECONDS = 50;
/**
 * A demoted primary goes on answering reads, perhaps with stale data, and only a write shows it for a replica. So a
 * client writes once in so many polls that bring nothing: about once a second, which is no burden on Redis's log.
 */
const POLLS_PER_WRITE = 20;
/** Outcomes read at a time. */
const PAGE = 50;
/** A job's own failure is its outcome. A ticket fails only through a fault of its worker, and is tried again. */
const TICKET_OPTIONS: JobsOptions = {
  attempts: 2 ** 31,
  backoff: { type: 'fixed', delay: 1000 },
  stackTraceLimit: 1,
  removeOnComplete: true,
  removeOnFail: true,
};

/** Connects to a queue, whose jobs are run by `alm worker` or `startWorker`. It rejects if Redis cannot be reached. */
export async function connectQueue(options: QueueOptions): Promise<QueueExecutor> {
  const settings = readOptions('connectQueue', options, { ...ADDRESS_RULES, patience: option.number(8, 0) });
  // Loading BullMQ sets globals, which merely importing this package must not.
  const { Queue } = await import('bullmq');
  const connection = await connect(settings.redis, settings.patience);
  const { redis } = connection;
  const tickets = new Queue<Ticket>(settings.queue, { connection: redis });
  allowCloseDuringHandshake(tickets);
  // What matters of a connection's errors shows in the commands that wait for it.
  tickets.on('error', () => {});
  let connections = 0;
  redis.on('ready', () => connections++);
  const runs = new Map<AbortController, () => Promise<void>>();
  let closed: Promise<void> | undefined;

  const asking = (batch: string, signal?: AbortSignal): Ask =>
    askPatiently(connection, clientRights(settings.queue, batch), settings.patience, signal);

  function storeOf(batch: string, ask: Ask): Store {
    if (!isName(batch)) throw new AlmError('invalid-option', `must be ${NAME}`, { path: 'batch' });
    return new Store(redis, settings.queue, batch, ask);
  }

  async function* stream(jobs: readonly Job[] | undefined, options: RunOptions): AsyncGenerator<Outcome> {
    const { signal, timeout, batch = randomUUID() } = options;
    signal?.throwIfAborted();
    if (closed) throw new Error('The executor is closed.');
    const run = new AbortController();
    const ask = asking(batch, run.signal);
    const store = storeOf(batch, ask);
    let left: Promise<void> | undefined;
    // A batch without an id cannot be collected later. If Redis is away or refuses, it is left to expire.
    const askOnce: Ask = (send) => within(settings.patience, send(), () => 'no answer');
    const leave = async (): Promise<void> => {
      if (redis.status !== 'ready' || (options.batch !== undefined && !signal?.aborted)) return;
      await (left ??= storeOf(batch, askOnce)
        .discard()
        .catch(() => {}));
    };
    const cancel = (): void => {
      run.abort(signal?.reason);
      void leave();
    };
    signal?.addEventListener('abort', cancel);
    runs.set(run, leave);
    try {
      const { head, same } = jobs ? await store.create(jobs, timeout) : { head: await store.head(), same: true };
      if (!head) throw new AlmError('unknown-name', `there is no batch '${batch}' on the queue '${settings.queue}'`);
      if (!same) throw new AlmError('duplicate-name', `the batch '${batch}' is there already, with other jobs`);
      yield* follow(store, batch, head, ask, options);
    } finally {
      signal?.removeEventListener('abort', cancel);
      await leave();
      runs.delete(run);
    }
  }

  async function addTickets(store: Store, batch: string, head: Head, ask: Ask): Promise<void> {
    const { token } = head;
    let checked = false;
    for await (const indices of store.unfinished(head)) {
      if (indices.length === 0) continue;
      // Only now, since collecting a batch that has ended takes far fewer rights.
      if (!checked) await checkRights(connection, clientRights(settings.queue, batch), ask);
      checked = true;
      const entries = indices.map((index) => ({
        name: 'solve',
        data: { batch, token, index },
        opts: { ...TICKET_OPTIONS, jobId: `${token}-${index}` },
      }));
      await ask(() => tickets.addBulk(entries));
    }
  }

  async function* follow(
    store: Store,
    batch: string,
    head: Head,
    ask: Ask,
    { onProgress }: RunOptions,
  ): AsyncGenerator<Outcome> {
    const { count } = head;
    const delivered = new Set<number>();
    let reported = new Map<number, number>();
    for (let read = 0, emptyPolls = 0, queuedOn = -1; delivered.size < count;) {
      // An earlier client may have died while it queued, and a Redis that restarted may have lost its last writes.
      // So tickets are added again, which BullMQ ignores where their id is taken, and outcomes are read from the first.
      if (queuedOn !== connections) {
        [queuedOn, read] = [connections, 0];
        await addTickets(store, batch, head, ask);
      }
      const outcomes = await store.outcomes(head, read, PAGE);
      if (!outcomes)
        throw new Error(`the batch '${batch}' is gone: it was discarded, or Redis restarted without persistence`);
      read += outcomes.length;
      if (outcomes.length === 0 && ++emptyPolls % POLLS_PER_WRITE === 0) await store.keep();
      for (const outcome of outcomes) {
        if (delivered.has(outcome.index)) continue;
        delivered.add(outcome.index);
        yield outcome;
      }
      if (onProgress && delivered.size < count) {
        const running = await store.progress();
        for (const progress of running) if (reported.get(progress.index) !== progress.seconds) onProgress(progress);
        reported = new Map(running.map(({ index, seconds }) => [index, seconds]));
      }
      if (outcomes.length < PAGE && delivered.size < count) await sleep(POLL_MILLISECONDS);
    }
  }

  async function close(): Promise<void> {
    for (const run of runs.keys()) run.abort(new Error('The executor is closed.'));
    await Promise.all([...runs.values()].map((leave) => leave()));
    await tickets.close();
    redis.disconnect();
  }

  return {
    run: stream,
    collect(batch, { signal, onProgress } = {}) {
      return stream(undefined, { signal, onProgress, batch: batch ?? '' });
    },
    discard: async (batch) => storeOf(batch, asking(batch)).discard(),
    close: () => (closed ??= close()),
  };
}
