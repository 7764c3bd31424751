import { checkpoint } from '../checkpoint.js';
import type { Problem, SparseHessian, SumOfSquares } from '../contracts/problem.js';
import { completeDerivatives, once, type Derivatives } from '../derivatives/complete.js';
import type { Domain } from '../derivatives/differences.js';
import { checkSymmetric, type Layout } from './layout.js';
import { isSparse, readHessian, readJacobian, trianglePattern, type Weighted } from './matrices.js';
import { checkFunction, copy, readInto } from './read.js';
import type { Differentiable, SparsePattern } from './types.js';

/** The keys of a {@link Differentiable}. */
export const FUNCTION_KEYS = 'value gradient jacobian hessian hessianProduct';

/** One of the user's functions, as the rows of a problem of its own whose f is 0. */
export interface Piece extends Derivatives {
  readonly rows: number;
  /** The problem with only the derivatives that the user gave. */
  readonly given: Problem;
  readonly spec: Differentiable;
  /** The key under which the user gave it: `value`, `residuals` or `terms`. */
  readonly name: string;
  readonly layout: Layout;
  /** Where it stands in the user's problem. */
  readonly path: string;
  readonly linear: boolean;
  /** Set for an objective that was given by its residuals. */
  readonly squares?: SumOfSquares;
  /** The same function, with its finite differences taken as `domain` says. */
  within(domain: Domain): Piece;
}

/** Checks a function and its derivatives, and fills in those that are missing. `name` is the function's key. */
export function readPiece(spec: Differentiable, layout: Layout, domain: Domain, path: string, name = 'value'): Piece {
  const { gradient, hessianProduct } = spec;
  const [jacobian, hessian] = [withValues(spec.jacobian), withValues(spec.hessian)];
  const { rows, row, factor, order, shape } = layout;
  const size = domain.start.length;
  const entries = new Float64Array(order ** 2);
  const [valuePath, gradientPath, productPath] = [name, 'gradient', 'hessianProduct'].map((key) => `${path}.${key}`);

  // A single entry is asked for with the weight 1, so that its functions are right whether they use `w` or not.
  const weighted: Weighted = (callee, w, out, write) => {
    checkpoint(callee);
    if (w.every((weight) => weight === 0)) out.fill(0);
    else if (rows > 1) write(copy(order ? factor.map((share, e) => share * w[row[e]]) : w));
    else {
      write([1]);
      for (let j = 0; j < out.length; j++) out[j] *= w[0];
    }
  };

  const given: { -readonly [Key in keyof Problem]: Problem[Key] } = {
    ...domain,
    blocks: [],
    evaluate(x, y) {
      checkpoint(spec.value);
      readInto(order ? entries : y, spec.value(copy(x)), valuePath, shape[1]);
      if (order) {
        checkSymmetric(entries, order, valuePath);
        y.fill(0);
        for (let e = 0; e < entries.length; e++) y[row[e]] += factor[e] * entries[e];
      }
      return 0;
    },
  };

  let linear = false;
  if (typeof gradient === 'function') {
    given.gradient = (x, _, w, out) =>
      weighted(gradient, w, out, (weights) => readInto(out, gradient.call(spec, copy(x), weights), gradientPath));
  }
  const matrix = jacobian ?? (given.gradient ? undefined : gradient);
  if (matrix !== undefined) {
    given.jacobian = once(readJacobian(matrix, layout, size, jacobian ? `${path}.jacobian` : gradientPath));
    linear = typeof (isSparse(matrix) ? matrix.values : matrix) !== 'function';
  }
  if (hessian) given.hessian = once(readHessian(hessian, weighted, size, `${path}.hessian`));
  else if (linear) given.hessian = () => ({ ...trianglePattern(new Int32Array()), evaluate: () => undefined });
  if (hessianProduct) {
    checkFunction(hessianProduct, productPath);
    given.hessianProduct = (x, _, w, v, out) =>
      weighted(hessianProduct, w, out, (weights) =>
        readInto(out, hessianProduct.call(spec, copy(x), copy(v), weights), productPath),
      );
  }
  const within = (where: Domain): Piece => ({
    ...completeDerivatives(given, rows, where),
    ...{ rows, given, spec, name, layout, path, linear, within },
  });
  return within(domain);
}

/** A matrix, unless it is a mere pattern. */
function withValues<Matrix>(given: Matrix | SparsePattern): Matrix | undefined {
  return isSparse(given) && given.values === undefined ? undefined : (given as Matrix);
}

/** A dense Hessian, column by column from products. */
export function hessianByProducts(piece: Piece, size: number): SparseHessian {
  const unit = new Float64Array(size);
  const column = new Float64Array(size);
  return {
    ...trianglePattern(new Int32Array(size).map((_, j) => j)),
    evaluate(x, sigma, w, values) {
      for (let j = 0, k = 0; j < size; k += size - j++) {
        unit.fill(0)[j] = 1;
        piece.hessianProduct(x, sigma, w, unit, column);
        values.set(column.subarray(j), k);
      }
    },
  };
}
