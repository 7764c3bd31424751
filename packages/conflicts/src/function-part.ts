import type { Problem, SparseHessian, SparseJacobian } from '@alm/core';
import type { Functions, Selection } from './part.js';

/** Some of the `count` rows of a problem whose functions can only be called whole. It has all the variables. */
export function functionPart(problem: Problem, count: number, selection: Selection): Functions {
  const { composite } = problem;
  const functions = picked(problem, count, selection);
  // The solve finds the patterns of plain functions through this. New keys leave alone what the user's solves have kept.
  const parts = (composite?.parts ?? [{ problem }]).map((part) => ({ key: {}, problem: part.problem }));
  const join = (joint: readonly Problem[]): Functions =>
    picked(composite ? { ...problem, ...composite.join(joint) } : joint[0], count, selection);
  const intact = !composite || composite.evaluate === problem.evaluate;
  return intact ? { ...functions, composite: { evaluate: functions.evaluate, parts, join } } : functions;
}

function picked(problem: Problem, count: number, selection: Selection): Functions {
  const { rows, goal } = selection;
  const [all, weights] = [new Float64Array(count), new Float64Array(count)];
  function spread(sigma: number, w: Float64Array): Float64Array {
    rows.forEach((i, r) => (weights[i] = w[r]));
    if (goal !== undefined) weights[goal] += sigma;
    return weights;
  }
  const [gradient, hessianProduct] = [problem.gradient?.bind(problem), problem.hessianProduct?.bind(problem)];
  const [jacobian, hessian] = [problem.jacobian?.bind(problem), problem.hessian?.bind(problem)];
  const withSteps = problem.withSteps?.bind(problem);
  const degrees = problem.degree?.().rows;
  let first: SparseJacobian | undefined;
  let second: SparseHessian | undefined;
  const pickedHessian = (whole: SparseHessian): SparseHessian => ({
    rows: whole.rows,
    columns: whole.columns,
    evaluate: (x, sigma, w, values) => whole.evaluate(x, 0, spread(sigma, w), values),
  });
  return {
    approximate: problem.approximate,
    differences: problem.differences,
    forget: problem.forget?.bind(problem),
    evaluate(x, out) {
      problem.evaluate(x, all);
      rows.forEach((i, r) => (out[r] = all[i]));
      return goal === undefined ? 0 : all[goal];
    },
    gradient: gradient && ((x, sigma, w, out) => gradient(x, 0, spread(sigma, w), out)),
    hessianProduct: hessianProduct && ((x, sigma, w, v, out) => hessianProduct(x, 0, spread(sigma, w), v, out)),
    jacobian: jacobian && (() => (first ??= pickedJacobian(jacobian(), selection))),
    hessian: hessian && (() => (second ??= pickedHessian(hessian()))),
    degree:
      degrees &&
      (() => ({ objective: goal === undefined ? 0 : degrees[goal], rows: Uint8Array.from(rows, (i) => degrees[i]) })),
    withSteps:
      withSteps &&
      function (this: Problem, steps, start) {
        return { ...this, ...picked(withSteps(steps, start), count, selection) };
      },
  };
}

function pickedJacobian(whole: SparseJacobian, { rows, goal }: Selection): SparseJacobian {
  const [from, to] = [(i: number) => whole.rowStart[i], (i: number) => whole.rowStart[i + 1]];
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((i, r) => (rowStart[r + 1] = rowStart[r] + to(i) - from(i)));
  const columns = new Int32Array(rowStart[rows.length]);
  rows.forEach((i, r) => columns.set(whole.columns.subarray(from(i), to(i)), rowStart[r]));
  const entries = new Float64Array(whole.columns.length);
  return {
    rowStart,
    columns,
    evaluate(x, gradient, values) {
      whole.evaluate(x, gradient, entries);
      rows.forEach((i, r) => values.set(entries.subarray(from(i), to(i)), rowStart[r]));
      gradient.fill(0);
      if (goal !== undefined) for (let k = from(goal); k < to(goal); k++) gradient[whole.columns[k]] = entries[k];
    },
  };
}
