// With sign·y = Q·diag(σ)·Qᵀ, the eᵢ are sign·qᵢqᵢᵀ. The derivatives are those of Daleckii and Krein.
import { vectors, type DividedDifferences, type Spectral } from '@alm/core';
import { multiply } from '@alm/linalg';
import type { Frame } from './frame.js';
import { unpack } from './packing.js';

/** The decomposition of the cone {y : sign·y ⪯ 0} of order k. */
export function semidefiniteSpectral(k: number, sign: number, workspace: () => Frame): Spectral {
  return {
    rank: k,
    identity(out) {
      out.fill(0);
      for (let j = 0, at = 0; j < k; at += k - j++) out[at] = sign;
    },
    eigenvalues: (y, out) => out.set(workspace().decompose(y).values),
    components(y, lambda, out) {
      const { vectors, a, b } = workspace().decompose(y);
      unpack(k, lambda, sign, a);
      multiply(k, k, k, a, vectors, b);
      for (let j = 0; j < k; j++) {
        let sum = 0;
        for (let at = j * k; at < (j + 1) * k; at++) sum += vectors[at] * b[at];
        out[j] = sum;
      }
    },
    gradient(y, lambda, { first }, out) {
      const frame = workspace().decompose(y);
      const { vectors, a } = frame;
      frame.enter(vectors, lambda, 1, a);
      for (let at = 0; at < k * k; at++) a[at] *= first[at];
      frame.leave(vectors, a, 1, out);
    },
    hessian: { form: 'operator', at: (y, lambda, psi) => hessian(workspace().decompose(y), lambda, psi) },
  };
}

/**
 * In the frame Q, with L = sign·λ, the Hessian maps V to N + Nᵀ with Nᵢⱼ = Σₗ ψ[σᵢ, σⱼ, σₗ]·Lᵢₗ·Vₗⱼ. The k³ differences
 * are never formed. With F and S the first and second tables, Nᵢⱼ is entry (i, j) of
 *   ((F ∘ L)·V − L·(F ∘ V))/(σᵢ − σⱼ), or, where σᵢ and σⱼ are close, of ((S ∘ L)·V + L·(Sᵀ ∘ V))/2.
 * The product owns what it needs, so it outlives later calls.
 */
function hessian(
  frame: Frame,
  lambda: Float64Array,
  psi: DividedDifferences,
): (v: Float64Array, out: Float64Array) => void {
  const { order: k, a, b } = frame;
  const [q, sigma, first, second] = [frame.vectors, frame.values, psi.first, psi.second].map((array) => array.slice());
  const close = psi.close.slice();
  const [l, v, n, left] = vectors(4, k * k);
  frame.enter(q, lambda, frame.sign, l);

  /** left ← (T ∘ L)·V and b ← L·(Tᵀ ∘ V). */
  function products(table: Float64Array): void {
    for (let at = 0; at < k * k; at++) a[at] = table[at] * l[at];
    multiply(k, k, k, a, v, left);
    for (let at = 0; at < k * k; at++) a[at] = table[at] * v[at];
    multiply(k, k, k, l, a, b, false, true);
  }

  return (direction, out) => {
    frame.enter(q, direction, 1, v);
    products(first);
    for (let j = 0, at = 0; j < k; j++) {
      for (let i = 0; i < k; i++, at++) if (!close[at]) n[at] = (left[at] - b[at]) / (sigma[i] - sigma[j]);
    }
    products(second);
    for (let at = 0; at < k * k; at++) if (close[at]) n[at] = (left[at] + b[at]) / 2;
    frame.leave(q, n, 2, out);
  };
}
