import { availableParallelism } from 'node:os';
import { AlmError, option, readOptions, unknownName, type Progress } from '@alm/core';
import {
  solveMany,
  threads,
  type Executor,
  type Job,
  type Outcome,
  type ProblemSource,
  type ThreadOptions,
} from '@alm/parallel';
import { askingThrough } from './adapter.js';
import { allowCloseDuringHandshake, stopStalledCheck } from './closing.js';
import { decode } from './codec.js';
import { ADDRESS_RULES, connect, CONNECT_SECONDS, type QueueAddress } from './connection.js';
import { Outages } from './outages.js';
import { askPatiently } from './patience.js';
import { checkRights, workerRights } from './rights.js';
import { Store, type Head, type Ticket } from './store.js';
import { relayWarnings } from './warnings.js';

/** The options of {@link startWorker}. */
export interface WorkerOptions extends QueueAddress, ThreadOptions {
  /** The modules that jobs may name, each with its path, URL or package. No other is ever loaded. */
  readonly modules?: Readonly<Record<string, string | URL>>;
  /** Seconds without a sign of life after which this worker's jobs go to another. Default 30. */
  readonly lock?: number;
  /** Hears of trouble that the worker outlasts, such as a lost connection or a Redis that is full. */
  readonly onWarning?: (message: string) => void;
}

/** A worker that is taking jobs. */
export interface QueueWorker {
  /** Takes no more jobs, finishes those that it has, and disconnects. */
  close(): Promise<void>;
}

/** A job that has lost this many workers is taken to be what kills them. */
const MAX_DEATHS = 5;
/** How often a running job's progress is noted, which is also when its cancellation is seen. */
const REPORT_MILLISECONDS = 250;

/**
 * Runs a queue's jobs until it is closed. They run on threads, which leaves this one free to renew their locks. It
 * rejects if Redis cannot be reached, its user lacks a right or a plugin is refused. Later it waits for Redis, however
 * long that is away or refuses commands.
 */
export async function startWorker(options: WorkerOptions): Promise<QueueWorker> {
  const {
    redis: url,
    queue,
    workers,
    plugins,
    modules,
    lock,
    onWarning,
  } = readOptions<Required<WorkerOptions>>('startWorker', options, {
    ...ADDRESS_RULES,
    workers: option.integer(availableParallelism(), 1),
    plugins: { default: [], expects: 'a list', accepts: Array.isArray },
    modules: { default: {}, expects: 'a map of names to modules', accepts: (value) => value?.constructor === Object },
    lock: option.number(30, 0.1, 86_400),
    onWarning: { default: () => {}, expects: 'a function', accepts: (value) => typeof value === 'function' },
  });
  const bullmq = await import('bullmq');
  const executor = threads({ workers, plugins });
  const connection = await connect(url, lock);
  const { redis } = connection;
  const rights = workerRights(queue);
  try {
    await checkRights(connection, rights, askPatiently(connection, rights, CONNECT_SECONDS));
    await checkPlugins(executor);
  } catch (error) {
    redis.disconnect();
    await executor.close();
    throw error;
  }

  const outages = new Outages(connection, rights, onWarning);

  // The jobs of a batch mostly share their problem, so the last one fetched is kept.
  let last: { key: string; problem: ProblemSource } | undefined;
  async function handle(ticket: Ticket, deaths: number): Promise<void> {
    const { batch, token, index } = ticket;
    const store = new Store(redis, queue, batch, outages.ask);
    const stored = await store.job(ticket);
    if (!stored) return;
    if (deaths >= MAX_DEATHS) {
      await store.finish(ticket, {
        index,
        error: { code: 'worker-died', message: `${deaths} workers died while they ran it` },
      });
      return;
    }
    const { source, ...job } = decode<Omit<Job, 'problem'> & { source: number }>(stored.job);
    const key = `${token}:${source}`;
    const problem = last?.key === key ? last.problem : decode<ProblemSource>((await store.source(source)) ?? 'null');
    last = { key, problem };
    const outcome = await runJob(store, ticket, () => ({ ...job, problem: permitted(problem, modules) }), {
      executor,
      timeout: decode<Head>(stored.head).timeout,
    });
    // The outcome is stored before the ticket is done with, so that a death in between loses nothing.
    if (outcome) await store.finish(ticket, outcome);
  }

  const worker = new bullmq.Worker<Ticket>(queue, ({ data, stalledCounter }) => handle(data, stalledCounter), {
    connection: askingThrough(bullmq.createIORedisClient(redis), outages.ask),
    concurrency: workers,
    lockDuration: Math.ceil(lock * 1000),
    lockRenewTime: Math.ceil(lock * 250),
    stalledInterval: Math.ceil(lock * 500),
    // BullMQ would fail the ticket without an outcome; `handle` counts the deaths instead.
    maxStalledCount: 2 ** 31,
    runRetryDelay: 1000,
  });
  allowCloseDuringHandshake(worker);
  relayWarnings(worker, connection, outages, onWarning);

  let closed: Promise<void> | undefined;
  async function close(): Promise<void> {
    // During an outage nothing can be handed in, and the jobs go to another worker.
    const closing = worker.close(outages.ongoing);
    outages.stopRetrying();
    await closing;
    await stopStalledCheck(worker);
    await executor.close();
    redis.disconnect();
  }
  return { close: () => (closed ??= close()) };
}

/** A plugin that does not load would fail every job that this worker took. A trivial job shows that first. */
async function checkPlugins(executor: Executor): Promise<void> {
  for await (const { error } of solveMany([{ problem: { variables: { x: {} }, minimize: 'x^2' } }], { executor })) {
    if (error) throw new AlmError('invalid-plugin', error.message);
  }
}

/** The problem, with a module's name turned into the place that this worker was given for it. */
function permitted(problem: ProblemSource, modules: Required<WorkerOptions>['modules']): ProblemSource {
  if (!problem || typeof problem !== 'object' || !('module' in problem)) return problem;
  const name = String(problem.module);
  if (Object.hasOwn(modules, name)) return { ...problem, module: modules[name] };
  throw unknownName('module of this worker', name, Object.keys(modules));
}

/** The job's outcome, or nothing if it is no longer wanted. */
async function runJob(
  store: Store,
  ticket: Ticket,
  job: () => Job,
  options: { executor: Executor; timeout?: number },
): Promise<Outcome | undefined> {
  const unwanted = new AbortController();
  let progress: Progress = { iterations: 0, innerIterations: 0, seconds: 0 };
  let reporting = false;
  const timer = setInterval(async () => {
    if (reporting) return;
    reporting = true;
    if (!(await store.report(ticket, progress).catch(() => true))) unwanted.abort();
    reporting = false;
  }, REPORT_MILLISECONDS);
  try {
    const onProgress = (latest: Progress): void => void (progress = latest);
    for await (const outcome of solveMany([job()], { ...options, signal: unwanted.signal, onProgress })) return outcome;
  } catch (error) {
    if (error instanceof AlmError) {
      return { index: ticket.index, error: { code: error.code, message: error.message, place: error.place } };
    }
    if (!unwanted.signal.aborted) throw error;
  } finally {
    clearInterval(timer);
  }
  return undefined;
}
