// No entry of a semidefinite matrix exceeds √(XᵢᵢXⱼⱼ), which is therefore its size. The general search goes by each entry's
// cost too. That gives the bounds on the entries weights far apart, which a method without factorisations cannot bear.
import { Evaluator } from '../form/evaluator.js';
import { formulate, type Formulation } from '../transform/formulation.js';
import { arrangeRows } from '../transform/rows.js';
import { findScales } from './scales.js';
import { leastMatrixOrder } from './tuning.js';

/** The same problem, in which the entries of each large matrix that is a variable have their sizes from its diagonal. */
export function sizedByDiagonals(formulation: Formulation, x: Float64Array): Formulation {
  const { stated, scales } = formulation;
  const { evaluator, layout } = stated;
  const large = layout.terms.filter(({ cone }) => (cone.order ?? 0) >= leastMatrixOrder);
  if (large.length === 0 || !evaluator.explicit || evaluator.derivatives.approximate) return formulation;
  if (stated.degree().rows > 1 || stated.degree().objective > 2) return formulation;

  const { problem } = evaluator;
  const { rowStart, columns } = stated.jacobian();
  const typical = Float64Array.from(x, (_, j) => problem.typical?.[j] ?? 0);
  let found = false;
  for (const { cone, start, end } of large) {
    const entries = columns.subarray(rowStart[start], rowStart[end]);
    const single = rowStart.subarray(start, end + 1).every((at, k) => at === rowStart[start] + k);
    if (!single || new Set(entries).size < entries.length) continue;
    found = true;
    const order = cone.order ?? 0;
    const diagonal = (i: number): number => scales.variables[entries[i * order - (i * (i - 1)) / 2]];
    for (let j = 0, k = 0; j < order; j++)
      for (let i = j; i < order; i++) typical[entries[k++]] ||= Math.sqrt(diagonal(i) * diagonal(j));
  }
  if (!found) return formulation;
  const told = arrangeRows(new Evaluator({ ...problem, typical }, layout.sourceRows), layout);
  return formulate(arrangeRows(evaluator, layout), findScales(told.problem, x, scales.normalised));
}
