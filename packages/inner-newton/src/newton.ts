import { option, readOptions, type InnerSolver } from '@alm/core';
import { cachedSolver, solverFactory } from './solver-cache.js';
import type { NewtonOptions } from './options.js';
import { Session } from './session.js';
import { settings } from './settings.js';

/** A sparse primal-dual Newton method, with a barrier for bounds and slacks. */
export function newton(options?: NewtonOptions): InnerSolver {
  const chosen = readOptions<Required<NewtonOptions>>('newton', options, {
    hessian: option.choice('exact', 'quasi-newton'),
    slacks: option.flag(true),
    maxSteps: option.integer(settings.subproblem.maxSteps, 1),
  });
  const cached = cachedSolver(settings.linearSystem.keptTriplets);
  return {
    name: 'newton',
    withoutSlacks: () => newton({ ...chosen, slacks: false }),
    refuses({ problem, terms }) {
      if (!problem.set.box) return 'needs Q to be a box';
      for (const { phi, cone, family } of terms) {
        if (phi.kinked) return `needs a smooth Φ, and ${family} has kinks`;
        if (!phi.curvature && !(chosen.slacks && phi.slack === 'quadratic' && cone.interval)) {
          return `needs the curvature of Φ, which ${family} does not give on the cone ${cone.name}`;
        }
      }
      return undefined;
    },
    open: (lagrangian, context) => new Session(lagrangian, context, chosen, solverFactory(context, cached)),
  };
}
