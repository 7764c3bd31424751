import type { Result, UnscaledLagrangian } from '@alm/core';

/** The λ that stands for a solution's Lagrange multipliers under this Φ, with one number for each of the problem's rows. */
export function optimalLambda(lagrangian: UnscaledLagrangian, multipliers: Result['multipliers']): number[] {
  const lagrange = lagrangian.fromResult(multipliers);
  const lambda = lagrange.slice();
  for (const { phi, start, end } of lagrangian.terms) {
    phi.fromLagrange?.(lagrange.subarray(start, end), lambda.subarray(start, end));
  }
  return lagrangian.toRows(lambda).map((entry) => (Number.isFinite(entry) ? entry : 0));
}
