import { AlmError, type Iteration, type Problem } from '@alm/core';
import type { ProblemFile } from '@alm/formats';
import { solve } from '@alm/solver';
import type { Host } from '../host.js';
import { heading, progressLine, tableRow } from './display.js';
import type { SolverOptions } from './options.js';
import type { Run } from './record.js';

export interface Manner {
  /** Print the heading and a row for each iteration. */
  readonly table: boolean;
  /** Ctrl-C ends the solve with a result, and not the process. The host must be able to catch it. */
  readonly interruptible?: boolean;
}

/** Builds and solves a file in this thread. The time limit and the result's `seconds` cover both. */
export function solveFile(
  file: string,
  parsed: ProblemFile,
  options: SolverOptions,
  host: Host,
  { table, interruptible }: Manner,
): Run & { readonly problem: Problem } {
  const began = performance.now();
  const problem = parsed.build();
  const progress = progressLine(host);
  const showRow = (iteration: Iteration): void => {
    progress.clear();
    host.out(tableRow(iteration));
  };
  const interrupt = interruptible ? host.catchInterrupt?.() : undefined;
  try {
    checkOwnPhi(problem, options);
    if (table) host.out(heading(file, problem));
    const listeners = { onIteration: table ? showRow : undefined, onProgress: progress.show };
    const solved = solve(problem, { ...options, ...listeners, began, signal: interrupt?.signal });
    const result = { ...solved, warnings: [...parsed.warnings, ...solved.warnings] };
    return { file, format: parsed.format, problem, result };
  } catch (error) {
    if (!(error instanceof AlmError)) throw error;
    const path = error.place.path?.replace(/^options\.warmStart\.?/, '--warm-start ').trimEnd();
    throw parsed.locate(new AlmError(error.code, error.reason, { ...error.place, path }));
  } finally {
    interrupt?.release();
    progress.clear();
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
