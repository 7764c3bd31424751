import type { Problem, ProblemMatrices } from '../contracts/problem.js';

/** A problem's matrices, as it offers them or else from its exact derivatives at the origin. Undefined if it has none. */
export function matricesOf(problem: Problem): ProblemMatrices | undefined {
  const offered = problem.matrices?.();
  if (offered) return offered;
  const degree = problem.degree?.();
  if (!degree || !problem.jacobian || problem.approximate) return undefined;
  if (degree.objective > (problem.hessian ? 2 : 1) || degree.rows.some((each) => each > 1)) return undefined;

  const origin = new Float64Array(problem.start.length);
  const b = new Float64Array(degree.rows.length);
  const constant = problem.evaluate(origin, b);
  const jacobian = problem.jacobian();
  const q = new Float64Array(origin.length);
  const a = {
    rowStart: jacobian.rowStart,
    columns: jacobian.columns,
    values: new Float64Array(jacobian.columns.length),
  };
  jacobian.evaluate(origin, q, a.values);
  const hessian = degree.objective === 2 ? problem.hessian?.() : undefined;
  const { rows, columns } = hessian ?? { rows: new Int32Array(0), columns: new Int32Array(0) };
  const p = { rows, columns, values: new Float64Array(rows.length) };
  hessian?.evaluate(origin, 1, new Float64Array(b.length), p.values);
  const finite = Number.isFinite(constant) && [q, b, a.values, p.values].every((v) => v.every(Number.isFinite));
  return finite ? { p, q, constant, a, b } : undefined;
}
