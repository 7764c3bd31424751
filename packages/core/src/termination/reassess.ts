import type { Formulation } from '../transform/formulation.js';
import { assess } from './assessment.js';
import type { Candidate } from './candidate.js';
import { Iterate } from './iterate.js';
import { LocalSizes, StatedUnits } from './sizes.js';

/** Applies the first-order test to a point and its multipliers, both in the problem's own units. */
export function assessAt(formulation: Formulation, tolerance: number, x: Float64Array, mu?: Float64Array): Candidate {
  const point = new Iterate(formulation);
  if (mu) point.mu.set(formulation.forward.multipliers(mu));
  point.update(formulation.forward.point(x));
  const assessment = assess(point, new LocalSizes(point, tolerance), new StatedUnits(point), tolerance, true);
  return { formulation, x: point.x, mu: point.mu, assessment };
}

/** The same point, judged with other scales. */
export function reassess(formulation: Formulation, tolerance: number, { x, mu, ...other }: Candidate): Candidate {
  const { backward } = other.formulation;
  return assessAt(formulation, tolerance, backward.point(x), backward.multipliers(mu));
}
