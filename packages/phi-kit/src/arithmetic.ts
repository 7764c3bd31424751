import { largest } from '@alm/core';

/** a·b, where 0 times an overflowed number is 0. */
export function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

/** a·b, held to the largest finite number, so that a function of it never meets ∞ − ∞ or ∞/∞. */
export function finiteProduct(a: number, b: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(a * b, Number.MAX_VALUE));
}

/** The length of `v` in the inner product Σ wᵢuᵢvᵢ, also where the squares would overflow or vanish. */
export function weightedNorm(v: Float64Array, weights?: Float64Array): number {
  const most = largest(v);
  if (!(most > 0 && most < Infinity)) return most;
  let sum = 0;
  for (let i = 0; i < v.length; i++) {
    const entry = v[i] / most;
    sum += weights ? weights[i] * entry * entry : entry * entry;
  }
  return most * Math.sqrt(sum);
}
