// The user's functions as pieces whose values, and whose finite differences, come from calls that they share.
import type { SparseHessian, SparseJacobian, SumOfSquares } from '../contracts/problem.js';
import { completeDerivatives, once } from '../derivatives/complete.js';
import { densePattern, type Domain } from '../derivatives/differences.js';
import type { Piece } from '../functions/piece.js';
import { dot, zeros } from '../vectors.js';
import type { DenseHessians } from './dense-hessians.js';
import type { DifferenceHessians } from './hessian.js';
import type { DifferenceJacobian } from './jacobian.js';
import type { Sampler } from './sampler.js';

/** What the pieces of one problem share. Nothing is set up before it is used. */
export interface Shared {
  readonly sampler: Sampler;
  jacobian(): DifferenceJacobian;
  /** Missing if second differences would cost too many calls. */
  readonly hessians?: () => DifferenceHessians;
  /** The Hessians at `x`, if they cost fewer calls than the products that will be asked for. */
  wholeAt(x: Float64Array, domain: Domain): DenseHessians | undefined;
}

/** The function f of the sampler, with the derivatives that the user gave, and otherwise with `hessian` if there is one. */
export function sharedPiece(
  piece: Piece,
  f: number,
  shared: Shared,
  domain: Domain,
  hessian?: () => SparseHessian,
): Piece {
  const { sampler, hessians } = shared;
  const [from, to] = [sampler.starts[f], sampler.starts[f + 1]];
  const given = { hessian, ...piece.given };
  given.evaluate = (x, y) => {
    const values = sampler.at(x);
    for (let i = from; i < to; i++) y[i - from] = values[i];
    return 0;
  };
  if (piece.approximate) {
    given.approximate = true;
    given.jacobian = once((): SparseJacobian => {
      const { rowStart, columns } = shared.jacobian().plan;
      const [first, end] = [rowStart[from], rowStart[to]];
      return {
        rowStart: rowStart.slice(from, to + 1).map((start) => start - first),
        columns: columns.subarray(first, end),
        evaluate: (x, _, values) => values.set(shared.jacobian().at(x, domain).subarray(first, end)),
      };
    });
    given.gradient = (x, _, w, out) => {
      const { rowStart, columns } = shared.jacobian().plan;
      const entries = shared.jacobian().at(x, domain);
      out.fill(0);
      for (let i = from; i < to; i++) {
        // An idle row adds nothing, even where its derivative is infinite.
        if (w[i - from] === 0) continue;
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) out[columns[k]] += w[i - from] * entries[k];
      }
    };
    if (hessians && !given.hessianProduct) given.hessian ??= once(() => weightedSum(hessians(), from, to, domain));
  }
  const derivatives = completeDerivatives(given, piece.rows, domain);
  const hessianProduct: Piece['hessianProduct'] = (x, sigma, w, v, out) => {
    const whole = piece.approximate && !given.hessian && !given.hessianProduct && shared.wholeAt(x, domain);
    if (whole) whole.multiply(from, w, v, out);
    else derivatives.hessianProduct(x, sigma, w, v, out);
  };
  return { ...piece, ...derivatives, hessianProduct, given };
}

function weightedSum(hessians: DifferenceHessians, from: number, to: number, domain: Domain): SparseHessian {
  const { start, hidden } = hessians;
  return {
    rows: hessians.rows.subarray(start[from], start[to]),
    columns: hessians.columns.subarray(start[from], start[to]),
    evaluate(x, _, w, values) {
      const entries = hessians.at(x, domain);
      for (let i = from; i < to; i++)
        for (let e = start[i]; e < start[i + 1]; e++)
          values[e - start[from]] = w[i - from] * entries[e] + Math.abs(w[i - from]) * hidden[e];
    },
  };
}

/** The objective Σ r², or for terms Σ r, from the piece whose rows are r. */
export function summedPiece(inner: Piece, shared: Shared, domain: Domain, withHessian: boolean): Piece {
  const { rows, approximate } = inner;
  const size = domain.start.length;
  const squared = inner.name === 'residuals';
  const [r, weights, unused] = [zeros(rows), zeros(rows), zeros(size)];
  const rowsAt = (x: Float64Array): Float64Array => (inner.given.evaluate(x, r), r);
  /** The derivative of w·f in each row. */
  function weigh(x: Float64Array, w: number): Float64Array {
    if (!squared) return weights.fill(w);
    rowsAt(x).forEach((value, i) => (weights[i] = 2 * w * value));
    return weights;
  }
  function hessian(): SparseHessian {
    const own = inner.hessian?.() as SparseHessian;
    const parts = [own, ...(squared ? [gaussNewton(inner.jacobian(), size)] : [])];
    return {
      rows: Int32Array.from(parts.flatMap((part) => Array.from(part.rows))),
      columns: Int32Array.from(parts.flatMap((part) => Array.from(part.columns))),
      evaluate(x, _, w, values) {
        own.evaluate(x, 0, weigh(x, w[0]), values.subarray(0, own.rows.length));
        parts[1]?.evaluate(x, 0, w, values.subarray(own.rows.length));
      },
    };
  }
  const given: Piece['given'] = {
    ...domain,
    blocks: [],
    approximate,
    evaluate(x, y) {
      y[0] = dot(rowsAt(x), squared ? r : weights.fill(1));
      return 0;
    },
    gradient: (x, _, w, out) => inner.gradient(x, 0, weigh(x, w[0]), out),
    jacobian: once(() => ({
      ...densePattern(1, size),
      evaluate: (x, _, values) => inner.gradient(x, 0, weigh(x, 1), values),
    })),
    hessian: inner.hessian && (withHessian || !squared) ? once(hessian) : undefined,
  };
  const squares: SumOfSquares = {
    count: rows,
    pattern: inner.jacobian,
    evaluate: (x, out) => out.set(rowsAt(x)),
    differentiate: (x, values) => inner.jacobian().evaluate(x, unused, values),
  };
  const derivatives = completeDerivatives(given, 1, domain);
  const hessianProduct: Piece['hessianProduct'] = (x, sigma, w, v, out) => {
    if (!approximate || !shared.wholeAt(x, domain)) return derivatives.hessianProduct(x, sigma, w, v, out);
    inner.hessianProduct(x, 0, weigh(x, w[0]), v, out);
    if (squared) addGaussNewton(inner.jacobian(), x, w[0], v, out);
  };
  const linear = inner.linear && !squared;
  return {
    ...inner,
    ...derivatives,
    hessianProduct,
    rows: 1,
    given,
    linear,
    squares: squared ? squares : undefined,
  };
}

/** 2w·JᵀJ, with a place for every pair of entries in a row. */
function gaussNewton(jacobian: SparseJacobian, size: number): SparseHessian {
  const { rowStart, columns } = jacobian;
  const [entries, unused] = [zeros(columns.length), zeros(size)];
  const [firsts, seconds]: number[][] = [[], []];
  for (let i = 0; i + 1 < rowStart.length; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      for (let l = rowStart[i]; l <= k; l++) {
        firsts.push(k);
        seconds.push(l);
      }
    }
  }
  return {
    rows: Int32Array.from(firsts, (k) => columns[k]),
    columns: Int32Array.from(seconds, (l) => columns[l]),
    evaluate(x, _, w, values) {
      jacobian.evaluate(x, unused, entries);
      for (let e = 0; e < values.length; e++) values[e] = 2 * w[0] * entries[firsts[e]] * entries[seconds[e]];
    },
  };
}

/** Adds 2w·JᵀJ·v. */
function addGaussNewton(
  jacobian: SparseJacobian,
  x: Float64Array,
  w: number,
  v: Float64Array,
  out: Float64Array,
): void {
  const { rowStart, columns } = jacobian;
  const entries = zeros(columns.length);
  jacobian.evaluate(x, zeros(x.length), entries);
  for (let i = 0; i + 1 < rowStart.length; i++) {
    let change = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) change += entries[k] * v[columns[k]];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) out[columns[k]] += 2 * w * change * entries[k];
  }
}
