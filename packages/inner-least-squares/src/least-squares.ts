import { option, readOptions, type InnerSolver, type SumOfSquares } from '@alm/core';
import { isFit } from './fits.js';
import { Session } from './session.js';

/** Options of {@link leastSquares}. */
export interface LeastSquaresOptions {
  /** With `fits` it refuses the sums of squares that Newton's method solves better. Default `all`. */
  accept?: 'all' | 'fits';
  /** The most steps in one subproblem. Default 1000. */
  maxSteps?: number;
}

/** The Levenberg–Marquardt method, for an objective that is a sum of squares. */
export function leastSquares(options?: LeastSquaresOptions): InnerSolver {
  const { accept, maxSteps } = readOptions<Required<LeastSquaresOptions>>('least-squares', options, {
    accept: option.choice('all', 'fits'),
    maxSteps: option.integer(1000, 1),
  });
  return {
    name: 'least-squares',
    specialised: true,
    withoutSlacks: () => undefined,
    refuses({ problem, terms }) {
      if (!problem.set.box) return 'needs Q to be a box';
      for (const { phi, cone, family } of terms) {
        if (!cone.interval) return `takes only equalities and inequalities, not the cone ${cone.name}`;
        if (phi.slack !== 'quadratic') return `needs a quadratic Φ such as hpr, not ${family}`;
      }
      if (accept === 'fits') return isFit(problem) ? undefined : 'is set to accept only least-squares fits';
      return problem.squares?.() ? undefined : 'needs an objective that is a sum of squares';
    },
    open: (lagrangian, context) =>
      new Session(lagrangian, lagrangian.problem.squares?.() as SumOfSquares, context, maxSteps),
  };
}
