import { addScaled, dot, largest, vectors } from '@alm/core';
import type { Lagrangian, StandardForm, Subproblem, Term } from '@alm/core';
import * as NEWTON_CG from './tuning/newton-cg.js';

/** Writes a matrix times v. */
export type Product = (v: Float64Array, out: Float64Array) => void;

/** Makes products with ∇²ℒ = ∇²f + Σ μᵢ∇²Gᵢ + Jᵀ(∇²ᵧΦ)J, where μ = ∇ᵧΦ. Each is valid until the next is made. */
export function hessianOf(lagrangian: Lagrangian): (x: Float64Array, subproblem: Subproblem) => Product {
  const { problem, terms } = lagrangian;
  const [y, mu, yChange, muChange] = vectors(4, problem.rows);
  const part = new Float64Array(problem.size);
  const jacobianAt =
    problem.size * problem.rows <= NEWTON_CG.maxStoredEntries
      ? storedJacobian(problem)
      : differencedJacobian(problem, y);
  const curvatures = terms.map(curvatureOf);
  const [ys, yChanges, muChanges] = [y, yChange, muChange].map((whole) =>
    terms.map((t) => whole.subarray(t.start, t.end)),
  );

  return (x, { lambda, c }) => {
    problem.evaluate(x, y);
    lagrangian.phiGradient(y, lambda, c, mu);
    const jacobian = jacobianAt(x);
    const products = terms.map(({ start, end }, t) => curvatures[t](ys[t], lambda.subarray(start, end), c));
    return (v, out) => {
      problem.hessianProduct(x, 1, mu, v, out);
      if (!terms.length) return;
      jacobian(v, yChange);
      for (let t = 0; t < terms.length; t++) products[t](yChanges[t], muChanges[t]);
      problem.gradient(x, 0, muChange, part);
      addScaled(out, 1, part);
    };
  };
}

function storedJacobian(problem: StandardForm): (x: Float64Array) => Product {
  const jacobian = problem.jacobian();
  const { rowStart, columns } = jacobian;
  const gradient = new Float64Array(problem.size);
  const values = new Float64Array(columns.length);
  return (x) => {
    jacobian.evaluate(x, gradient, values);
    return (v, out) => {
      for (let i = 0; i < out.length; i++) {
        let sum = 0;
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum += values[k] * v[columns[k]];
        out[i] = sum;
      }
    };
  };
}

/** Jv ≈ (G(x + hv₊) − G(x − hv₋))/h, with v = v₊ + v₋ split so that both points keep the bounds. `y` is G(x). */
function differencedJacobian(problem: StandardForm, y: Float64Array): (x: Float64Array) => Product {
  const [ahead, behind] = vectors(2, problem.size);
  const other = y.slice();
  return (x) => (v, out) => {
    const h = (NEWTON_CG.differenceStep * Math.max(1, largest(x))) / (largest(v) || 1);
    for (let j = 0; j < x.length; j++) behind[j] = x[j] + h * v[j];
    problem.set.project(behind, ahead);
    let split = false;
    for (let j = 0; j < x.length; j++) {
      split ||= behind[j] !== ahead[j];
      behind[j] = x[j] - (behind[j] - ahead[j]);
    }
    problem.evaluate(ahead, out);
    if (split) {
      problem.set.project(behind, behind);
      problem.evaluate(behind, other);
    }
    const base = split ? other : y;
    for (let i = 0; i < out.length; i++) out[i] = (out[i] - base[i]) / h;
  };
}

/** Products with one term's ∇²ᵧΦ in whichever form it comes, or by differences of ∇ᵧΦ if it states none. */
function curvatureOf({ phi, start, end }: Term): (y: Float64Array, lambda: Float64Array, c: number) => Product {
  const { curvature } = phi;
  const size = end - start;
  if (curvature?.form === 'operator') return (y, lambda, c) => curvature.at(y, lambda, c);
  if (!curvature) {
    const [base, moved] = vectors(2, size);
    return (y, lambda, c) => {
      phi.gradient(y, lambda, c, base);
      return (v, out) => {
        const h = (NEWTON_CG.differenceStep * Math.max(1 / c, largest(y))) / (largest(v) || 1);
        for (let i = 0; i < size; i++) moved[i] = y[i] + h * v[i];
        phi.gradient(moved, lambda, c, out);
        for (let i = 0; i < size; i++) out[i] = (out[i] - base[i]) / h;
      };
    };
  }
  const diagonal = new Float64Array(size);
  const weights = new Float64Array(curvature.form === 'low-rank' ? curvature.rank : 0);
  const joined = new Float64Array(weights.length * size);
  const directions = Array.from(weights, (_, k) => joined.subarray(k * size, (k + 1) * size));
  return (y, lambda, c) => {
    if (curvature.form === 'low-rank') curvature.evaluate(y, lambda, c, diagonal, joined, weights);
    else curvature.evaluate(y, lambda, c, diagonal);
    return (v, out) => {
      for (let i = 0; i < size; i++) out[i] = diagonal[i] * v[i];
      for (let k = 0; k < weights.length; k++) addScaled(out, weights[k] * dot(directions[k], v), directions[k]);
    };
  };
}
