import type { SimpleSet } from '../contracts/cone.js';
import type { Domain } from '../derivatives/differences.js';
import { roomAlong } from '../form/box.js';
import { observe, searchStep, type Trial } from '../scaling/steps.js';
import type { Scales } from '../transform/units.js';
import { mapped, vectors } from '../vectors.js';
import type { DifferenceJacobian } from './jacobian.js';

/**
 * Searches for the steps of all variables side by side, so that a round of trials costs two calls for each colour. The
 * last trials yield the Jacobian at `x` as well. The first function's rows, `squared` or not, add up to the objective.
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
  const [steps, first, second] = vectors(3, x.length);
  const searches = Array.from(x, (_, j): ReturnType<typeof searchStep> | undefined => searchStep(set, x, j, previous));

  function sweep(offsetOf: (j: number) => number): void {
    for (const [multiple, taken, changes] of [[1, first, near], [2, second, far]] as const) {
      const offsets = mapped(x, (value, j) => value + multiple * offsetOf(j) - value);
      plan.sweep(sampler, x, offsets, changes);
      offsets.forEach((offset, j) => (taken[j] = offset || taken[j]));
    }
  }

  const tried = new Float64Array(x.length);
  for (;;) {
    const trials = searches.map((search, j) => {
      const next = search?.next();
      if (!next?.done) return next?.value;
      steps[j] = next.value;
      return (searches[j] = undefined);
    });
    if (!trials.some(Boolean)) break;
    trials.forEach((trial, j) => (tried[j] = trial?.offset ?? tried[j]));
    sweep((j) => trials[j]?.offset ?? 0);
    observeRows(jacobian, sampler.at(x), near, far, squared, trials);
  }
  // A search may settle on another step than its last.
  sweep((j) => (steps[j] === Math.abs(tried[j]) ? 0 : Math.sign(tried[j]) * Math.min(steps[j], room(set, x, j, tried[j]))));
  jacobian.adopt(x, { ...domain, start: x, steps }, { near: first, far: second }, near, far);
  return steps;
}

const room = (set: SimpleSet, x: Float64Array, j: number, way: number): number => roomAlong(set, x, j, way) / 3;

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
