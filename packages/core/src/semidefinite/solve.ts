import type { Problem } from '../contracts/problem.js';
import type { InnerSolver } from '../contracts/inner.js';
import type { Result } from '../contracts/result.js';
import type { Rewrite } from '../contracts/rewrite.js';
import { rowCount } from '../form/layout.js';
import type { RunState } from '../method/state.js';
import type { Tried } from '../rewriting/rounds.js';
import { solveFactored } from './factored.js';
import { orderOf } from './linear.js';
import { solveOnPatterns } from './on-patterns.js';
import { affordableDenseRows } from './tuning.js';

/** The parts that can do without the dense form of a matrix inequality. */
export interface SparseParts {
  /** The inner solvers with `factored` that stand before all others in the solver's list, and the rest of them. */
  readonly first: readonly InnerSolver[];
  readonly last: readonly InnerSolver[];
  readonly rewrites: readonly Rewrite[];
}

/**
 * Tries in turn the ways to solve a problem without storing its matrices whole, for as long as they stall. It gives
 * nothing if the dense form is to have its turn.
 */
export function* solveSparsely(run: RunState, problem: Problem, { first, last, rewrites }: SparseParts): Tried {
  const order = problem.blocks.reduce((most, block) => Math.max(most, orderOf(block)), 0);
  if (order === 0) return undefined;
  function* factored(solvers: readonly InnerSolver[]): Tried {
    const inner = solvers.filter((solver) => solver.factored?.(order));
    return inner.length > 0 ? yield* solveFactored(run, inner, problem) : undefined;
  }
  const ways = [() => factored(first)];
  const hasOthers = run.parts.inner.some((solver) => !solver.factored);
  const affordable = problem.blocks.reduce((sum, block) => sum + rowCount(block), 0) <= affordableDenseRows;
  if (hasOthers) ways.push(...rewrites.map((rewrite) => () => solveOnPatterns(run, problem, rewrite)));
  if (!affordable) ways.push(() => factored(last));

  let stalled: Result | undefined;
  for (const way of ways) {
    const result = yield* way();
    if (!result) continue;
    if (result.status !== 'stalled' || run.budget.exhausted()) return result;
    stalled = result;
    run.best = undefined;
    run.restarts++;
  }
  return hasOthers && affordable ? undefined : stalled;
}
