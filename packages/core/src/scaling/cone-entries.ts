// The general search gives a cone one factor for all its rows, from its largest entry. Some cones multiply their entries
// with each other, as in 2·t·u ≥ w², so that a small entry matters as much as a large one. Its multiplier is then huge,
// and both the penalty and the test of feasibility lose sight of it. Here each entry gets its due.
import type { Cone } from '../contracts/cone.js';
import type { Term } from '../contracts/lagrangian.js';
import { formulate, type Formulation } from '../transform/formulation.js';
import { arrangeRows, type ArrangedForm } from '../transform/rows.js';
import { largest, mapped, zeros } from '../vectors.js';
import { factorFor } from './scales.js';
import { SlopeTable } from './slopes.js';
import { rowSlope, unlikeEntries } from './tuning.js';

/** Whether the entries of a cone of vectors may be in different units. */
export const mixesUnits = ({ exponents, barrier }: Cone): boolean => (exponents ?? barrier) !== undefined;

export const hasLinearRows = (form: ArrangedForm): boolean => form.evaluator.explicit && form.degree().rows <= 1;

/** Where a packed matrix has the ith entry of its diagonal. */
export const diagonalAt = (order: number, i: number): number => i * order - (i * (i - 1)) / 2;

/** Whether one of a cone's `factors` is far below what its entry wants. */
export function hasFaintEntry({ start, end }: Term, factors: Float64Array, wanted: Float64Array): boolean {
  return wanted.subarray(start, end).some((factor, i) => factor > unlikeEntries * factors[start + i]);
}

/** The same problem, with new factors for the cones that have an entry far too small at `x`. Itself if there is none. */
export function sizedByEntries(formulation: Formulation, x: Float64Array): Formulation {
  const { stated, scales } = formulation;
  const cones = stated.layout.terms.filter(({ cone }) => cone.order ?? mixesUnits(cone));
  if (cones.length === 0 || !scales.normalised || !hasLinearRows(stated)) return formulation;
  const wanted = factorsByEntries(stated, x, scales.variables);
  const unfit = cones.filter((term) => hasFaintEntry(term, scales.rows, wanted));
  if (unfit.length === 0) return formulation;
  const rows = scales.rows.slice();
  for (const { start, end } of unfit) rows.set(wanted.subarray(start, end), start);
  return formulate(arrangeRows(stated.evaluator, stated.layout), { ...scales, rows });
}

/** Factors for linear rows, from how much each changes over these sizes of the variables, or from its value at `x`. */
export function factorsByEntries(form: ArrangedForm, x: Float64Array, variables: Float64Array): Float64Array {
  const { rowStart, columns, slopes, values } = new SlopeTable(form, x);
  const sizes = mapped(values.subarray(0, form.rows), (value, i) => {
    let most = Math.abs(value);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      most = Math.max(most, Math.abs(slopes[k]) * variables[columns[k]]);
    return most;
  });
  const factors = mapped(sizes, (size) => factorFor(size, rowSlope));
  for (const { cone, start, end } of form.layout.terms)
    if (!cone.interval) factors.set(preserving(cone, sizes.subarray(start, end)), start);
  return factors;
}

/** Factors that map the cone onto itself, and leave no entry small that bounds others. */
function preserving({ order, exponents, symmetric }: Cone, sizes: Float64Array): Float64Array {
  const most = largest(sizes);
  const rootAt = (k: number): number => factorFor(Math.sqrt(sizes[k] || most), Math.sqrt(rowSlope));
  const factors = zeros(sizes.length);
  if (order) {
    const roots = Array.from({ length: order }, (_, i) => rootAt(diagonalAt(order, i)));
    for (let j = 0, k = 0; j < order; j++) for (let i = j; i < order; i++) factors[k++] = roots[i] * roots[j];
  } else if (exponents) {
    const leading = exponents.map((_, i) => rootAt(i) ** 2);
    factors.fill(leading.reduce((product, factor, i) => product * factor ** exponents[i], 1)).set(leading);
  } else {
    const bounding = symmetric ? sizes.subarray(0, 1) : sizes;
    const least = bounding.reduce((lowest, size) => Math.min(lowest, size || most), most);
    factors.fill(factorFor(least, rowSlope));
  }
  return factors;
}
