import {
  same,
  vectors,
  zeros,
  type Problem,
  type SparseHessian,
  type SparseJacobian,
  type SumOfSquares,
} from '@alm/core';
import { SETTINGS } from '../settings.js';
import { densePattern, type Compressed } from './compressed.js';
import type { Objective } from './objective.js';

const NO_ENTRIES = /* @__PURE__ */ new Int32Array(0);

/** Every residual as it is. Only in this form can the solver see which parameters enter linearly. */
export function everyResidual(objective: Objective): SumOfSquares {
  const pattern = densePattern(objective.count, objective.size);
  return {
    count: objective.count,
    pattern: () => pattern,
    evaluate: (x, residuals) => void objective.residuals(x, residuals),
    differentiate: (x, values) => objective.jacobian(x, values),
  };
}

/** The fit as a problem for the solver. `constraints` is a problem in the same variables, whose objective is 0. */
export function fitProblem(
  compressed: Compressed,
  start: Float64Array,
  constraints: Problem | undefined,
  squares: SumOfSquares = compressed,
): Problem {
  const { size, box, observations } = compressed.objective;
  const { exact } = observations.curve;
  const rows = constraints?.jacobian?.();
  const jacobian: SparseJacobian = {
    rowStart: rows?.rowStart ?? new Int32Array(1),
    columns: rows?.columns ?? NO_ENTRIES,
    evaluate(x, gradient, values) {
      rows?.evaluate(x, gradient, values);
      for (let j = 0; j < size; j++) gradient[j] = 2 * compressed.product(x, j, size);
    },
  };
  let hessian: SparseHessian | undefined;
  return {
    start,
    lower: box.lower,
    upper: box.upper,
    typical: typicalSizes(compressed, start),
    blocks: constraints?.blocks ?? [],
    evaluate: (x, out) => (constraints?.evaluate(x, out), compressed.at(x).cost),
    jacobian: () => jacobian,
    hessian: exact ? () => (hessian ??= hessianOf(compressed, constraints?.hessian?.())) : undefined,
    degree: constraints?.degree && (() => ({ objective: 3, rows: constraints.degree?.().rows as Uint8Array })),
    squares: () => squares,
  };
}

/**
 * A parameter's natural size is the change that moves the curve by the spread of the observations. The solver finds
 * sizes from how far the start is off, which misleads it if the start fits well already, or if a parameter is an offset
 * such as a timestamp. In other cases this gives 0, which leaves the size to the solver.
 */
function typicalSizes(compressed: Compressed, x: Float64Array): Float64Array {
  const { cost } = compressed.at(x);
  const { spread } = compressed.objective;
  const { offset, closeFit, largest } = SETTINGS.sizes;
  return x.map((value, j) => {
    const size = Math.sqrt((spread + cost) / compressed.product(x, j, j));
    return size < (cost < closeFit * spread ? largest : offset) * Math.abs(value) ? size : 0;
  });
}

function hessianOf(compressed: Compressed, ofConstraints: SparseHessian | undefined): SparseHessian {
  const { objective } = compressed;
  const { size } = objective;
  const own = (size * (size + 1)) / 2;
  const [rows, columns] = [0, 1].map(() => new Int32Array(own + (ofConstraints?.rows.length ?? 0)));
  for (let j = 0, e = 0; j < size; j++) for (let k = 0; k <= j; k++, e++) [rows[e], columns[e]] = [j, k];
  if (ofConstraints) {
    rows.set(ofConstraints.rows, own);
    columns.set(ofConstraints.columns, own);
  }
  const [last] = vectors(1, size);
  const half = zeros(size * size);
  last.fill(NaN);
  return {
    rows,
    columns,
    evaluate(x, sigma, w, values) {
      ofConstraints?.evaluate(x, 0, w, values.subarray(own));
      if (sigma === 0) return void values.fill(0, 0, own);
      if (!same(x, last)) objective.curvature(x, half);
      last.set(x);
      for (let e = 0; e < own; e++) {
        const gaussNewton = objective.robust ? 0 : compressed.product(x, rows[e], columns[e]);
        values[e] = 2 * sigma * (gaussNewton + half[rows[e] * size + columns[e]]);
      }
    },
  };
}
