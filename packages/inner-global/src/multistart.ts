import { option, readOptions, seededRandom, type InnerOutcome, type InnerSolver } from '@alm/core';
import { localOption, refuseLocal, solveLocally, writeMultipliers, type LocalSolvers } from './local.js';
import { settings } from './settings.js';

/** The options of {@link multistart}. */
export interface MultistartOptions {
  /** The solver run from each start. The default takes gradient steps; `@alm/solver` hands it better ones. */
  readonly local?: LocalSolvers;
  /** How many random starts each subproblem gets, beside the current point. Default 20. */
  readonly starts?: number;
  /** The same seed gives the same run. Default 1. */
  readonly seed?: number;
  /** Where a variable lacks a bound, starts reach this far from the first point, relative to its size. Default 10. */
  readonly radius?: number;
}

/** The best of local solves from seeded random points. It takes any problem and any Q, and proves nothing. */
export function multistart(options?: MultistartOptions): InnerSolver {
  const { local, starts, seed, radius } = readOptions('multistart', options, {
    local: localOption,
    starts: option.integer(settings.multistart.starts),
    seed: option.integer(1),
    radius: option.number(settings.multistart.radius, 0, Number.MAX_VALUE),
  });
  return {
    name: 'multistart',
    matrixFree: [local].flat().every((solver) => solver.matrixFree),
    refuses: (lagrangian) => refuseLocal(local, lagrangian),
    open(lagrangian, context) {
      const { set, rows } = lagrangian.problem;
      const multipliers = new Float64Array(rows);
      const random = seededRandom(seed);

      function draw(): Float64Array {
        const point = context.start.map((centre, j) => {
          const reach = radius * Math.max(1, Math.abs(centre));
          const [lower, upper] = [set.box?.lower[j] ?? -Infinity, set.box?.upper[j] ?? Infinity];
          const share = random();
          return (
            (1 - share) * (lower > -Infinity ? lower : centre - reach) +
            share * (upper < Infinity ? upper : centre + reach)
          );
        });
        set.project(point, point);
        return point;
      }

      return {
        multipliers,
        *minimize(subproblem) {
          const { x, lambda, c } = subproblem;
          const epsilon = Math.min(subproblem.epsilon, settings.multistart.maxTolerance);
          let least = Infinity;
          let outcome: InnerOutcome = 'stalled';
          writeMultipliers(lagrangian, { x }, subproblem, multipliers);
          for (let k = 0; k <= starts && outcome !== 'unbounded'; k++) {
            const point = yield* solveLocally(local, lagrangian, context, { x: k ? draw() : x, lambda, c, epsilon });
            const value = lagrangian.value(point.x, lambda, c);
            if (point.unbounded || value + settings.multistart.minImprovement * Math.abs(value) < least) {
              [least, outcome] = [value, point.outcome];
              x.set(point.x);
              writeMultipliers(lagrangian, point, subproblem, multipliers);
            }
            yield;
          }
          return outcome;
        },
      };
    },
  };
}
