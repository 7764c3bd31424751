import { withConflict, withRunaway, type Means } from '@alm/conflicts';
import { AlmError, type Problem, type Result } from '@alm/core';
import { solverWith } from './defaults.js';
import type { Options } from './options.js';

/** An `infeasible` result with its conflict, or an `unbounded` one with the variables that run away. */
export function withCulprits(result: Result, flat: () => Problem, options: Options, secondsLeft: () => number): Result {
  const {
    tolerance,
    signal,
    maxEvaluations = Infinity,
    registry,
    phi,
    inner,
    multipliers,
    penalty,
    schedule,
  } = options;
  const means: Means = {
    mayCall: maxEvaluations === Infinity,
    stopped: () => Boolean(signal?.aborted) || secondsLeft() <= 0,
    solve(part, maxInnerIterations) {
      const timeLimit = Math.max(secondsLeft(), Number.MIN_VALUE);
      const settings = { tolerance, signal, timeLimit, maxInnerIterations };
      try {
        return solverWith({ registry }).solve(part, settings);
      } catch (error) {
        // A registry that the user has put together may lack the default parts.
        if (!(registry && error instanceof AlmError)) throw error;
        return solverWith({ registry, phi, inner, multipliers, penalty, schedule }).solve(part, settings);
      }
    },
  };
  try {
    return (result.status === 'infeasible' ? withConflict : withRunaway)(result, flat(), means);
  } catch (error) {
    // The search calls the user's functions at new points. If one throws there, the result itself still stands.
    const warning = `The search for the cause was given up: ${error instanceof Error ? error.message : String(error)}`;
    return { ...result, warnings: [...result.warnings, warning] };
  }
}
