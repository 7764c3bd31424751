import { option, readOptions, type InnerSolver, type Lagrangian } from '@alm/core';
import { denseOrder, interiorCost, ownCost, pricesOf } from './cost.js';
import { isConvex, readProgram, readQuadratic } from './program.js';
import { Session } from './session.js';
import { settings } from './settings.js';

/** Options of {@link semismooth}. */
export interface SemismoothOptions {
  /**
   * With `'cheaper'` it takes only problems on which it should beat an interior method, and gives up if it does not.
   * Default `'all'`.
   */
  accept?: 'all' | 'cheaper';
}

/** Semismooth Newton steps by conjugate gradients, for semidefinite programs with many constraints on a modest matrix. */
export function semismooth(options?: SemismoothOptions): InnerSolver {
  const { accept } = readOptions<Required<SemismoothOptions>>('semismooth', options, {
    accept: option.choice('all', 'cheaper'),
  });
  return {
    name: 'semismooth',
    specialised: true,
    refuses(lagrangian) {
      const reason = wrongShape(lagrangian);
      if (reason) return reason;
      if (accept === 'cheaper' && !isCheaper(lagrangian)) return 'would cost more than an interior method';
      const { problem } = lagrangian;
      return problem.convex || isConvex(readQuadratic(problem), problem.size) ? undefined : 'needs a convex objective';
    },
    open(lagrangian, { start }) {
      const budget =
        accept === 'all' ? Infinity : settings.cost.budget * interiorCost(lagrangian, denseOrder(lagrangian));
      return new Session(readProgram(lagrangian), lagrangian.terms, start, pricesOf(lagrangian), budget);
    },
  };
}

function wrongShape({ problem, terms }: Lagrangian): string | undefined {
  if (!terms.some(({ cone }) => cone.order)) return 'needs a semidefinite constraint';
  if (!problem.set.box) return 'needs Q to be a box';
  for (const { phi, cone, family } of terms) {
    if (phi.slack !== 'quadratic') return `needs a Φ with a quadratic slack, such as hpr, and ${family} has none`;
    if (cone.weights) return 'takes no quadrature weights';
    if (!cone.interval && cone.symmetric?.standard !== 'semidefinite')
      return `needs scalar and semidefinite constraints, and ${cone.name} is neither`;
  }
  const { objective, rows } = problem.degree();
  if (rows > 1) return 'needs constraints that are known to be linear';
  if (objective > 2 || (objective === 2 && !problem.hessian())) return 'needs a linear or quadratic objective';
  return undefined;
}

function isCheaper(lagrangian: Lagrangian): boolean {
  const { margin, leastOrder } = settings.cost;
  if (lagrangian.problem.size < leastOrder) return false;
  const order = denseOrder(lagrangian);
  return order >= leastOrder && interiorCost(lagrangian, order) >= margin * ownCost(pricesOf(lagrangian));
}
