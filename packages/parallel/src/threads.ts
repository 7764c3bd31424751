import { option, readOptions, type Progress } from '@alm/core';
import { createPlatform } from '#platform';
import { runTask } from './attempt.js';
import { createCondition } from './condition.js';
import type { Executor, Job, Outcome, RunOptions } from './contract.js';
import { createGate } from './gate.js';
import { createPool } from './pool.js';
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

/** Runs jobs on worker threads in Node, and on Web Workers in a browser. They start as needed, and live until `close`. */
export function threads(options?: ThreadOptions): Executor {
  const platform = createPlatform();
  const { workers, plugins } = readOptions<Required<ThreadOptions>>('threads', options, {
    workers: option.integer(platform.cores, 1),
    plugins: {
      default: [],
      expects: 'a list of names, paths or URLs',
      accepts: (value) => Array.isArray(value) && value.every((entry) => isText(entry) || entry instanceof URL),
    },
  });
  const setting = { plugins: plugins.map(String), base: platform.base };
  const pool = createPool(platform);
  const gate = createGate(workers);
  const runs = new Set<() => void>();
  let closed: Promise<void> | undefined;

  async function* run(jobs: Iterable<Job> | AsyncIterable<Job>, options: RunOptions): AsyncGenerator<Outcome> {
    const { signal, timeout } = options;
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
      const onProgress = (progress: Progress): void => {
        try {
          if (!fault) options.onProgress?.({ index, ...progress });
        } catch (error) {
          stop(error);
        }
      };
      const control = new AbortController();
      running.add(control);
      const task = { ...setting, index, job };
      unread.push(await gate(() => runTask(pool, task, { timeout, onProgress, cancelled: control.signal })));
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
