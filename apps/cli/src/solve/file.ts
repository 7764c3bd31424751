import { AlmError, type Iteration, type Problem, type Result } from '@alm/core';
import type { ProblemFile } from '@alm/formats';
import { solve, solveAsync, type Options } from '@alm/solver';
import type { Host } from '../host.js';
import { heading, progressLine, tableRow } from './display.js';
import type { SolverOptions } from './options.js';
import type { Run } from './record.js';

export interface Manner {
  /** Print the heading and a row for each iteration. */
  readonly table: boolean;
  /** Ctrl-C ends the solve with a result, and not the process. Listening for it takes a little of the time. */
  readonly interruptible?: boolean;
}

/** Builds and solves a file in this thread. The time limit and the result's `seconds` cover both. */
export async function solveFile(
  file: string,
  parsed: ProblemFile,
  options: SolverOptions,
  host: Host,
  { table, interruptible }: Manner,
): Promise<Run & { readonly problem: Problem }> {
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  const problem = parsed.build();
  const progress = progressLine(host);
  const showRow = (iteration: Iteration): void => {
    progress.clear();
    host.out(tableRow(iteration));
  };
  try {
    checkOwnPhi(problem, options);
    if (table) host.out(heading(file, problem));
    const { timeLimit = Infinity } = options;
    const left = Math.max(timeLimit - elapsed(), Number.MIN_VALUE);
    const all = { ...options, timeLimit: left, onIteration: table ? showRow : undefined, onProgress: progress.show };
    const solved = interruptible ? await solveUntilInterrupted(problem, all, host) : solve(problem, all);
    const result = {
      ...solved,
      message: solved.message.replace(`limit of ${left} s`, `limit of ${timeLimit} s`),
      warnings: [...parsed.warnings, ...solved.warnings],
      seconds: elapsed(),
    };
    return { file, format: parsed.format, problem, result };
  } catch (error) {
    if (!(error instanceof AlmError)) throw error;
    const path = error.place.path?.replace(/^options\.warmStart\.?/, '--warm-start ').trimEnd();
    throw parsed.locate(new AlmError(error.code, error.reason, { ...error.place, path }));
  } finally {
    progress.clear();
  }
}

async function solveUntilInterrupted(problem: Problem, options: Options, host: Host): Promise<Result> {
  const controller = new AbortController();
  const stopListening = host.onInterrupt?.(() => controller.abort());
  try {
    return await solveAsync(problem, { ...options, signal: controller.signal });
  } finally {
    stopListening?.();
  }
}

/** Refuses a constraint's own Φ under that constraint's path, from which its line can be found. */
function checkOwnPhi({ blocks }: Problem, { registry }: SolverOptions): void {
  for (const { name, phi } of blocks) {
    try {
      if (phi !== undefined) registry.create('phi', phi);
    } catch (error) {
      throw error instanceof AlmError
        ? new AlmError(error.code, error.message, { path: `constraints.${name}.phi` })
        : error;
    }
  }
}
