import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { AlmError, option, readOptions } from '@alm/core';
import type { Executor, Job, Outcome, RunOptions } from '@alm/parallel';
import type { JobsOptions } from 'bullmq';
import { ADDRESS_RULES, connect, isName, NAME, within, type QueueAddress } from './connection.js';
import { allowCloseDuringHandshake } from './handshake.js';
import { Store, type Head, type Ticket, type Wait } from './store.js';

/** The options of {@link connectQueue}. */
export interface QueueOptions extends QueueAddress {
  /** Seconds to wait for Redis to answer or come back, once connected. Default 8. */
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
/** Outcomes read at a time. */
const PAGE = 50;
/** A job's own failure is its outcome. A ticket fails only if Redis refuses a command, as when full, and is tried again. */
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
  const { redis, where } = await connect(settings.redis);
  const tickets = new Queue<Ticket>(settings.queue, { connection: redis });
  allowCloseDuringHandshake(tickets);
  // What matters of a connection's errors shows in the commands that wait for it.
  tickets.on('error', () => {});
  let connections = 0;
  redis.on('ready', () => connections++);
  const runs = new Map<AbortController, () => Promise<void>>();
  let closed: Promise<void> | undefined;

  const waiting =
    (signal?: AbortSignal): Wait =>
    (answer) =>
      within(settings.patience, answer, `cannot reach Redis at ${where}: no answer in ${settings.patience} s`, signal);

  function storeOf(batch: string, wait = waiting()): Store {
    if (!isName(batch)) throw new AlmError('invalid-option', `must be ${NAME}`, { path: 'batch' });
    return new Store(redis, settings.queue, batch, wait);
  }

  async function* stream(jobs: readonly Job[] | undefined, options: RunOptions): AsyncGenerator<Outcome> {
    const { signal, timeout, batch = randomUUID() } = options;
    signal?.throwIfAborted();
    if (closed) throw new Error('The executor is closed.');
    const run = new AbortController();
    const wait = waiting(run.signal);
    const store = storeOf(batch, wait);
    let left: Promise<void> | undefined;
    // A batch without an id cannot be collected later. If Redis is away, it is left to expire.
    const leave = async (): Promise<void> => {
      if (redis.status !== 'ready' || (options.batch !== undefined && !signal?.aborted)) return;
      await (left ??= storeOf(batch)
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
      yield* follow(store, batch, head, wait, options);
    } finally {
      signal?.removeEventListener('abort', cancel);
      await leave();
      runs.delete(run);
    }
  }

  async function* follow(
    store: Store,
    batch: string,
    head: Head,
    wait: Wait,
    { onProgress }: RunOptions,
  ): AsyncGenerator<Outcome> {
    const { token, count } = head;
    const delivered = new Set<number>();
    let reported = new Map<number, number>();
    for (let read = 0, connection = -1; delivered.size < count;) {
      // An earlier client may have died while it queued, and a Redis that restarted may have lost its last writes.
      // So tickets are added again, which BullMQ ignores where their id is taken, and outcomes are read from the first.
      if (connection !== connections) {
        [connection, read] = [connections, 0];
        for await (const indices of store.unfinished(head)) {
          const entries = indices.map((index) => ({
            name: 'solve',
            data: { batch, token, index },
            opts: { ...TICKET_OPTIONS, jobId: `${token}-${index}` },
          }));
          if (entries.length > 0) await wait(tickets.addBulk(entries));
        }
      }
      const outcomes = await store.outcomes(head, read, PAGE);
      if (!outcomes)
        throw new Error(`the batch '${batch}' is gone: it was discarded, or Redis restarted without persistence`);
      read += outcomes.length;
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
    discard: async (batch) => storeOf(batch).discard(),
    close: () => (closed ??= close()),
  };
}
