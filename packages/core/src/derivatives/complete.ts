import { checkpoint } from '../checkpoint.js';
import type { Problem, SparseHessian, SparseJacobian } from '../contracts/problem.js';
import { densePattern, differenceJacobian, differenceProduct, type Domain } from './differences.js';
import { same } from '../vectors.js';

/** A problem's derivatives, with the missing ones worked out from the others or by finite differences. */
export interface Derivatives
  extends Required<Pick<Problem, 'gradient' | 'jacobian' | 'hessianProduct'>>, Pick<Problem, 'hessian'> {
  /** Finite differences are involved in the first derivatives. */
  readonly approximate: boolean;
}

/** Fills in what `problem`, whose G has this many `rows`, does not give. Nothing is set up before it is used. */
export function completeDerivatives(problem: Problem, rows: number, domain: Domain = problem): Derivatives {
  const size = problem.start.length;
  const approximate = problem.approximate ?? !(problem.gradient ?? problem.jacobian);
  const given = problem.gradient?.bind(problem);
  const hessian = problem.hessian?.bind(problem);
  const source = problem.jacobian?.bind(problem);

  const kept = once(() =>
    keep(source?.() ?? (given ? jacobianByRows(given, size, rows) : differenceJacobian(problem, domain, rows)), size),
  );
  const gradient: Derivatives['gradient'] = given ?? ((x, sigma, w, out) => kept().combine(x, sigma, w, out));
  const product = once(() =>
    hessian ? productWith(hessian(), size, rows) : differenceProduct(domain, rows, gradient, approximate),
  );
  return {
    approximate,
    gradient,
    jacobian: given && source ? source : kept,
    hessian,
    hessianProduct: problem.hessianProduct?.bind(problem) ?? ((x, sigma, w, v, out) => product()(x, sigma, w, v, out)),
  };
}

/** Makes a thing when it is first asked for. */
export function once<Thing>(make: () => Thing): () => Thing {
  let thing: Thing | undefined;
  return () => (thing ??= make());
}

/** Row i of J is Jᵀeᵢ. */
function jacobianByRows(combine: Derivatives['gradient'], size: number, rows: number): SparseJacobian {
  const unit = new Float64Array(rows);
  const row = new Float64Array(size);
  return {
    ...densePattern(rows, size),
    evaluate(x, gradient, values) {
      combine(x, 1, unit.fill(0), gradient);
      for (let i = 0; i < rows; i++) {
        checkpoint();
        unit[i] = 1;
        combine(x, 0, unit, row);
        unit[i] = 0;
        values.set(row, i * size);
      }
    },
  };
}

/** A Jacobian that remembers its last point, and forms σ∇f + Jᵀw. */
function keep(jacobian: SparseJacobian, size: number): SparseJacobian & { combine: Derivatives['gradient'] } {
  const { rowStart, columns } = jacobian;
  const last = new Float64Array(size);
  const slope = new Float64Array(size);
  const entries = new Float64Array(columns.length);
  let valid = false;

  function refresh(x: Float64Array): void {
    if (valid && same(x, last)) return;
    valid = false;
    jacobian.evaluate(x, slope, entries);
    last.set(x);
    valid = true;
  }
  return {
    rowStart,
    columns,
    evaluate(x, gradient, values) {
      refresh(x);
      gradient.set(slope);
      values.set(entries);
    },
    combine(x, sigma, w, out) {
      refresh(x);
      for (let j = 0; j < size; j++) out[j] = sigma === 0 ? 0 : sigma * slope[j];
      for (let i = 0; i < w.length; i++) {
        // An idle row adds nothing, even where its derivative is infinite.
        if (w[i] === 0) continue;
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) out[columns[k]] += w[i] * entries[k];
      }
    },
  };
}

/** Products with a sparse Hessian, which is evaluated once for each (x, σ, w). */
function productWith(hessian: SparseHessian, size: number, rowCount: number): Derivatives['hessianProduct'] {
  const { rows, columns } = hessian;
  const values = new Float64Array(rows.length);
  const lastX = new Float64Array(size);
  const lastW = new Float64Array(rowCount);
  let lastSigma = NaN;
  return (x, sigma, w, v, out) => {
    if (sigma !== lastSigma || !same(x, lastX) || !same(w, lastW)) {
      lastSigma = NaN;
      hessian.evaluate(x, sigma, w, values);
      lastX.set(x);
      lastW.set(w);
      lastSigma = sigma;
    }
    out.fill(0);
    for (let k = 0; k < values.length; k++) {
      out[rows[k]] += values[k] * v[columns[k]];
      if (rows[k] !== columns[k]) out[columns[k]] += values[k] * v[rows[k]];
    }
  };
}
