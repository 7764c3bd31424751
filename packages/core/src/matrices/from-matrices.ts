import type { Problem, ProblemMatrices, SparseHessian, SparseJacobian } from '../contracts/problem.js';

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
      addProduct(p, 1, x, gradient);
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
      for (let i = 0; i < b.length; i++) {
        let sum = b[i];
        for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) sum += values[k] * x[columns[k]];
        rows[i] = sum;
      }
      let objective = matrices.constant;
      for (let j = 0; j < q.length; j++) objective += q[j] * x[j];
      for (let k = 0; k < p.values.length; k++) objective += termOf(p, k) * x[p.rows[k]] * x[p.columns[k]];
      return objective;
    },
    gradient(x, sigma, w, out) {
      for (let j = 0; j < q.length; j++) out[j] = sigma * q[j];
      addProduct(p, sigma, x, out);
      for (let i = 0; i < b.length; i++) {
        const weight = w[i];
        for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) out[columns[k]] += weight * values[k];
      }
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
    hessianProduct: (_x, sigma, _w, v, out) => addProduct(p, sigma, v, out.fill(0)),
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

/** Adds σPv to `out`. */
function addProduct(
  { rows, columns, values }: ProblemMatrices['p'],
  sigma: number,
  v: Float64Array,
  out: Float64Array,
): void {
  for (let k = 0; k < values.length; k++) {
    const i = rows[k];
    const j = columns[k];
    out[i] += sigma * values[k] * v[j];
    if (i !== j) out[j] += sigma * values[k] * v[i];
  }
}
