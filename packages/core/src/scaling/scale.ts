import type { Evaluator } from '../form/evaluator.js';
import type { Layout } from '../form/layout.js';
import { formulate, type Formulation } from '../transform/formulation.js';
import { arrangeRows } from '../transform/rows.js';
import type { Scales } from '../transform/units.js';
import { findScales, ownScales, unitScales } from './scales.js';
import { searchSteps, stepsFor } from './steps.js';

/** The problem in standard form and in its own units. */
export function unscaled(evaluator: Evaluator, layout: Layout): Formulation {
  const arranged = arrangeRows(evaluator, layout);
  return formulate(arranged, unitScales(arranged.problem));
}

/** The same, but with the functions that are very steep at `x` scaled down. */
export function barelyScaled(evaluator: Evaluator, layout: Layout, x: Float64Array): Formulation {
  const arranged = arrangeRows(evaluator, layout);
  return formulate(arranged, ownScales(arranged.problem, x));
}

/** The problem in standard form and in the units that suit it at `x`, which its finite differences then follow. */
export function scaled(
  evaluator: Evaluator,
  layout: Layout,
  x: Float64Array,
  normalised: boolean,
  previous?: Scales,
): Formulation {
  const arranged = arrangeRows(evaluator, layout);
  const f = evaluator.evaluate(x);
  const tested = evaluator.derivatives.approximate
    ? (evaluator.problem.differences?.searchSteps?.(x, previous) ?? searchSteps(arranged.problem, x, previous))
    : undefined;
  const source = tested ? arrangeRows(evaluator.withSteps(tested, x), layout) : arranged;
  const scales = findScales(source.problem, x, normalised, tested, previous);
  const { withSteps, hessian, hessianProduct } = evaluator.problem;
  if (!tested && !withSteps && (hessian ?? hessianProduct)) return formulate(arranged, scales);
  return formulate(arrangeRows(evaluator.withSteps(stepsFor(scales, x, f, tested), x), layout), scales);
}

/**
 * The same, with an origin only where the bounds are within a factor 2 of it, so that shifting them does not round. A
 * certified bound has to cover the whole box.
 */
export function withExactBox({ stated, scales }: Formulation): Formulation {
  const { box } = stated.set;
  const origin = scales.origin.map((x, j) => (box && box.upper[j] - box.lower[j] < Math.abs(x) / 2 ? x : 0));
  return formulate(arrangeRows(stated.evaluator, stated.layout), { ...scales, origin });
}
