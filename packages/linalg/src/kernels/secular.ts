// The eigenvalues of D + ρzzᵀ, for ascending and distinct dᵢ, ρ > 0, ‖z‖ ≤ 1 and no zero in z, are the roots of the
// secular function f(λ) = 1/ρ + Σ zᵢ²/(dᵢ − λ). One lies above each dᵢ. It is found as an offset from the nearer pole, so
// that every dᵢ − λ has a small relative error.
import { spend } from './effort.js';
import { EPSILON } from './implicit-ql.js';
import { F } from './memory.js';
import { takeReals } from './scratch.js';
import type { f64, i32 } from './types.js';
import { dot, scale } from './vectors.js';

/** Three or four steps are usual. This many let bisection alone finish. */
const MOST_STEPS = 200;

/** The sum of the terms that `sumTerms` last took, and its derivative. */
let sum: f64 = 0;
let slope: f64 = 0;

function sumTerms(n: i32, d: i32, z: i32, origin: f64, offset: f64): void {
  let terms: f64 = 0;
  let squares: f64 = 0;
  for (let i = 0; i < n; i++) {
    const ratio = F[z + i] / (F[d + i] - origin - offset);
    terms += ratio * F[z + i];
    squares += ratio * ratio;
  }
  sum = terms;
  slope = squares;
}

/**
 * Returns root j, and writes each dᵢ − λ at `gaps`. Each step solves a model c + s/(dₖ − λ) + t/(dₖ₊₁ − λ) with the two
 * nearest poles: the first with their true weights, and the others with the slopes of the two sides of f (Li, 1993).
 */
export function solveSecular(n: i32, j: i32, d: i32, z: i32, rho: f64, gaps: i32): f64 {
  const isLast = j === n - 1;
  const k = isLast ? j - 1 : j;
  let origin = F[d + j];
  let low: f64 = 0;
  let high = isLast ? 2 * rho : F[d + j + 1] - origin;
  let offset = n === 1 ? rho * F[z] * F[z] : 0.5 * high;
  for (let step = 0; step < MOST_STEPS && n > 1; step++) {
    sumTerms(k + 1, d, z, origin, offset);
    const below = sum;
    const belowSlope = slope;
    sumTerms(n - k - 1, d + k + 1, z + k + 1, origin, offset);
    const f = 1 / rho + below + sum;
    if (Math.abs(f) <= 4 * EPSILON * (1 / rho + Math.abs(below) + Math.abs(sum))) break;
    if (step === 0 && f < 0 && !isLast) {
      origin = F[d + j + 1];
      offset = -offset;
      high = 0;
    }
    if (f < 0) low = offset;
    else high = offset;
    const left = F[d + k] - origin;
    const right = F[d + k + 1] - origin;
    const s = step === 0 ? F[z + k] * F[z + k] : belowSlope * (left - offset) * (left - offset);
    const t = step === 0 ? F[z + k + 1] * F[z + k + 1] : slope * (right - offset) * (right - offset);
    const c = f - s / (left - offset) - t / (right - offset);
    // cμ² − aμ + b = 0, since one of the two poles is the origin.
    const a = c * (left + right) + s + t;
    const b = s * right + t * left;
    const root = (isLast ? -1 : 1) * Math.sqrt(Math.abs(a * a - 4 * b * c));
    const next = a * root > 0 ? (2 * b) / (a + root) : (a - root) / (2 * c);
    if (Math.min(Math.abs(next - offset), high - low) <= 2 * EPSILON * Math.abs(offset)) break;
    offset = next > low && next < high ? next : 0.5 * (low + high);
  }
  for (let i = 0; i < n; i++) F[gaps + i] = F[d + i] - origin - offset;
  return origin + offset;
}

/**
 * Writes the eigenvalues and the eigenvectors of D + ρzzᵀ. The vectors are those of the z for which the computed values
 * are exact, which makes them orthogonal (Gu and Eisenstat, 1994).
 */
export function updateByRankOne(n: i32, d: i32, z: i32, rho: f64, values: i32, vectors: i32): void {
  const exact = takeReals(n);
  for (let i = 0; i < n; i++) F[exact + i] = 1;
  for (let j = 0; j < n; j++) {
    spend(32 * n);
    const gaps = vectors + j * n;
    F[values + j] = solveSecular(n, j, d, z, rho, gaps);
    for (let i = 0; i < n; i++) F[exact + i] *= i === j ? F[gaps + i] : F[gaps + i] / (F[d + i] - F[d + j]);
  }
  for (let i = 0; i < n; i++) F[exact + i] = (F[z + i] < 0 ? -1 : 1) * Math.sqrt(Math.abs(F[exact + i]));
  for (let j = 0, column = vectors; j < n; j++, column += n) {
    for (let i = 0; i < n; i++) F[column + i] = F[exact + i] / F[column + i];
    scale(n, 1 / Math.sqrt(dot(n, column, column)), column, column);
  }
}
