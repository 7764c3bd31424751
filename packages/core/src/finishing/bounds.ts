import type { Box } from '../contracts/cone.js';
import type { Iterate } from '../termination/iterate.js';
import { mapped } from '../vectors.js';

/**
 * z with ∇f + Jᵀμ + z = 0 where a bound holds, in the problem's own units. Like μ, it is a density if there are weights.
 * An interior method leaves both a little room and a little force at each bound, and the smaller is meant to vanish.
 * They are compared over the variable's size, as in the test of a solution.
 */
export function boundMultipliersOf({ x, slope, form, formulation: { scales } }: Iterate): Float64Array {
  const { lower, upper } = form.set.box as Box;
  return mapped(slope, (force, j) => {
    const room = force > 0 ? x[j] - lower[j] : upper[j] - x[j];
    const size = Math.max(1, Math.abs(x[j]));
    const holds = room / size <= Math.abs(force) * size;
    return force !== 0 && holds ? -force / scales.objective / scales.variables[j] : 0;
  });
}
