import type { Problem } from './contracts/problem.js';
import type { Iteration, Result, SolveOptions } from './contracts/result.js';
import { fromFunctions } from './functions/from-functions.js';
import type { FunctionProblem } from './functions/types.js';
import { solveSteps } from './method/run.js';
import { resolveParts, type SolverParts } from './parts.js';

/** The model method with its parts chosen. It keeps nothing from one solve to the next. */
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
  const parts = resolveParts(given);
  const begin = (problem: Problem | FunctionProblem, options?: SolveOptions): ReturnType<typeof solveSteps> =>
    solveSteps(() => (isFlat(problem) ? problem : fromFunctions(problem)), parts, options);
  return {
    solve(problem, options) {
      const steps = begin(problem, options);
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

function isFlat(problem: Problem | FunctionProblem): problem is Problem {
  return typeof (problem as Problem | undefined)?.evaluate === 'function';
}
