import type { SparseHessian } from '@alm/core';
import { isBinary, Op } from '../graph/operators.js';
import type { Point } from './point.js';
import { curvesAcross, curvesIn, times } from './rules.js';

/** Products of the Hessian with vectors: the derivative of the reverse sweep along a direction. */
export class HessianProducts {
  /** By slot: the derivatives of its value and of its adjoint along the direction. */
  private readonly tangent: Float64Array;
  private readonly change: Float64Array;

  constructor(private readonly point: Point) {
    this.tangent = point.tape.arena.floats(point.tape.size);
    this.change = point.tape.arena.floats(point.tape.size);
  }

  /** Uses the adjoints that the point holds. */
  multiply(v: Float64Array, out: Float64Array): void {
    const { tangent, change } = this;
    const { partial, second, adjoint, tape } = this.point;
    const { variables, objective, ops, start, source, active } = tape;
    for (let j = 0; j < variables; j++) tangent[j] = v[j];
    for (let k = variables + 1; k < objective; k++) {
      if (active[k] === 0) continue;
      let sum = 0;
      for (let e = start[k], end = start[k + 1]; e < end; e++) sum += times(partial[e], tangent[source[e]]);
      tangent[k] = sum;
    }
    change.fill(0);
    for (let k = objective - 1; k > variables; k--) {
      if (active[k] === 0) continue;
      const first = start[k];
      const own = change[k];
      if (own !== 0) for (let e = first, end = start[k + 1]; e < end; e++) change[source[e]] += times(own, partial[e]);
      const weight = adjoint[k];
      if (weight === 0 || ops[k] <= Op.If) continue;
      const a = source[first];
      let along = times(second[3 * k], tangent[a]);
      if (isBinary(ops[k])) {
        const b = source[first + 1];
        const mixed = second[3 * k + 1];
        along += times(mixed, tangent[b]);
        change[b] += times(weight, times(mixed, tangent[a]) + times(second[3 * k + 2], tangent[b]));
      }
      change[a] += times(weight, along);
    }
    for (let j = 0; j < variables; j++) out[j] = change[j];
  }
}

/** Finds the adjoints of σf + wᵀG at every slot that has curvature. */
export function weigh(point: Point, x: Float64Array, sigma: number, w: Float64Array): void {
  point.differentiate(x);
  point.seed(sigma, w);
  point.pullBack(point.tape.size - 1, 2);
}

/**
 * The Hessian from one product for each column. That is the cheaper way when many operations have long gradients, as
 * in a recurrence that takes in a new variable at each step.
 */
export function hessianByColumns(point: Point): SparseHessian {
  const n = point.tape.variables;
  const { rows, columns } = findPattern(point);
  const products = new HessianProducts(point);
  const unit = new Float64Array(n);
  const product = new Float64Array(n);
  return {
    rows,
    columns,
    evaluate(x, sigma, w, values) {
      weigh(point, x, sigma, w);
      for (let q = 0; q < rows.length;) {
        const j = columns[q];
        unit[j] = 1;
        products.multiply(unit, product);
        unit[j] = 0;
        for (; q < rows.length && columns[q] === j; q++) values[q] = product[rows[q]];
      }
    },
  };
}

/** The sweeps of a product with bits for numbers, 32 columns at a time. */
function findPattern({ tape }: Point): { rows: Int32Array; columns: Int32Array } {
  const { variables, objective, size, ops, start, source, active } = tape;
  const tangent = new Int32Array(size);
  const change = new Int32Array(size);
  const rows: number[] = [];
  const columns: number[] = [];
  for (let first = 0; first < variables; first += 32) {
    const last = Math.min(first + 32, variables);
    tangent.fill(0);
    change.fill(0);
    for (let j = first; j < last; j++) tangent[j] = 1 << (j - first);
    for (let k = variables + 1; k < objective; k++) {
      if (active[k] === 1) for (let e = start[k]; e < start[k + 1]; e++) tangent[k] |= tangent[source[e]];
    }
    for (let k = objective - 1; k > variables; k--) {
      if (active[k] === 0) continue;
      for (let e = start[k]; e < start[k + 1]; e++) {
        const operand = e - start[k];
        change[source[e]] |= change[k];
        if (curvesIn(ops[k], operand)) change[source[e]] |= tangent[source[e]];
        if (curvesAcross(ops[k])) change[source[e]] |= tangent[source[start[k] + 1 - operand]];
      }
    }
    for (let j = first; j < last; j++) {
      for (let i = j; i < variables; i++) {
        if ((change[i] & tangent[j]) === 0) continue;
        rows.push(i);
        columns.push(j);
      }
    }
  }
  return { rows: Int32Array.from(rows), columns: Int32Array.from(columns) };
}
