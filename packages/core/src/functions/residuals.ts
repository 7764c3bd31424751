import type { Problem, SumOfSquares } from '../contracts/problem.js';
import { completeDerivatives } from '../derivatives/complete.js';
import type { Domain } from '../derivatives/differences.js';
import { dot, same, vectors } from '../vectors.js';
import { layOut } from './layout.js';
import type { Piece } from './piece.js';

/** The objective Σ r², or for terms Σ r, from the piece whose rows are r. Its value and its derivatives share their calls. */
export function sumOfRows(residuals: Piece, domain: Domain): Piece {
  const { given: stated, rows } = residuals;
  const ones = residuals.name === 'terms' ? new Float64Array(rows).fill(1) : undefined;
  const [at, unusedGradient] = vectors(2, domain.start.length);
  const r = new Float64Array(rows);
  let valid = false;

  function residualsAt(x: Float64Array): Float64Array {
    if (valid && same(x, at)) return r;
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
        y[0] = dot(residualsAt(x), ones ?? r);
        return 0;
      },
      gradient(x, _, w, out) {
        gradient(x, 0, ones ?? residualsAt(x), out);
        for (let j = 0; j < out.length; j++) out[j] *= (ones ? 1 : 2) * w[0];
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
      ...residuals,
      ...completeDerivatives(given, 1, where),
      ...{ rows: 1, given, layout: layOut([]), linear: false, squares: ones ? undefined : squares, within },
    };
  }
  return within(domain);
}
