import { option, readOptions, type Progress } from '@alm/core';
import { createPool } from '#pool';
import { createCondition } from './condition.js';
import type { Executor, Job, Outcome, RunOptions } from './contract.js';
import { createGate } from './gate.js';
import type { Pool, Task } from './protocol.js';
import { isText } from './rules.js';

/** The options of {@link threads}. */
export interface ThreadOptions {
  /** How many jobs run at a time. Default: one for each core. */
  readonly workers?: number;
  /** Plugins that every thread loads: URLs, paths from the working directory or the page, or in Node packages. */
  readonly plugins?: readonly (string | URL)[];
}

/** Threads pause once each is this many outcomes ahead of the reader. That bridges a short delay, in little memory. */
export const UNREAD_PER_WORKER = 16;
/** A time limit covers neither reading a file nor the last step, so this much more is no hang yet. */
const GRACE_SECONDS = 30;
/** A longer timer would fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Runs jobs on worker threads in Node, and on Web Workers in a browser. They start as needed, and live until `close`. */
export function threads(options?: ThreadOptions): Executor {
  const pool = createPool();
  const { workers, plugins } = readOptions<Required<ThreadOptions>>('threads', options, {
    workers: option.integer(pool.cores, 1),
    plugins: {
      default: [],
      expects: 'a list of names, paths or URLs',
      accepts: (value) => Array.isArray(value) && value.every((entry) => isText(entry) || entry instanceof URL),
    },
  });
  const setting = { plugins: plugins.map(String), base: pool.base };
  const gate = createGate(workers);
  const runs = new Set<() => void>();
  let closed: Promise<void> | undefined;

  async function* run(jobs: Iterable<Job> | AsyncIterable<Job>, options: RunOptions): AsyncGenerator<Outcome> {
    const { signal } = options;
    const running = new Set<AbortController>();
    const unread: Outcome[] = [];
    const changed = createCondition();
    let exhausted = false;
    let fault: { reason: unknown } | undefined;
    const stop = (reason?: unknown): void => {
      fault ??= { reason };
      for (const control of running) control.abort();
      changed.notify();
    };
    const cancel = (): void => stop(signal?.reason);
    const close = (): void => stop(new Error('The executor is closed.'));
    if (signal?.aborted) cancel();
    if (closed) close();
    signal?.addEventListener('abort', cancel);
    runs.add(close);

    async function runJob(job: Job, index: number): Promise<void> {
      const report = (progress: Progress): void => {
        try {
          if (!fault) options.onProgress?.({ index, ...progress });
        } catch (error) {
          stop(error);
        }
      };
      const control = new AbortController();
      running.add(control);
      const task = { ...setting, index, job };
      unread.push(await gate(() => attempt(pool, task, options.timeout, report, control.signal, workers)));
      running.delete(control);
      changed.notify();
    }

    async function dispatch(): Promise<void> {
      const hasRoom = (): boolean => running.size < workers && unread.length < UNREAD_PER_WORKER * workers;
      let index = 0;
      for await (const job of jobs) {
        if (fault) return;
        runJob(job, index++).catch(stop);
        await changed.until(() => fault !== undefined || hasRoom());
      }
      exhausted = true;
      changed.notify();
    }

    try {
      dispatch().catch(stop);
      for (;;) {
        await changed.until(() => fault !== undefined || unread.length > 0 || (exhausted && running.size === 0));
        if (fault) throw fault.reason;
        const outcome = unread.shift();
        if (!outcome) return;
        changed.notify();
        yield outcome;
      }
    } finally {
      stop();
      signal?.removeEventListener('abort', cancel);
      runs.delete(close);
    }
  }

  const executor: Executor = {
    run,
    close() {
      for (const close of runs) close();
      return (closed ??= pool.close());
    },
  };
  // It is not enumerable, so that a wrapper made as `{ ...executor, run }` is not bypassed through a copy of it.
  return Object.defineProperty(executor, 'stream', { value: run, writable: true, configurable: true });
}

/**
 * Runs one task under its timeout, which counts from when a thread takes it up. A thread that dies before that was
 * not ended by this task, so the task is sent again, as often as there can be such threads.
 */
async function attempt(
  pool: Pool,
  task: Task,
  timeout: number | undefined,
  report: (progress: Progress) => void,
  cancelled: AbortSignal,
  retries: number,
): Promise<Outcome> {
  cancelled.throwIfAborted();
  const seconds = timeout ?? 2 * Number(task.job.options?.timeLimit ?? Infinity) + GRACE_SECONDS;
  const ending = new AbortController();
  const end = (): void => ending.abort();
  let began = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const watch = (progress: Progress): void => {
    if (ending.signal.aborted) return;
    if (!began && seconds * 1000 <= LONGEST_TIMER) timer = setTimeout(end, seconds * 1000);
    began = true;
    report(progress);
  };
  cancelled.addEventListener('abort', end);
  try {
    return await pool.run(task, watch, ending.signal);
  } catch (error) {
    cancelled.throwIfAborted();
    const { index } = task;
    if (ending.signal.aborted) return { index, error: { code: 'timeout', message: `stopped after ${seconds} s` } };
    if (!began && retries > 0) return attempt(pool, task, timeout, report, cancelled, retries - 1);
    const message = `its worker ${began ? 'died' : 'did not start'}: ${(error as Error).message}`;
    return { index, error: { code: 'worker-died', message } };
  } finally {
    clearTimeout(timer);
    cancelled.removeEventListener('abort', end);
  }
}
