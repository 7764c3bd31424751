import type { SparseHessian } from '../contracts/problem.js';
import type { Domain } from '../derivatives/differences.js';
import type { Piece } from '../functions/piece.js';
import { seededRandom } from '../random.js';
import { mapped, zeros } from '../vectors.js';
import type { Dependencies } from './colouring.js';
import { DifferenceJacobian } from './jacobian.js';
import { Sampler } from './sampler.js';
import { Sparsity } from './sparsity.js';
import * as DIFFERENCES from './tuning.js';

// The Hessian of a function whose first derivatives are given is the Jacobian of its gradient Jᵀw.

function gradientSampler(piece: Piece, w: Float64Array): Sampler {
  const size = piece.given.start.length;
  return new Sampler(
    [{ rows: size, differenced: true, evaluate: (x, out) => piece.gradient(x, 0, w, out) }],
    size,
    DIFFERENCES.longestHessianRow,
  );
}

/** Its pattern near `x`, with random weights, so that no two rows cancel. */
export function gradientSparsity(piece: Piece, domain: Domain, x: Float64Array, stated?: Dependencies): Sparsity {
  const random = seededRandom(1);
  return Sparsity.near(
    gradientSampler(
      piece,
      mapped(zeros(piece.rows), () => 1 + random()),
    ),
    domain,
    x,
    [stated],
  );
}

/** What sets up the Hessian by colours, unless it has a long row. */
export function gradientHessian(piece: Piece, sparsity: Sparsity, domain: Domain): (() => SparseHessian) | undefined {
  const weights = zeros(piece.rows);
  const sampler = gradientSampler(piece, weights);
  const { rowStart, columns, longRows } = sparsity.plan(sampler);
  if (longRows.length > 0) return undefined;
  return () => {
    const jacobian = new DifferenceJacobian(sampler, sparsity);
    const [rows, entries]: number[][] = [[], []];
    for (let i = 0; i < sampler.rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1] && columns[k] <= i; k++) {
        rows.push(i);
        entries.push(k);
      }
    }
    return {
      rows: Int32Array.from(rows),
      columns: Int32Array.from(entries, (k) => columns[k]),
      evaluate(x, _, w, values) {
        weights.set(w);
        sampler.forget();
        jacobian.forget();
        const all = jacobian.at(x, domain);
        entries.forEach((k, e) => (values[e] = all[k]));
      },
    };
  };
}
