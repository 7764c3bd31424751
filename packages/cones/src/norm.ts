import { largest } from '@alm/core';

/** The Euclidean length of the entries from `start` on, also where their squares would overflow or vanish. */
export function norm(v: Float64Array, start = 0): number {
  let sum = 0;
  for (let i = start; i < v.length; i++) sum += v[i] * v[i];
  if (sum > 1e-280 && sum < Infinity) return Math.sqrt(sum);
  const most = largest(v, start);
  if (!(most > 0 && most < Infinity)) return most;
  sum = 0;
  for (let i = start; i < v.length; i++) sum += (v[i] / most) ** 2;
  return most * Math.sqrt(sum);
}
