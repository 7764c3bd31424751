import type { Problem } from '@alm/core';
import { withQuadratureWeights } from '@alm/graph';

/** For each variable, the largest term in size of its entry of ∇f + Jᵀλ. Without a Jacobian they count as infinite. */
export function largestTerms(problem: Problem, x: Float64Array, multipliers: Float64Array): Float64Array {
  const terms = new Float64Array(x.length);
  const jacobian = problem.jacobian?.();
  if (!jacobian) return terms.fill(Infinity);
  const { rowStart, columns } = jacobian;
  const entries = new Float64Array(columns.length);
  jacobian.evaluate(x, terms, entries);
  for (let j = 0; j < terms.length; j++) terms[j] = Math.abs(terms[j]);
  withQuadratureWeights(problem, multipliers).forEach((multiplier, i) => {
    for (let k = rowStart[i]; multiplier !== 0 && k < rowStart[i + 1]; k++)
      terms[columns[k]] = Math.max(terms[columns[k]], Math.abs(multiplier * entries[k]));
  });
  return terms;
}
