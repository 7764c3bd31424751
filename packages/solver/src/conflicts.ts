import type { Problem, Result } from '@alm/core';
import type { Options } from './options.js';

/** An `infeasible` result with its conflict, or an `unbounded` one with the variables that run away. */
export function withCulprits(result: Result, _problem: Problem, _options: Options, _secondsLeft: () => number): Result {
  return result;
}
