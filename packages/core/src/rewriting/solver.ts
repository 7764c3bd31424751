import { checkedBy } from '../checkpoint.js';
import type { Choice } from '../contracts/plugin.js';
import type { Polish } from '../contracts/polish.js';
import type { Rewrite } from '../contracts/rewrite.js';
import { solveFunctions } from '../differences/solve.js';
import { AlmError } from '../errors.js';
import { checked, resolveParts, type SolverParts } from '../parts.js';
import { solveSparsely, type SparseParts } from '../semidefinite/solve.js';
import { scaledByMatrices } from '../scaling/matrices.js';
import { solverOf, type Solver } from '../solver.js';
import { endIfOffset } from '../termination/offsets.js';
import { endIfEscaped } from '../termination/recession.js';
import { recheckCones } from '../termination/unlike-entries.js';
import { scaledAgain } from '../warm/memory.js';
import { solveRewritten } from './rounds.js';

/** What a solver that rewrites its problems is made of. */
export interface RewritingSolverParts extends SolverParts {
  /** They run in this order, each on what the one before has made. */
  readonly rewrites: readonly Choice<Rewrite>[];
  /** @internal Moves a solution onto its active set. */
  readonly polish?: Polish;
}

/**
 * Like `createSolver`, with rewrites, with results that have `constraintValues` and `boundMultipliers`, with scales that
 * are kept between warm solves of a problem, and with a test for points that are feasible only far out. It is a function
 * of its own so that a solver without them carries none of this.
 */
export function createRewritingSolver({ rewrites: given, ...rest }: RewritingSolverParts): Solver {
  const { polish, ...others } = rest;
  const parts = resolveParts(others);
  if (!Array.isArray(given)) {
    throw new AlmError('invalid-option', 'must be a list of rewrites or of their names', { path: 'rewrites' });
  }
  const rewrites = given.map((choice: Choice<Rewrite>) =>
    checked('rewrites', parts.registry.create('rewrites', choice), 'apply'),
  );
  const ordinary = parts.inner.filter((solver) => !solver.factored);
  const leading = ordinary.length > 0 ? parts.inner.indexOf(ordinary[0]) : parts.inner.length;
  const sparse: SparseParts = {
    first: parts.inner.slice(0, leading),
    last: parts.inner.slice(leading),
    rewrites: rewrites.filter((rewrite) => rewrite.sparse),
  };
  return solverOf(ordinary.length > 0 ? { ...parts, inner: ordinary } : parts, (run, problem) => {
    run.scaledAgain = scaledAgain;
    const steps = solveFunctions(run, problem, function* (attempt, flat) {
      attempt.scaled = scaledByMatrices;
      attempt.recheck = (state, ending) =>
        endIfEscaped(state, ending) ?? endIfOffset(state, ending) ?? recheckCones(state, ending);
      return (yield* solveSparsely(attempt, flat, sparse)) ?? (yield* solveRewritten(attempt, flat, rewrites, polish));
    });
    // Reading the functions and reporting the result keep no limit, but belong to a solve, in which simulations are shared.
    return checkedBy(() => undefined, steps);
  });
}
