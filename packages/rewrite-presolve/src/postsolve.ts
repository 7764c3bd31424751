import type { RewriteMap } from '@alm/core';
import type { Program } from './program.js';
import type { Remainder } from './remainder.js';
import { settings } from './settings.js';
import type { Duals } from './step.js';
import { negated } from './sums.js';

/** The way back from the remainder to the problem as stated. */
export function postsolve(program: Program, remainder: Remainder): RewriteMap {
  const { steps, start, rowGone, objective, tolerance } = program;
  const { columns, rows } = remainder;

  function primal(v: Float64Array, ray: boolean): Float64Array {
    const x = scatter(v, columns, start.length);
    for (let k = steps.length - 1; k >= 0; k--) steps[k].primal?.(x, ray);
    return x;
  }

  function dual(sigma: number, lambda: Float64Array, reduced: Float64Array, x: Float64Array): Duals {
    let whole: Float64Array | undefined;
    const duals = {
      sigma,
      point: () => (whole ??= primal(x, false)),
      lambda: scatter(lambda, rows, rowGone.length),
      reduced: scatter(reduced, columns, start.length),
    };
    for (let k = steps.length - 1; k >= 0; k--) steps[k].dual?.(duals);
    return duals;
  }

  return {
    point: (x) => primal(x, false),
    direction: (d) => primal(d, true),
    multipliers: (lambda, x) =>
      dual(1, lambda, reducedCosts(remainder, objective.sense, lambda, x, tolerance), x).lambda,
    certificate: (lambda, x) => dual(0, lambda, reducedCosts(remainder, 0, lambda, x, 0), x).lambda,
    boundMultipliers: (z, lambda, x) => negated(dual(1, lambda, negated(z), x).reduced),
  };
}

function scatter(v: Float64Array, indices: Int32Array, length: number): Float64Array {
  const out = new Float64Array(length);
  for (let k = 0; k < indices.length; k++) out[indices[k]] = v[k];
  return out;
}

/** σ∇f + Aᵀλ in the remainder. Off the bounds, what is within the tolerance is the solver's residual, and no force. */
function reducedCosts(
  { matrices: { p, q, a }, problem: { lower, upper } }: Remainder,
  sigma: number,
  lambda: Float64Array,
  x: Float64Array,
  tolerance: number,
): Float64Array {
  const sums = new Float64Array(q.length);
  const sizes = new Float64Array(q.length);
  const add = (j: number, term: number): void => {
    sums[j] += term;
    sizes[j] += Math.abs(term);
  };
  const { rowStart, columns, values } = a;
  for (let i = 0; i < lambda.length; i++) {
    if (lambda[i] === 0) continue;
    for (let e = rowStart[i], end = rowStart[i + 1]; e < end; e++) add(columns[e], values[e] * lambda[i]);
  }
  for (let k = 0; k < p.values.length; k++) {
    add(p.rows[k], sigma * p.values[k] * x[p.columns[k]]);
    if (p.rows[k] !== p.columns[k]) add(p.columns[k], sigma * p.values[k] * x[p.rows[k]]);
  }
  for (let j = 0; j < sums.length; j++) {
    add(j, sigma * q[j]);
    const onBound = x[j] === lower?.[j] || x[j] === upper?.[j];
    if (Math.abs(sums[j]) <= (settings.rounding + (onBound ? 0 : tolerance)) * sizes[j]) sums[j] = 0;
  }
  return sums;
}
