import { option, readOptions, type InnerSolver, type Lagrangian } from '@alm/core';
import { findMatrixVariables, largestClique } from './plan.js';
import { hasConvexObjective } from './polyhedral/convexity.js';
import { readProgram as readPolyhedral, type Program as PolyhedralProgram } from './polyhedral/program.js';
import { PolyhedralSession } from './polyhedral/session.js';
import type { StatedProgram } from './program.js';
import { isConvex } from './quadratic.js';
import { readProgram } from './read-program.js';
import { Session } from './session.js';
import { settings } from './settings.js';

/** Options of {@link conic}. */
export interface ConicOptions {
  /** The most steps in one subproblem. Default 100. */
  maxSteps?: number;
}

/** A primal-dual interior method for linear and convex quadratic problems on second-order and semidefinite cones. */
export function conic(options?: ConicOptions): InnerSolver {
  const { maxSteps } = readOptions<Required<ConicOptions>>('conic', options, {
    maxSteps: option.integer(settings.limits.steps, 1),
  });
  // `refuses` has to read the data, and `open` takes them over.
  const accepted = new WeakMap<Lagrangian, StatedProgram>();
  const polyhedral = new WeakMap<Lagrangian, PolyhedralProgram>();
  return {
    name: 'conic',
    // On curved cones a second attempt, in new scales, often succeeds.
    specialisedFor: (terms, failures) => failures > 0 || isPolyhedral(terms),
    triesActiveSet: isPolyhedral,
    withoutSlacks: () => undefined,
    refuses(lagrangian) {
      const reason = wrongShape(lagrangian);
      if (reason) return reason;
      if (isPolyhedral(lagrangian.terms)) {
        const program = readPolyhedral(lagrangian);
        if (!lagrangian.problem.convex && !hasConvexObjective(program)) return 'needs a convex objective';
        polyhedral.set(lagrangian, program);
        return undefined;
      }
      const program = readProgram(lagrangian);
      const order = largestClique(program, findMatrixVariables(program));
      if (order > (isCurvedThroughout(program) ? settings.limits.curvedSchurOrder : settings.limits.schurOrder)) {
        return `would have to factorise a dense matrix of order ${order}`;
      }
      if (!lagrangian.problem.convex && !isConvex(program.quadratic, program.n)) return 'needs a convex objective';
      accepted.set(lagrangian, program);
      return undefined;
    },
    open(lagrangian, context) {
      if (!isPolyhedral(lagrangian.terms))
        return new Session(accepted.get(lagrangian) ?? readProgram(lagrangian), context, maxSteps);
      const program = polyhedral.get(lagrangian) ?? readPolyhedral(lagrangian);
      // The session rescales the program, so no other may have it.
      polyhedral.delete(lagrangian);
      return new PolyhedralSession(lagrangian, program, context, maxSteps);
    },
  };
}

const isPolyhedral = (terms: Lagrangian['terms']): boolean => terms.every(({ cone }) => cone.interval);

function isCurvedThroughout({ quadratic, n, box }: StatedProgram): boolean {
  const curved = new Set(quadratic.rows.filter((row, k) => row === quadratic.columns[k]));
  return curved.size + box.lower.filter((low, j) => low === box.upper[j]).length === n;
}

function wrongShape({ problem, terms }: Lagrangian): string | undefined {
  if (!problem.set.box) return 'needs Q to be a box';
  for (const { phi, cone, family } of terms) {
    if (phi.slack !== 'quadratic') return `needs a Φ with a quadratic slack, such as hpr, and ${family} has none`;
    if (!cone.interval && !cone.symmetric && !cone.barrier)
      return `needs symmetric cones or cones with a barrier, and ${cone.name} is neither`;
  }
  const { objective, rows } = problem.degree();
  if (rows > 1) return 'needs constraints that are known to be linear';
  if (objective > 2 || (objective === 2 && !problem.hessian())) return 'needs a linear or quadratic objective';
  return undefined;
}
