// The gap of a max-cut relaxation, from the graph and the returned numbers alone.
import { dot, seededRandom } from '@alm/core';
import type { Edge } from '../problems/generated.js';

/**
 * After k Lanczos steps from a random vector of n entries, the least Ritz value misses the least eigenvalue by more than
 * ε times the spectrum's width with a probability below 1.65·√n·exp(−√ε(2k − 1)) (Kuczyński and Woźniakowski). For these
 * steps, ε = 4e-6 and n = 20,000, that is less than one in a million.
 */
const STEPS = 5000;

/** The optimum lies between the value of R's rows, scaled to unit length, and Σ xᵢ once diag(x) − L/4 is shifted to be PSD. */
export function cutBounds(
  edges: readonly Edge[],
  x: readonly number[],
  factor: readonly (readonly number[])[],
): { lower: number; upper: number } {
  const units = factor.map((row) => {
    const length = Math.hypot(...row);
    return Float64Array.from(row, (entry) => entry / length);
  });
  const lower = edges.reduce((sum, [i, j]) => sum + (1 - dot(units[i], units[j])) / 2, 0);
  const ends = Int32Array.from(edges.flat());
  const least = leastEigenvalue(x.length, (v, out) => {
    for (let i = 0; i < x.length; i++) out[i] = x[i] * v[i];
    for (let k = 0; k < ends.length; k += 2) {
      const quarter = (v[ends[k]] - v[ends[k + 1]]) / 4;
      out[ends[k]] -= quarter;
      out[ends[k + 1]] += quarter;
    }
  });
  return { lower, upper: x.reduce((sum, entry) => sum + entry - Math.min(0, least), 0) };
}

/** By Lanczos's method without reorthogonalisation, which repeats eigenvalues but finds the extreme ones. */
function leastEigenvalue(order: number, multiply: (v: Float64Array, out: Float64Array) => void): number {
  const random = seededRandom(order);
  let [previous, v, next] = [0, 1, 2].map(() => new Float64Array(order));
  for (let i = 0; i < order; i++) next[i] = random() - 0.5;
  const [diagonal, beside]: number[][] = [[], []];
  for (let beta; diagonal.length < STEPS && (beta = Math.sqrt(dot(next, next))) > 0;) {
    [previous, v, next] = [v, next, previous];
    for (let i = 0; i < order; i++) v[i] /= beta;
    multiply(v, next);
    const alpha = dot(v, next);
    for (let i = 0; i < order; i++) next[i] -= alpha * v[i] + beta * previous[i];
    beside.push(diagonal.length > 0 ? beta : 0);
    diagonal.push(alpha);
  }
  // Bisection: the tridiagonal matrix less a shift is positive definite exactly if all its pivots are positive.
  const isAbove = (shift: number): boolean => {
    let pivot = 1;
    return diagonal.every((entry, k) => (pivot = entry - shift - beside[k] ** 2 / pivot) > 0);
  };
  let [low, high] = [Math.min(...diagonal) - 2 * Math.max(...beside), Math.min(...diagonal)];
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2;
    if (isAbove(middle)) low = middle;
    else high = middle;
  }
  return low;
}
