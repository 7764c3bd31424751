import type { Problem, ProblemMatrices, SparseHessian, SparseJacobian } from '../contracts/problem.js';
import { addScaled, dot } from '../vectors.js';
import { addSymmetricProduct } from './sparse.js';

/** The members of a problem that follow from its matrices. */
export type MatrixFunctions = Required<
  Pick<Problem, 'evaluate' | 'gradient' | 'jacobian' | 'hessian' | 'hessianProduct' | 'degree' | 'enclose' | 'matrices'>
>;

/** The functions that these matrices stand for. They read the arrays at each call, and copy none. */
export function fromMatrices(matrices: ProblemMatrices): MatrixFunctions {
  const { p, q, b } = matrices;
  const { rowStart, columns, values } = matrices.a;
  const jacobian: SparseJacobian = {
    rowStart,
    columns,
    evaluate(x, gradient, out) {
      gradient.set(q);
      addSymmetricProduct(p, 1, x, gradient);
      out.set(values);
    },
  };
  const hessian: SparseHessian = {
    rows: p.rows,
    columns: p.columns,
    evaluate(_x, sigma, _w, out) {
      for (let k = 0; k < p.values.length; k++) out[k] = sigma * p.values[k];
    },
  };
  return {
    evaluate(x, rows) {
      writeRows(matrices.a, b, x, rows);
      return matrices.constant + dot(q, x) + quadraticAt(p, x);
    },
    gradient(x, sigma, w, out) {
      addScaled(out.fill(0), sigma, q);
      addSymmetricProduct(p, sigma, x, out);
      addRows(matrices.a, w, out);
    },
    enclose(m, x) {
      const products = Array.from(p.rows, (i, k) =>
        i === p.columns[k] ? m.power(x[i], 2) : m.binary('multiply', x[i], x[p.columns[k]]),
      );
      return {
        objective: m.sum([...x, ...products], [...q, ...p.values.map((_, k) => termOf(p, k))], matrices.constant),
        rows: Array.from(b, (constant, i) => {
          const entries = Array.from(columns.subarray(rowStart[i], rowStart[i + 1]), (j) => x[j]);
          return m.sum(entries, values.subarray(rowStart[i], rowStart[i + 1]), constant);
        }),
      };
    },
    jacobian: () => jacobian,
    hessian: () => hessian,
    hessianProduct: (_x, sigma, _w, v, out) => addSymmetricProduct(p, sigma, v, out.fill(0)),
    degree() {
      const rows = new Uint8Array(b.length);
      for (let i = 0; i < rows.length; i++) rows[i] = rowStart[i + 1] > rowStart[i] ? 1 : 0;
      return { objective: p.values.length > 0 ? 2 : q.some((entry) => entry !== 0) ? 1 : 0, rows };
    },
    matrices: () => matrices,
  };
}

/** The coefficient that an entry of P's lower triangle has in ½xᵀPx. */
const termOf = ({ rows, columns, values }: ProblemMatrices['p'], k: number): number =>
  rows[k] === columns[k] ? values[k] / 2 : values[k];

/** Writes Ax + b. */
function writeRows(
  { rowStart, columns, values }: ProblemMatrices['a'],
  b: Float64Array,
  x: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0; i < b.length; i++) {
    let sum = b[i];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) sum += values[k] * x[columns[k]];
    out[i] = sum;
  }
}

/** Adds Aᵀw to `out`. */
function addRows({ rowStart, columns, values }: ProblemMatrices['a'], w: Float64Array, out: Float64Array): void {
  for (let i = 0; i + 1 < rowStart.length; i++) {
    const weight = w[i];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) out[columns[k]] += weight * values[k];
  }
}

/** ½xᵀPx. */
function quadraticAt({ rows, columns, values }: ProblemMatrices['p'], x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++)
    sum += (rows[k] === columns[k] ? 0.5 : 1) * values[k] * x[rows[k]] * x[columns[k]];
  return sum;
}
