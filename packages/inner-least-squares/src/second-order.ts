import { addScaled, addSymmetricProduct, dot, vectors, zeros, type SparseHessian } from '@alm/core';
import type { Point, Residuals } from './residuals.js';
import { SETTINGS } from './settings.js';

/** S = Σ Rᵢ∇²zᵢ, the part of ½∇²ℒ that Gauss–Newton leaves out, as the lower triangle of a matrix. */
export interface SecondOrder {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** The matrix holds JᵀJ of this many leading rows beside S. */
  readonly includedRows: number;
  /** Brings the matrix up to date, if it is exact. */
  evaluate?(point: Point): void;
  /** Learns from a step, if it is not. */
  update?(from: Point, to: Point): void;
}

/** The exact term if the problem has second derivatives, and otherwise a secant one if it is small enough. */
export function createSecondOrder(residuals: Residuals): SecondOrder | undefined {
  const hessian = residuals.problem.hessian();
  if (hessian) return exact(residuals, hessian);
  return residuals.size <= SETTINGS.secantVariables ? secant(residuals) : undefined;
}

function exact(residuals: Residuals, hessian: SparseHessian): SecondOrder {
  const values = zeros(hessian.rows.length);
  return {
    rows: hessian.rows,
    columns: hessian.columns,
    values,
    includedRows: residuals.objectiveCount,
    evaluate(point) {
      hessian.evaluate(point.x, 1, residuals.multipliers(point), values);
      for (let e = 0; e < values.length; e++) values[e] /= 2;
    },
  };
}

/** The update of Dennis, Gay and Welsch (NL2SOL), after which S·s = (J₊ − J)ᵀR₊ for the step s. */
function secant(residuals: Residuals): SecondOrder {
  const { size } = residuals;
  const length = (size * (size + 1)) / 2;
  const [rows, columns, values] = [new Int32Array(length), new Int32Array(length), zeros(length)];
  for (let i = 0, e = 0; i < size; i++) for (let j = 0; j <= i; j++) [rows[e], columns[e++]] = [i, j];
  const [step, change, error, product] = vectors(4, size);
  const term: SecondOrder = {
    rows,
    columns,
    values,
    includedRows: 0,
    update(from, to) {
      for (let j = 0; j < size; j++) {
        step[j] = to.x[j] - from.x[j];
        change[j] = to.gradient[j] - from.gradient[j];
      }
      error.set(to.gradient);
      residuals.addTransposed(from, -1, to.residuals, error);
      addSymmetricProduct(term, 1, step, product.fill(0));
      // S shrinks with the residuals, which an update of rank two alone would not follow.
      const sizing = Math.min(1, Math.abs(dot(step, error) / dot(step, product))) || 0;
      addScaled(error, -sizing, product);
      const curvature = dot(change, step);
      const along = dot(error, step) / curvature;
      const usable = curvature > 0 && Number.isFinite(along);
      for (let e = 0; e < length; e++) {
        const i = rows[e];
        const j = columns[e];
        values[e] *= sizing;
        if (usable) values[e] += (error[i] * change[j] + change[i] * (error[j] - along * change[j])) / curvature;
      }
    },
  };
  return term;
}
