import type { SimpleSet } from '../contracts/cone.js';
import type { Domain } from '../derivatives/differences.js';
import { observe, searchStep, type Trial } from '../scaling/steps.js';
import type { Scales } from '../transform/units.js';
import { mapped, vectors } from '../vectors.js';
import type { DifferenceJacobian } from './jacobian.js';

/**
 * Searches for the steps of all variables side by side, so that a round of trials costs two calls for each colour. The
 * last trials yield half of the Jacobian at `x` as well. The first function's rows, `squared` or not, add up to the objective.
 */
export function searchStepsTogether(
  jacobian: DifferenceJacobian,
  domain: Domain,
  set: SimpleSet,
  x: Float64Array,
  squared: boolean,
  previous?: Pick<Scales, 'origin' | 'variables'>,
): Float64Array {
  const { plan, sampler } = jacobian;
  const [near, far] = vectors(2, plan.columns.length);
  const [steps, tried] = vectors(2, x.length);
  const searches = Array.from(x, (_, j): ReturnType<typeof searchStep> | undefined => searchStep(set, x, j, previous));
  for (;;) {
    const trials = searches.map((search, j) => {
      const next = search?.next();
      if (!next?.done) return next?.value;
      steps[j] = next.value;
      return (searches[j] = undefined);
    });
    if (!trials.some(Boolean)) break;
    const [first, second] = [1, 2].map((times) =>
      mapped(x, (value, j) => value + times * (trials[j]?.offset ?? 0) - value),
    );
    // A step that rounds to nothing changes nothing.
    plan.columns.forEach((j, k) => trials[j] && (near[k] = far[k] = 0));
    plan.sweep(sampler, x, first, near);
    plan.sweep(sampler, x, second, far);
    first.forEach((offset, j) => (tried[j] = trials[j] ? offset : tried[j]));
    observeRows(jacobian, sampler.at(x), near, far, squared, trials);
  }
  jacobian.adopt(x, { ...domain, start: x, steps }, tried, near);
  return steps;
}

/** The objective is judged as a whole, since a residual near 0 says nothing of the size of its rounding errors. */
function observeRows(
  { plan: { rowStart, columns }, sampler }: DifferenceJacobian,
  centre: Float64Array,
  near: Float64Array,
  far: Float64Array,
  squared: boolean,
  trials: readonly (Trial | undefined)[],
): void {
  const [size, nearSum, farSum] = vectors(3, trials.length);
  centre.forEach((value, i) => {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      const trial = trials[j];
      if (trial && sampler.owner[i] > 0) observe(trial, value, near[k], far[k]);
      else if (trial) {
        size[j] += squared ? value * value : Math.abs(value);
        nearSum[j] += squared ? near[k] * (2 * value + near[k]) : near[k];
        farSum[j] += squared ? far[k] * (2 * value + far[k]) : far[k];
      }
    }
  });
  trials.forEach((trial, j) => trial && observe(trial, size[j], nearSum[j], farSum[j]));
}
