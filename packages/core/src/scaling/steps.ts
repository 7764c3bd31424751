import { SECOND_ORDER_STEP } from '../derivatives/differences.js';
import { roomAlong } from '../form/box.js';
import type { ArrangedForm } from '../transform/rows.js';
import type { Scales } from '../transform/units.js';
import { vectors } from '../vectors.js';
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
    const way = roomAlong(set, x, j, 1) >= roomAlong(set, x, j, -1) ? 1 : -1;
    const longest = roomAlong(set, x, j, way) / 3;
    const shortest = SCALING.stepSearch.factor * Number.EPSILON * Math.abs(value);
    const size = Math.max(Math.abs(value - (previous?.origin[j] ?? 0)), previous?.variables[j] ?? 0);
    const first = SECOND_ORDER_STEP * (size || Math.min(1, longest));
    let step = Math.min(first, longest);
    let lastBend = NaN;
    for (let trial = 0, trend = 0; trial < SCALING.stepSearch.trials && step > 0; trial++) {
      point[j] = value + way * step;
      near[rows] = form.evaluate(point, near);
      point[j] = value + 2 * way * step;
      far[rows] = form.evaluate(point, far);
      point[j] = value;
      let visible = false;
      let bend = 0;
      let sloped = false;
      for (let i = 0; i <= rows; i++) {
        const floor = SCALING.stepSearch.signal * Math.abs(centre[i] + (form.layout.shift[i] ?? 0));
        const change = Math.abs(near[i] - centre[i]);
        const second = Math.abs(far[i] - 2 * near[i] + centre[i]);
        visible ||= !(change <= floor);
        if (second <= Math.max(floor, SCALING.stepSearch.bend * change)) continue;
        bend += second;
        sloped ||= change > second;
      }
      // At a stationary point every step looks too long, but the second differences shrink with its square.
      const ratio = (bend * SCALING.stepSearch.factor ** 2) / lastBend;
      if (ratio > 0.5 && ratio < 2) return sloped ? step : step * SCALING.stepSearch.factor;
      lastBend = bend;
      const wanted = bend !== 0 ? -1 : visible ? 0 : 1;
      if (wanted === 0 || wanted === -trend) return trend > 0 && wanted < 0 ? step / SCALING.stepSearch.factor : step;
      trend = wanted;
      const next = Math.min(Math.max(step * SCALING.stepSearch.factor ** trend, shortest), longest);
      if (next === step) return step;
      step = next;
    }
    return first || SECOND_ORDER_STEP;
  });
}

/**
 * The steps that balance truncation against rounding for these sizes: ∛(noise) of each, kept near those `tested`. The
 * noise grows with x beside its size, and with the value `f` beside how much that varies.
 */
export function stepsFor(scales: Scales, x: Float64Array, f: number, tested?: Float64Array): Float64Array {
  const constant = Math.max(1, (Math.abs(f) * scales.objective) / SCALING.objectiveSlope);
  return scales.variables.map((size, j) => {
    const balanced = size * SECOND_ORDER_STEP * Math.cbrt(Math.max(constant, Math.abs(x[j]) / size));
    const step = tested?.[j] ?? balanced;
    const longest = step * SCALING.stepSearch.trusted * Math.cbrt(constant);
    return Math.min(
      Math.max(Math.min(balanced, size / SCALING.stepSearch.trusted), step / SCALING.stepSearch.trusted),
      longest,
    );
  });
}
