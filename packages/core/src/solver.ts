import type { Problem } from './contracts/problem.js';
import type { Iteration, Result, SolveOptions } from './contracts/result.js';
import { separateFunctions } from './functions/from-functions.js';
import type { FunctionProblem } from './functions/types.js';
import { Budget } from './method/budget.js';
import { solveAsWritten } from './method/run.js';
import { readSettings } from './method/settings.js';
import { RunState } from './method/state.js';
import { resolveParts, type Parts, type SolverParts } from './parts.js';

/** The model method with its parts chosen. It keeps no answer from one solve to the next. */
export interface Solver {
  /** Runs to the end. */
  solve(problem: Problem | FunctionProblem, options?: SolveOptions): Result;
  /** Runs to the end, and lets the event loop turn meanwhile, so that `signal` can be aborted from outside. */
  solveAsync(problem: Problem | FunctionProblem, options?: SolveOptions): Promise<Result>;
  /** Yields each outer iteration, and returns the result. */
  iterate(problem: Problem | FunctionProblem, options?: SolveOptions): Generator<Iteration, Result, void>;
}

/** How long `solveAsync` works between turns of the event loop: less than a frame. */
const SLICE_MILLISECONDS = 12;

/** Puts a solver together from its parts. */
export function createSolver(given: SolverParts): Solver {
  return solverOf(resolveParts(given), (run, problem) =>
    solveAsWritten(run, isFlat(problem) ? problem : separateFunctions(problem)),
  );
}

/** The three ways to call a solve whose steps are given. */
export function solverOf(
  parts: Parts,
  stepsOf: (run: RunState, problem: Problem | FunctionProblem) => ReturnType<typeof solveAsWritten>,
): Solver {
  function begin(
    problem: Problem | FunctionProblem,
    options?: SolveOptions,
    pauses?: boolean,
  ): ReturnType<typeof stepsOf> {
    const settings = readSettings(options);
    return stepsOf(new RunState(parts, settings, new Budget(settings), pauses), problem);
  }
  return {
    solve(problem, options) {
      const steps = begin(problem, options, false);
      for (;;) {
        const next = steps.next();
        if (next.done) return next.value;
      }
    },
    async solveAsync(problem, options) {
      const steps = begin(problem, options);
      for (let since = performance.now(); ;) {
        const next = steps.next();
        if (next.done) return next.value;
        if (performance.now() - since < SLICE_MILLISECONDS) continue;
        await new Promise((resume) => setTimeout(resume));
        since = performance.now();
      }
    },
    *iterate(problem, options) {
      const steps = begin(problem, options);
      try {
        for (;;) {
          const next = steps.next();
          if (next.done) return next.value;
          if (next.value) yield next.value;
        }
      } finally {
        steps.return(undefined as never);
      }
    },
  };
}

export function isFlat(problem: Problem | FunctionProblem): problem is Problem {
  return typeof (problem as Problem | undefined)?.evaluate === 'function';
}
