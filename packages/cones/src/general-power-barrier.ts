// F = −log(p − ‖z‖²) − Σ (1 − αᵢ)·log xᵢ with p = (k·Π xᵢ^αᵢ)², for the cone k·Π xᵢ^αᵢ ≥ ‖z‖ (Roy and Xiao, 2022).
import type { Barrier } from '@alm/core';
import { norm } from './norm.js';

/** The barrier of a power cone of any dimension, or of its dual, which differs only in the factor k. */
export function generalPowerBarrier(alpha: readonly number[], isDual: boolean): Barrier {
  const m = alpha.length;
  /** k·Π xᵢ^αᵢ, or NaN unless x > 0. */
  const mean = (y: Float64Array, dual: boolean): number =>
    alpha.reduce((product, a, i) => (y[i] > 0 ? product * (dual ? y[i] / a : y[i]) ** a : NaN), 1);

  /** ψ = p − ‖z‖², with p/ψ and ‖z‖²/ψ. */
  function room(y: Float64Array): { psi: number; share: number; rest: number } {
    const [bound, length] = [mean(y, isDual), norm(y, m)];
    const psi = (bound - length) * (bound + length);
    return { psi, share: (bound * bound) / psi, rest: (length * length) / psi };
  }

  return {
    degree: m + 1,
    centre: (out) => out.fill(0).set(alpha.map((a) => Math.sqrt(1 + a))),
    value(y) {
      const { psi } = room(y);
      return psi > 0 ? alpha.reduce((sum, a, i) => sum - (1 - a) * Math.log(y[i]), -Math.log(psi)) : Infinity;
    },
    gradient(y, out) {
      const { psi, share } = room(y);
      for (let i = 0; i < y.length; i++)
        out[i] = i < m ? -(2 * alpha[i] * share + 1 - alpha[i]) / y[i] : (2 * y[i]) / psi;
    },
    hessian(y, out) {
      const n = y.length;
      const { psi, share, rest } = room(y);
      const v = y.map((entry, i) => (i < m ? (2 * alpha[i]) / entry : (-2 * entry) / psi));
      for (let j = 0; j < n; j++) {
        for (let i = 0; i < n; i++)
          out[i + j * n] = v[i] * v[j] * (i < m && j < m ? share * rest : i < m || j < m ? share : 1);
        out[j + j * n] += j < m ? (2 * alpha[j] * share + 1 - alpha[j]) / (y[j] * y[j]) : 2 / psi;
      }
    },
    insideDual: (z) => mean(z, !isDual) > norm(z, m),
  };
}
