import type { Problem, SparseHessian, SparseJacobian } from '../contracts/problem.js';
import { once } from '../derivatives/complete.js';
import { hessianByProducts, type Piece } from './piece.js';

/** Up to this many variables, Hessians that are missing beside given ones are filled in, at one gradient a column. */
const FILL_LIMIT = 100;
/** A Jacobian that is given only by products makes the problem matrix-free if it has more places than this. */
const MATRIX_FREE = 10_000;

/** Joins the objective, which is the first piece, and the constraints into the functions of one problem. */
export function assemble(pieces: readonly Piece[], size: number): Omit<Problem, 'start' | 'blocks'> {
  // f stands before G in `stacked`, and likewise σ before w.
  const stacked = new Float64Array(pieces.reduce((sum, piece) => sum + piece.rows, 0));
  const views = split(
    stacked,
    pieces.map((piece) => piece.rows),
  );
  const tail = stacked.subarray(1);
  const part = new Float64Array(size);

  function weigh(sigma: number, w: Float64Array): void {
    stacked[0] = sigma;
    tail.set(w);
  }

  function sum(out: Float64Array, write: (piece: Piece, w: Float64Array) => void): void {
    out.fill(0);
    pieces.forEach((piece, p) => {
      if (views[p].every((weight) => weight === 0)) return;
      write(piece, views[p]);
      for (let j = 0; j < size; j++) out[j] += part[j];
    });
  }

  function jacobian(): SparseJacobian {
    const parts = pieces.map((piece) => piece.jacobian());
    const [slope, ...rest] = parts;
    const all = new Float64Array(parts.reduce((count, { columns }) => count + columns.length, 0));
    const entries = split(
      all,
      parts.map(({ columns }) => columns.length),
    );
    const rowStart = [0];
    for (const block of rest) {
      const offset = rowStart[rowStart.length - 1];
      for (const end of block.rowStart.subarray(1)) rowStart.push(offset + end);
    }
    return {
      rowStart: Int32Array.from(rowStart),
      columns: join(rest.map(({ columns }) => columns)),
      evaluate(x, gradient, values) {
        parts.forEach((block, p) => block.evaluate(x, part, entries[p]));
        gradient.fill(0);
        for (let k = 0; k < slope.columns.length; k++) gradient[slope.columns[k]] = all[k];
        values.set(all.subarray(slope.columns.length));
      },
    };
  }

  function hessian(): SparseHessian {
    const parts = pieces.map((piece) => piece.hessian?.() ?? hessianByProducts(piece, size));
    const lengths = parts.map(({ rows }) => rows.length);
    return {
      rows: join(parts.map(({ rows }) => rows)),
      columns: join(parts.map(({ columns }) => columns)),
      evaluate(x, sigma, w, values) {
        weigh(sigma, w);
        split(values, lengths).forEach((entries, p) => parts[p].evaluate(x, 0, views[p], entries));
      },
    };
  }

  const curved = pieces.filter((piece) => !piece.linear);
  const hasHessian =
    curved.every((piece) => piece.hessian) ||
    (size <= FILL_LIMIT && curved.some(({ given }) => given.hessian ?? given.hessianProduct));
  const matrixFree = pieces.some(
    ({ given, rows }) => given.gradient && !given.jacobian && rows > 1 && rows * size > MATRIX_FREE,
  );
  return {
    approximate: pieces.some((piece) => piece.approximate),
    evaluate(x, rows) {
      pieces.forEach((piece, p) => piece.given.evaluate(x, views[p]));
      rows.set(tail);
      return stacked[0];
    },
    gradient(x, sigma, w, out) {
      weigh(sigma, w);
      sum(out, (piece, weights) => piece.gradient(x, 0, weights, part));
    },
    hessianProduct(x, sigma, w, v, out) {
      weigh(sigma, w);
      sum(out, (piece, weights) => piece.hessianProduct(x, 0, weights, v, part));
    },
    degree() {
      const degrees = Uint8Array.from(pieces.flatMap(({ rows, linear }) => Array<number>(rows).fill(linear ? 1 : 3)));
      return { objective: degrees[0], rows: degrees.subarray(1) };
    },
    squares: () => pieces[0].squares,
    jacobian: matrixFree ? undefined : once(jacobian),
    hessian: hasHessian ? once(hessian) : undefined,
  };
}

function split(whole: Float64Array, lengths: readonly number[]): Float64Array[] {
  let end = 0;
  return lengths.map((length) => whole.subarray(end, (end += length)));
}

function join(lists: readonly Int32Array[]): Int32Array {
  const whole = new Int32Array(lists.reduce((count, list) => count + list.length, 0));
  let end = 0;
  for (const list of lists) {
    whole.set(list, end);
    end += list.length;
  }
  return whole;
}
