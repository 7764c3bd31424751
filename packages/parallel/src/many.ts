import { option, readOptions, type OptionRule } from '@alm/core';
import { createCondition } from './condition.js';
import type { Executor, Job, Outcome, RunOptions } from './contract.js';
import { readJobs } from './jobs.js';
import { isText, optional } from './rules.js';
import { threads } from './threads.js';

/** Where and how jobs run. */
export interface ManyOptions extends RunOptions {
  /** Default: a thread for each core, which is closed at the end. One that is given is left open. */
  readonly executor?: Executor;
  /** Yield in the jobs' order, and not as they end. Default true. */
  readonly ordered?: boolean;
}

/**
 * While this many outcomes wait for an earlier job to end, no further job begins. Fewer would leave threads idle behind
 * one slow solve, and more would take more memory.
 */
export const MAX_HELD_OUTCOMES = 2048;

export const manyRules = (): { [Key in keyof Required<ManyOptions>]: OptionRule<ManyOptions[Key]> } => ({
  executor: optional<Executor>('an executor', (value) => typeof value?.run === 'function'),
  ordered: option.flag(true),
  signal: optional<AbortSignal>('an AbortSignal', (value) => typeof value?.aborted === 'boolean'),
  timeout: option.number(undefined, 0),
  onProgress: optional('a function', (value) => typeof value === 'function'),
  batch: optional<string>('a name', isText),
});

/**
 * Runs jobs side by side, and yields one outcome for each. They begin when the first is asked for, and leaving the loop
 * stops them. A job that is not data throws here; any other fault is that job's outcome alone.
 */
export function solveMany(jobs: Iterable<Job>, options?: ManyOptions): AsyncGenerator<Outcome, void, void> {
  return runJobs(readJobs(jobs), readOptions<ManyOptions>('solveMany', options, manyRules()));
}

/** Runs jobs that have been checked. An executor that can stream is given them one by one, and any other all at once. */
export async function* runJobs(
  jobs: Iterable<Job>,
  { executor, ordered, ...run }: ManyOptions,
): AsyncGenerator<Outcome, void, void> {
  const used = executor ?? threads();
  const held = new Map<number, Outcome>();
  const released = createCondition();
  const room = (): Promise<void> => released.until(() => held.size < MAX_HELD_OUTCOMES);
  let next = 0;
  try {
    const outcomes = used.stream ? used.stream(paced(jobs, room), run) : used.run(Array.from(jobs), run);
    for await (const outcome of outcomes) {
      held.set(ordered ? outcome.index : next, outcome);
      for (let due = held.get(next); due; due = held.get(next)) {
        held.delete(next++);
        released.notify();
        run.signal?.throwIfAborted();
        yield due;
      }
    }
  } finally {
    if (!executor) await used.close();
  }
}

/** Gives out each job once there is `room`. It is no generator, since closing one that waits for room would never end. */
function paced(jobs: Iterable<Job>, room: () => Promise<void>): AsyncIterable<Job> {
  const iterator = jobs[Symbol.iterator]();
  return { [Symbol.asyncIterator]: () => ({ next: () => room().then(() => iterator.next()) }) };
}
