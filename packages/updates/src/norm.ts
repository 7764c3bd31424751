import { largest, type Term } from '@alm/core';

/** The norm of a term's rows of `v`, in its cone's inner product. */
export function normOn({ cone, start, end }: Term, v: Float64Array): number {
  const most = largest(v, start, end);
  if (!(most > 0 && most < Infinity)) return most;
  let sum = 0;
  for (let i = start; i < end; i++) sum += (cone.weights?.[i - start] ?? 1) * (v[i] / most) ** 2;
  return most * Math.sqrt(sum);
}

/** The norm of `v` over all terms. */
export function norm(terms: readonly Term[], v: Float64Array): number {
  return terms.reduce((sum, term) => Math.hypot(sum, normOn(term, v)), 0);
}
