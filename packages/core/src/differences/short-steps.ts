import { SECOND_ORDER_STEP, type Domain } from '../derivatives/differences.js';
import { bend, factor } from '../scaling/step-tuning.js';
import { mapped, vectors } from '../vectors.js';
import type { Plan } from './plan.js';
import type { Sampler } from './sampler.js';
import { stencilAt, termSize } from './stencil.js';
import * as DIFFERENCES from './tuning.js';

/**
 * A variable whose size was taken to be tiny gets a step over which the functions change by little but rounding errors, so
 * that any slope would pass for noise. This lengthens each such step in `domain`, if a longer one shows a plain slope, and
 * tells whether it did. `slopes` and `curvatures` are the Jacobian's at `x`.
 */
export function lengthenShortSteps(
  sampler: Sampler,
  plan: Plan,
  domain: Domain,
  x: Float64Array,
  slopes: Float64Array,
  curvatures: Float64Array,
): boolean {
  const { steps } = domain;
  // No step grows beyond that of a variable of size 1.
  const mayGrow = (step: number): boolean => step * factor <= 2 * SECOND_ORDER_STEP;
  if (!steps?.some(mayGrow)) return false;
  const floors = mapped(sampler.at(x), (value, i) => DIFFERENCES.check.visible * termSize(plan, i, value, x, slopes));
  function eachEntry(visit: (k: number, j: number, floor: number) => void): void {
    floors.forEach((floor, i) => {
      for (let k = plan.rowStart[i]; k < plan.rowStart[i + 1]; k++) visit(k, plan.columns[k], floor);
    });
  }

  const trials = mapped(steps, (step) => (mayGrow(step) ? step * factor : 0));
  eachEntry((k, j, floor) => {
    if (Math.abs(slopes[k]) * steps[j] + Math.abs(curvatures[k]) * steps[j] ** 2 > floor) trials[j] = 0;
  });
  const [near, far] = vectors(2, slopes.length);
  let any = false;
  while (trials.some(Boolean)) {
    const stencil = stencilAt({ ...domain, steps: trials }, x, 'roomier');
    const [first, second] = [stencil.near, stencil.far].map((offsets) => mapped(offsets, (h, j) => trials[j] && h));
    plan.sweep(sampler, x, first, near.fill(0));
    plan.sweep(sampler, x, second, far.fill(0));
    const [visible, bent] = vectors(2, x.length);
    eachEntry((k, j, floor) => {
      if (!(Math.abs(near[k]) <= floor)) visible[j] = 1;
      if (!(Math.abs(far[k] - 2 * near[k]) <= Math.max(floor, bend * Math.abs(near[k])))) bent[j] = 1;
    });
    trials.forEach((trial, j) => {
      if (visible[j] && !bent[j]) [steps[j], any] = [trial, true];
      trials[j] = !visible[j] && !bent[j] && mayGrow(trial) ? trial * factor : 0;
    });
  }
  return any;
}
