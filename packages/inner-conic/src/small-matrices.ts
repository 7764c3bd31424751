// Square matrices of a small order d, stored by columns from `at` on, for which a kernel's call would cost too much.
import { checkpoint } from '@alm/core';
import { settings } from './settings.js';

/** Keeps the run's limits during the work on a column of a cone that is not so small. */
export function checkpointIfLarge(d: number): void {
  if (d >= settings.cost.interruptibleDimension) checkpoint();
}

/** Σ a[from + i]·b[to + i] over d entries. */
export function shortDot(d: number, a: Float64Array, from: number, b: Float64Array, to: number): number {
  let sum = 0;
  for (let i = 0; i < d; i++) sum += a[from + i] * b[to + i];
  return sum;
}

/** out ← UUᵀv, where both vectors begin at `start`. `work` has d entries, and `out` may be `v`. */
export function applyFactor(
  d: number,
  u: Float64Array,
  at: number,
  v: Float64Array,
  out: Float64Array,
  start: number,
  work: Float64Array,
): void {
  for (let j = 0; j < d; j++) work[j] = shortDot(d, u, at + j * d, v, start);
  for (let i = 0; i < d; i++) {
    let sum = 0;
    for (let j = 0; j < d; j++) sum += u[at + j * d + i] * work[j];
    out[start + i] = sum;
  }
}

/**
 * Turns a factor U of H into one of (H⁻¹ + δ)⁻¹, for the diagonal δ from `start` on. That is the upper half of the
 * columns of [U; I], once they are orthonormal in the weights (δ, 1). `lower` is room for the other half.
 */
export function regulariseFactor(
  d: number,
  u: Float64Array,
  at: number,
  delta: Float64Array,
  start: number,
  lower: Float64Array,
): void {
  let size = 0;
  for (let j = 0, k = at; j < d; j++) for (let i = 0; i < d; i++, k++) size += delta[start + i] * u[k] * u[k];
  if (size <= settings.barrier.negligibleDelta) return;
  for (let j = 0; j < d * d; j += d) {
    checkpointIfLarge(d);
    for (let i = 0; i < d; i++) lower[j + i] = i * d === j ? 1 : 0;
    for (let k = 0; k <= j; k += d) {
      let sum = 0;
      for (let i = 0; i < d; i++) sum += delta[start + i] * u[at + j + i] * u[at + k + i] + lower[j + i] * lower[k + i];
      const kept = k < j ? 1 : 1 / Math.sqrt(sum);
      const taken = k < j ? sum : 0;
      for (let i = 0; i < d; i++) {
        u[at + j + i] = kept * u[at + j + i] - taken * u[at + k + i];
        lower[j + i] = kept * lower[j + i] - taken * lower[k + i];
      }
    }
  }
}

/** U ← U⁻ᵀ, by Gauss and Jordan's elimination with partial pivoting. `copy` is room for a matrix. */
export function invertTransposed(d: number, u: Float64Array, at: number, copy: Float64Array): void {
  for (let j = 0; j < d; j++) {
    for (let i = 0; i < d; i++) {
      copy[i * d + j] = u[at + j * d + i];
      u[at + j * d + i] = i === j ? 1 : 0;
    }
  }
  // The operations on columns that turn Uᵀ into I turn I into U⁻ᵀ.
  for (let j = 0; j < d; j++) {
    checkpointIfLarge(d);
    let best = j;
    for (let k = j + 1; k < d; k++) if (Math.abs(copy[k * d + j]) > Math.abs(copy[best * d + j])) best = k;
    const inverse = 1 / copy[best * d + j];
    for (let i = 0; i < d; i++) {
      const given = copy[best * d + i];
      const found = u[at + best * d + i];
      copy[best * d + i] = copy[j * d + i];
      u[at + best * d + i] = u[at + j * d + i];
      copy[j * d + i] = given * inverse;
      u[at + j * d + i] = found * inverse;
    }
    for (let k = 0; k < d; k++) {
      const factor = copy[k * d + j];
      for (let i = 0; i < d && k !== j; i++) {
        copy[k * d + i] -= factor * copy[j * d + i];
        u[at + k * d + i] -= factor * u[at + j * d + i];
      }
    }
  }
}
