import { checkpoint } from '../checkpoint.js';
import type { Problem, SumOfSquares } from '../contracts/problem.js';
import { completeDerivatives } from '../derivatives/complete.js';
import type { Domain } from '../derivatives/differences.js';
import { dot, same, vectors } from '../vectors.js';
import { layOut } from './layout.js';
import type { Piece } from './piece.js';

/** The objective Σ r², from the piece whose rows are r. The value, the gradient and the residuals share their calls. */
export function sumOfSquares(residuals: Piece, domain: Domain): Piece {
  const { given: stated, rows } = residuals;
  const [at, unusedGradient] = vectors(2, domain.start.length);
  const r = new Float64Array(rows);
  let valid = false;

  function residualsAt(x: Float64Array): Float64Array {
    if (valid && same(x, at)) return r;
    checkpoint();
    valid = false;
    stated.evaluate(x, r);
    at.set(x);
    valid = true;
    return r;
  }

  /** The points of a finite difference do not displace its centre. */
  function evaluate(x: Float64Array, y: Float64Array): number {
    if (valid && same(x, at)) y.set(r);
    else stated.evaluate(x, y);
    return 0;
  }

  function within(where: Domain): Piece {
    const { gradient, jacobian, approximate } = completeDerivatives({ ...stated, evaluate }, rows, where);
    const given: Problem = {
      ...domain,
      blocks: [],
      approximate,
      evaluate(x, y) {
        y[0] = dot(residualsAt(x), r);
        return 0;
      },
      gradient(x, _, w, out) {
        gradient(x, 0, residualsAt(x), out);
        for (let j = 0; j < out.length; j++) out[j] *= 2 * w[0];
      },
    };
    const squares: SumOfSquares = {
      count: rows,
      pattern: jacobian,
      evaluate: (x, out) => out.set(residualsAt(x)),
      differentiate(x, values) {
        residualsAt(x);
        jacobian().evaluate(x, unusedGradient, values);
      },
    };
    return {
      ...completeDerivatives(given, 1, where),
      ...{ rows: 1, given, layout: layOut([]), path: residuals.path, linear: false, squares, within },
    };
  }
  return within(domain);
}
