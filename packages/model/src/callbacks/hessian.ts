// The formulas' exact Hessian, with a block of finite differences for each part.
import type { Problem, SparseHessian } from '@alm/core';
import type { Part, PartView } from './part.js';

/**
 * A part in k variables pays about 2k² calls for its block, k times as many as for its gradient. Up to this k, that is
 * about what the further steps of a quasi-Newton method would cost.
 */
const FEW_VARIABLES = 8;
/** A quasi-Newton method needs more steps the more variables there are. With this many for each of a part's, it loses. */
const LARGE_MODEL = 5;
/** Beyond this many variables in a part, a single block costs more calls than most whole solves. */
const MANY_VARIABLES = 100;

/** Whether Newton's method, with differences for the parts' curvature, is likely to beat a quasi-Newton one. */
export function needsHessian(formulas: Problem, parts: readonly Part[]): boolean {
  const widest = parts.reduce((most, { problem, columns }) => Math.max(most, problem.hessian ? 0 : columns.length), 0);
  if (widest > MANY_VARIABLES) return false;
  if (formulas.start.length >= LARGE_MODEL * widest) return true;
  const degree = formulas.degree?.();
  return widest <= FEW_VARIABLES && !!degree && (degree.objective > 1 || degree.rows.some((each) => each > 1));
}

export function stackHessians(formulas: SparseHessian, views: readonly PartView[]): SparseHessian {
  const own = views.map(({ part }) => part.problem.hessian?.() ?? hessianByProducts(part.problem));
  const starts = [formulas.rows.length];
  for (const { rows } of own) starts.push(starts[starts.length - 1] + rows.length);
  function joined(key: 'rows' | 'columns'): Int32Array {
    const whole = new Int32Array(starts[own.length]);
    whole.set(formulas[key]);
    // A part's variables are in the model's order, so its lower triangle lands in the model's.
    views.forEach(({ part }, p) => own[p][key].forEach((j, k) => (whole[starts[p] + k] = part.columns[j])));
    return whole;
  }
  return {
    rows: joined('rows'),
    columns: joined('columns'),
    evaluate(x, sigma, w, values) {
      formulas.evaluate(x, sigma, w, values.subarray(0, starts[0]));
      views.forEach((view, p) =>
        own[p].evaluate(view.point(x), view.sigma(sigma), view.weights(w), values.subarray(starts[p], starts[p + 1])),
      );
    },
  };
}

/** A dense Hessian, column by column. */
function hessianByProducts(problem: Problem): SparseHessian {
  const size = problem.start.length;
  const rows = new Int32Array((size * (size + 1)) / 2);
  const columns = rows.slice();
  for (let j = 0, k = 0; j < size; j++) for (let i = j; i < size; i++, k++) [rows[k], columns[k]] = [i, j];
  const unit = new Float64Array(size);
  const column = new Float64Array(size);
  return {
    rows,
    columns,
    evaluate(x, sigma, w, values) {
      for (let j = 0, k = 0; j < size; k += size - j++) {
        unit.fill(0)[j] = 1;
        problem.hessianProduct?.(x, sigma, w, unit, column);
        values.set(column.subarray(j), k);
      }
    },
  };
}
