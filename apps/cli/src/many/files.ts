import type { Format } from '@alm/formats';
import type { Job, Outcome } from '@alm/parallel';
import { shapeOf } from '@alm/report';
import { flagError, type Arguments } from '../arguments.js';
import type { Host } from '../host.js';
import { heading, tableRow } from '../solve/display.js';
import type { SolverOptions } from '../solve/options.js';
import type { Run } from '../solve/record.js';
import { fileJob, MANY_FLAGS, openExecutor } from './executor.js';

/** The files of `alm solve`, being solved elsewhere. */
export interface Pooled {
  /**
   * Waits for the next file. The function that it gives prints what a solve in this thread would have, and returns the
   * run or throws the file's own error. A fault of the executor, which ends the command, rejects instead.
   */
  next(): Promise<(table: boolean) => Run>;
  close(): Promise<void>;
}

/** Nothing unless the flags ask for threads or a queue. */
export async function poolFiles(given: Arguments, host: Host, options: SolverOptions): Promise<Pooled | undefined> {
  if (!given.has('jobs') && !given.has('redis')) {
    const stray = Object.keys(MANY_FLAGS).find((flag) => given.has(flag));
    if (stray) throw flagError(stray, `needs ${stray === 'timeout' ? '--jobs or ' : ''}--redis`);
    return undefined;
  }
  const jobs: Job[] = [];
  const files = given.operands.map((file): { file: string; unread?: unknown } => {
    try {
      jobs.push(fileJob(file, given, host, options));
      return { file };
    } catch (unread) {
      return { file, unread };
    }
  });
  const { solveMany } = await import('@alm/parallel');
  const many = await openExecutor(given, host);
  let outcomes: AsyncGenerator<Outcome> | undefined;
  let at = 0;
  async function nextOutcome(): Promise<Outcome> {
    try {
      return (await (outcomes ??= solveMany(jobs, many)).next()).value;
    } catch (error) {
      await many.executor.close();
      throw error;
    }
  }
  return {
    async next() {
      const { file, unread } = files[at++];
      const outcome = unread ? undefined : await nextOutcome();
      return (table) => {
        if (!outcome) throw unread;
        const run = toRun(file, outcome);
        if (table) host.out(heading(file, run.problem) + run.result.history.map(tableRow).join(''));
        return run;
      };
    },
    close: () => many.executor.close(),
  };
}

/** The run of a file's job. It throws the job's error. */
export function toRun(file: string, outcome: Outcome): Run {
  if (outcome.error) throw Object.assign(new Error(outcome.error.message), outcome.error);
  const { result, maximize, format } = outcome;
  // A very large matrix comes from another thread as its factor alone.
  const shapes = new Map<string, readonly number[]>([
    ...Object.entries(result.factors?.multipliers ?? {}).map(([name, { length }]) => [name, [length, length]] as const),
    ...Object.entries(result.multipliers).map(([name, value]) => [name, shapeOf(value)] as const),
  ]);
  const blocks = Array.from(shapes, ([name, shape]) => ({ name, shape }));
  return { file, format: format as Format, problem: { start: result.x, blocks, maximize }, result };
}
