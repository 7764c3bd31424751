// How a stopped run is taken up again. The solver keeps nothing of a run that has ended, so this is a warm start.
import type { Iteration, Result } from '@alm/core';
import type { Options } from '@alm/solver';

/** A run up to its stop. It has no result if it was ended within a step. */
export interface Earlier {
  readonly history: readonly Iteration[];
  readonly result?: Result;
}

/** The options of the second part of a run, and the means to count it on from the first. */
export interface Resumption {
  readonly options: Options;
  /** The earlier iterations that stay. */
  readonly kept: readonly Iteration[];
  /** The earlier work. */
  readonly innerIterations: number;
  readonly seconds: number;
  /** The inner steps already spent on the subproblem that is taken up again. */
  readonly begun: number;
}

export function resumption(options: Options, earlier?: Earlier): Resumption {
  if (!earlier) return { options, kept: [], innerIterations: 0, seconds: 0, begun: 0 };
  const { history, result } = earlier;
  const last = history.at(-1);
  const innerIterations = result?.innerIterations ?? history.reduce((sum, each) => sum + each.innerIterations, 0);
  const work = { innerIterations, seconds: result?.seconds ?? last?.seconds ?? 0 };
  // A result shows the best point, which may be the start. The run goes on from its last one.
  const x = last?.x ?? result?.x;
  // Only then does a c of the history mean the same as the option. Rewrites have multipliers that no history holds.
  const repeatable = (options.c !== undefined || options.scaling === false) && result?.rewrites?.length === 0;
  if (last?.lambda && repeatable) {
    // Taking the last subproblem up again does not use up one of the iterations allowed.
    const maxIterations = options.maxIterations && options.maxIterations + 1;
    const again = { ...options, warmStart: { x }, lambda: last.lambda, c: last.c, maxIterations };
    return { ...work, options: again, kept: history.slice(0, -1), begun: last.innerIterations };
  }
  const warm = { ...options, warmStart: { x, multipliers: result?.multipliers }, lambda: undefined };
  return { ...work, options: warm, kept: history, begun: 0 };
}
