import { option, readOptions } from '@alm/core';
import type { InnerContext, InnerSession, InnerSolver, Lagrangian } from '@alm/core';
import { provedFeasible, provedInfeasible } from './incumbent.js';
import { localOption, refuseLocal, solveLocally, writeMultipliers, type LocalSolvers } from './local.js';
import type { Search } from './search.js';
import { refuseSearch, searchLagrangian } from './searches.js';
import { settings } from './settings.js';

/** The options of {@link branchAndBound}. */
export interface BranchAndBoundOptions {
  /** What finds and polishes the best point. The default takes gradient steps; `@alm/solver` hands it better ones. */
  readonly local?: LocalSolvers;
  /** The most boxes cut in one subproblem. Default 200,000. */
  readonly maxBoxes?: number;
}

/**
 * The inner solver `global`: interval branch and bound, for formulas in a few bounded variables. It gives the ε-optimal
 * point that Step 1 asks for, and a rigorous lower bound, from which a result gets its `bound`, `gap` and `certified`.
 */
export function branchAndBound(options?: BranchAndBoundOptions): InnerSolver {
  const given = readOptions('global', options, {
    local: localOption,
    maxBoxes: option.integer(settings.limits.boxes, 1),
  });
  return {
    name: 'global',
    global: true,
    refuses(lagrangian) {
      const { set } = lagrangian.problem;
      const reason = refuseSearch(lagrangian);
      if (reason) return reason;
      const free = set.box?.lower.findIndex((end, j) => !Number.isFinite(end + (set.box?.upper[j] ?? 0))) ?? -1;
      // `@alm/solver` knows the names, and puts one in place of the number.
      if (free >= 0) return `needs bounds on every variable, and variable number ${free + 1} lacks one`;
      return refuseLocal(given.local, lagrangian);
    },
    open: (lagrangian, context) => open(lagrangian, context, given),
  };
}

function open(
  lagrangian: Lagrangian,
  context: InnerContext,
  { local, maxBoxes }: Required<BranchAndBoundOptions>,
): InnerSession {
  // `certified` is promised in the problem's own unit of f, and also beside the size of f, which scaling has made about 1.
  const unit = Math.min(1, Math.abs(lagrangian.problem.objectiveScale));
  const { accuracy, maxMagnitude, rounding } = settings.search;
  const finest = accuracy * context.tolerance;
  const accuracyAt = (magnitude: number): number =>
    Math.max(finest * Math.max(unit, Math.min(magnitude, maxMagnitude)), Math.min(finest, rounding) * magnitude);
  const multipliers = new Float64Array(lagrangian.problem.rows);
  const y = multipliers.slice();
  const point = context.start.slice();
  const weakDuality = lagrangian.terms.every(({ phi }) => phi.axioms.includes('A1'));
  let search: Search | undefined;
  // f* lies between these.
  let [lower, upper] = [-Infinity, Infinity];
  return {
    firstTolerance: finest * unit,
    multipliers,
    get lowerBound() {
      return search?.lower;
    },
    get upperBound() {
      return upper;
    },
    doubts() {
      const f = lagrangian.problem.evaluate(point, y);
      const margin = settings.search.objectiveError * context.tolerance * Math.max(unit, Math.abs(f));
      if (f < lower - margin) return true;
      // On the edge of a cone, or where a constraint's gradient vanishes, x is accurate only to the tolerance's root.
      return f < upper - margin && provedInfeasible(lagrangian, point, Math.sqrt(context.tolerance));
    },
    *minimize(subproblem) {
      const { x, lambda, c, epsilon } = subproblem;
      const polish = { ...subproblem, epsilon: settings.local.accuracy * context.tolerance * unit };
      const made = searchLagrangian(lagrangian, lambda, c, (from) =>
        solveLocally(local, lagrangian, context, { ...polish, x: from }),
      );
      if (typeof made === 'string') return 'stalled';
      search = made;
      const steps = made.run(x.slice(), (value) => Math.max(epsilon, accuracyAt(Math.abs(value))), maxBoxes);
      try {
        for (;;) {
          const { done, value } = steps.next();
          if (made.best) x.set(made.best.x);
          writeMultipliers(lagrangian, made.best ?? { x }, subproblem, multipliers);
          // Bounds that met at once took a step too.
          yield;
          if (done) return made.upper === -Infinity ? 'unbounded' : value;
        }
      } finally {
        steps.return('limit');
        point.set(x);
        if (weakDuality) lower = Math.max(lower, made.lower);
        upper = Math.min(upper, provedFeasible(lagrangian, x)?.objective.upper ?? Infinity);
      }
    },
  };
}
