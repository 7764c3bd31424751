import type { Progress } from '@alm/core';
import type { Outcome } from './contract.js';
import type { Pool } from './pool.js';
import type { Task, Thread } from './protocol.js';

/** A time limit covers neither reading a file nor the last step, so this much more is no hang yet. */
const GRACE_SECONDS = 30;
/** A longer timer would fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** What a task's run decides for it. */
export interface AttemptOptions {
  readonly timeout?: number;
  readonly onProgress: (progress: Progress) => void;
  /** Stops the task, which then rejects. */
  readonly cancelled: AbortSignal;
}

/**
 * Runs one task to its outcome. A thread that has run other tasks can be ended by what they left behind, such as a timer
 * that throws, and nothing tells whose error it was. So a task is blamed only for the death of a thread that has run
 * nothing else, and it is given such a thread if a used one dies.
 */
export async function runTask(pool: Pool, task: Task, options: AttemptOptions): Promise<Outcome> {
  options.cancelled.throwIfAborted();
  const used = pool.takeIdle();
  const outcome = await attempt(pool, task, options, used);
  return used && outcome.error?.code === 'worker-died' ? attempt(pool, task, options) : outcome;
}

/** Runs a task once, under its timeout, which counts from when the thread takes it up. */
async function attempt(pool: Pool, task: Task, options: AttemptOptions, thread?: Thread): Promise<Outcome> {
  const { timeout, onProgress, cancelled } = options;
  cancelled.throwIfAborted();
  const seconds = timeout ?? 2 * Number(task.job.options?.timeLimit ?? Infinity) + GRACE_SECONDS;
  const ending = new AbortController();
  const end = (): void => ending.abort();
  let began = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const watch = (progress: Progress): void => {
    if (!began && seconds * 1000 <= LONGEST_TIMER) timer = setTimeout(end, seconds * 1000);
    began = true;
    onProgress(progress);
  };
  cancelled.addEventListener('abort', end);
  try {
    return await pool.run(task, watch, ending.signal, thread);
  } catch (error) {
    cancelled.throwIfAborted();
    const { index } = task;
    if (ending.signal.aborted) return { index, error: { code: 'timeout', message: `stopped after ${seconds} s` } };
    const message = `its worker ${began ? 'died' : 'did not start'}: ${(error as Error).message}`;
    return { index, error: { code: 'worker-died', message } };
  } finally {
    clearTimeout(timer);
    cancelled.removeEventListener('abort', end);
  }
}
