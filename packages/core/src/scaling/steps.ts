import type { SimpleSet } from '../contracts/cone.js';
import { SECOND_ORDER_STEP } from '../derivatives/differences.js';
import { roomAlong } from '../form/box.js';
import type { ArrangedForm } from '../transform/rows.js';
import type { Scales } from '../transform/units.js';
import { vectors } from '../vectors.js';
import * as SEARCH from './step-tuning.js';
import * as SCALING from './tuning.js';

/**
 * Steps for finite differences at `x`, before any size is known: for each variable, one over which the functions change
 * by more than their rounding errors, and are nearly straight.
 */
export function searchSteps(form: ArrangedForm, x: Float64Array, previous?: Scales): Float64Array {
  const { rows, set } = form;
  const [centre, near, far] = vectors(3, rows + 1);
  const point = x.slice();
  centre[rows] = form.evaluate(x, centre);

  return x.map((value, j) => {
    for (const search = searchStep(set, x, j, previous); ;) {
      const { done, value: trial } = search.next();
      if (done) return trial;
      point[j] = value + trial.offset;
      near[rows] = form.evaluate(point, near);
      point[j] = value + 2 * trial.offset;
      far[rows] = form.evaluate(point, far);
      point[j] = value;
      for (let i = 0; i <= rows; i++)
        observe(trial, centre[i] + (form.layout.shift[i] ?? 0), near[i] - centre[i], far[i] - centre[i]);
    }
  });
}

/** A step in one variable, and what the functions have shown over it. */
export interface Trial {
  readonly offset: number;
  visible?: boolean;
  sloped?: boolean;
  bend: number;
}

/** Takes in a function that has this `value`, and changes by `near` over one step and by `far` over two. */
export function observe(trial: Trial, value: number, near: number, far: number): void {
  const floor = SEARCH.signal * Math.abs(value);
  const change = Math.abs(near);
  const second = Math.abs(far - 2 * near);
  trial.visible ||= !(change <= floor);
  if (second <= Math.max(floor, SEARCH.bend * change)) return;
  trial.bend += second;
  trial.sloped ||= change > second;
}

/** The search for the step in xⱼ. It yields each trial for the caller to observe. */
export function* searchStep(
  set: SimpleSet,
  x: Float64Array,
  j: number,
  previous?: Pick<Scales, 'origin' | 'variables'>,
): Generator<Trial, number, void> {
  const value = x[j];
  const way = roomAlong(set, x, j, 1) >= roomAlong(set, x, j, -1) ? 1 : -1;
  const longest = roomAlong(set, x, j, way) / 3;
  const shortest = SEARCH.factor * Number.EPSILON * Math.abs(value);
  const size = Math.max(Math.abs(value - (previous?.origin[j] ?? 0)), previous?.variables[j] ?? 0);
  const first = SECOND_ORDER_STEP * (size || Math.min(1, longest));
  let step = Math.min(first, longest);
  let lastBend = NaN;
  for (let count = 0, trend = 0; count < SEARCH.trials && step > 0; count++) {
    const trial: Trial = { offset: way * step, bend: 0 };
    yield trial;
    const { visible, sloped, bend } = trial;
    // At a stationary point every step looks too long, but the second differences shrink with its square.
    const ratio = (bend * SEARCH.factor ** 2) / lastBend;
    if (ratio > 0.5 && ratio < 2) return sloped ? step : step * SEARCH.factor;
    lastBend = bend;
    const wanted = bend !== 0 ? -1 : visible ? 0 : 1;
    if (wanted === 0 || wanted === -trend) return trend > 0 && wanted < 0 ? step / SEARCH.factor : step;
    trend = wanted;
    const next = Math.min(Math.max(step * SEARCH.factor ** trend, shortest), longest);
    if (next === step) return step;
    step = next;
  }
  return first || SECOND_ORDER_STEP;
}

/**
 * The steps that balance truncation against rounding for these sizes: ∛(noise) of each, kept near those `tested`. The
 * noise grows with x beside its size, and with the value `f` beside how much that varies.
 */
export function stepsFor(scales: Scales, x: Float64Array, f: number, tested?: Float64Array): Float64Array {
  const constant = Math.max(1, (Math.abs(f) * scales.objective) / SCALING.objectiveSlope);
  return scales.variables.map((size, j) => {
    const balanced = size * SECOND_ORDER_STEP * Math.cbrt(Math.max(constant, Math.abs(x[j]) / size));
    const step = tested?.[j] || balanced;
    const longest = step * SEARCH.trusted * Math.cbrt(constant);
    return Math.min(Math.max(Math.min(balanced, size / SEARCH.trusted), step / SEARCH.trusted), longest);
  });
}
