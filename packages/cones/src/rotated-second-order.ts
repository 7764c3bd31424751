// The reflection T: (t, u, w) ↦ ((t + u)/√2, (t − u)/√2, w) is its own inverse and maps this cone onto the second-order
// cone, so each member is that cone's between two reflections. T leaves their constant diagonals as they are.
import type { Cone } from '@alm/core';
import { norm } from './norm.js';
import { secondOrderSpectral as plain } from './second-order-spectral.js';
import { derivative, project } from './second-order.js';
import { checkSize } from './size.js';

/** Applies T in place to each run of `n` entries. */
function reflect(v: Float64Array, n: number, count = 1): void {
  for (let at = 0; at < count * n; at += n) {
    const t = Math.SQRT1_2 * v[at];
    const u = Math.SQRT1_2 * v[at + 1];
    v[at] = t + u;
    v[at + 1] = t - u;
  }
}

/** The cone of the points (t, u, w) with 2·t·u ≥ ‖w‖² and t, u ≥ 0. `dimension` counts t and u too. */
export function rotatedSecondOrder(dimension: number): Cone {
  const name = 'rotated-second-order';
  checkSize(name, dimension, 2);
  const n = dimension;
  const scratch: (Float64Array | undefined)[] = [];

  function reflected(v: Float64Array, slot = 0): Float64Array {
    const copy = (scratch[slot] ??= new Float64Array(n));
    copy.set(v);
    reflect(copy, n);
    return copy;
  }

  return {
    name,
    dimension,
    symmetric: { standard: 'rotated-second-order', sign: 1 },
    exponents: [0.5, 0.5],
    project(y, out) {
      for (let i = 0; i < n; i++) out[i] = y[i];
      // T would round away the smaller of t and u, so points of K are recognised before it.
      if (norm(y, 2) <= Math.SQRT2 * Math.sqrt(y[0]) * Math.sqrt(y[1])) return;
      reflect(out, n);
      project(out, out);
      reflect(out, n);
    },
    derivative: {
      form: 'low-rank',
      rank: derivative.rank,
      evaluate(y, diagonal, vectors, weights) {
        derivative.evaluate(reflected(y), diagonal, vectors, weights);
        reflect(vectors, n, derivative.rank);
      },
    },
    spectral: {
      rank: 2,
      identity(out) {
        plain.identity(out);
        reflect(out, n);
      },
      eigenvalues: (y, out) => plain.eigenvalues(reflected(y), out),
      components: (y, lambda, out) => plain.components(reflected(y), reflected(lambda, 1), out),
      gradient(y, lambda, psi, out) {
        plain.gradient(reflected(y), reflected(lambda, 1), psi, out);
        reflect(out, n);
      },
      hessian: {
        form: 'low-rank',
        rank: plain.hessian.rank,
        evaluate(y, lambda, psi, diagonal, vectors, weights) {
          plain.hessian.evaluate(reflected(y), reflected(lambda, 1), psi, diagonal, vectors, weights);
          reflect(vectors, n, plain.hessian.rank);
        },
      },
    },
  };
}
