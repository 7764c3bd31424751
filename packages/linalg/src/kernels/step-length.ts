// The longest step that keeps V + α·D positive definite. Every answer is confirmed by a Cholesky factorisation.
import { BLOCK, OFFSET, ORDER, SCALING } from './block.js';
import { spend } from './effort.js';
import { F, I, larger } from './memory.js';
import { packedLength, ROOT_HALF, unpackLower } from './packed.js';
import { resetScratch, takeReals } from './scratch.js';
import { isDefinite, substituteBackwards, substituteForwards } from './triangular.js';
import type { f64, i32 } from './types.js';
import { addScaled, clear, copy, dot, scale } from './vectors.js';

/** From this order on, Lanczos' method finds a first trial for less than the factorisations that it saves. */
export const LANCZOS_ORDER = 48;
/** It takes at least this many steps, so that a pause is not taken for convergence, and at most this many. */
const FEWEST_STEPS = 6;
const MOST_STEPS = 30;
/** It stops once a step moves the estimate by less than this share of the tolerance. */
const SETTLED: f64 = 0.05;
/** Halvings of the interval that holds the least eigenvalue of its tridiagonal matrix. */
const BISECTIONS = 40;

/** A step that has been halved this often is as good as none. */
const MOST_TRIALS = 40;
/** The first cut, in tolerances. It is small since long steps are the common ones, and each further cut is doubled. */
const FIRST_CUT: f64 = 4;
/** Widens the tolerance, so that rounding does not refuse a first trial that lies exactly on it. */
const MARGIN: f64 = 1.01;

/** The least eigenvalue of a tridiagonal matrix, or `high` if that is less, by the signs of its pivots. */
function leastOfTridiagonal(n: i32, diagonal: i32, beside: i32, high: f64): f64 {
  let low = high;
  for (let i = 0; i < n; i++) low = Math.min(low, F[diagonal + i] - F[beside + i] - F[beside + i + 1]);
  for (let round = 0; round < BISECTIONS && high - low > -1e-5 * high; round++) {
    const middle = 0.5 * (low + high);
    let pivot: f64 = 1;
    for (let i = 0; i < n && pivot > 0; i++) pivot = F[diagonal + i] - middle - (F[beside + i] * F[beside + i]) / pivot;
    if (pivot > 0) low = middle;
    else high = middle;
  }
  return high;
}

/** y ← Dx for a packed D. */
function applyPacked(k: i32, d: i32, x: i32, y: i32): void {
  clear(k, y);
  for (let j = 0; j < k; d += k - j, j++) {
    F[y + j] += F[d] * F[x + j] + ROOT_HALF * dot(k - j - 1, d + 1, x + j + 1);
    addScaled(k - j - 1, ROOT_HALF * F[x + j], d + 1, y + j + 1);
  }
}

/** Estimates from above the longest step up to `limit`, which is −1/λ for the least eigenvalue λ of L⁻¹DL⁻ᵀ. */
function estimateStep(k: i32, l: i32, d: i32, limit: f64, tolerance: f64): f64 {
  const diagonal = takeReals(MOST_STEPS);
  const beside = takeReals(MOST_STEPS + 1);
  const x = takeReals(k);
  const y = takeReals(k);
  let previous = takeReals(k);
  let q = takeReals(k);
  clear(k, previous);
  for (let i = 0, state = 1; i < k; i++) {
    state = (75 * state + 74) % 65537;
    F[q + i] = state - 32768;
  }
  scale(k, 1 / Math.sqrt(dot(k, q, q)), q, q);
  F[beside] = 0;
  let least = -1 / limit;
  for (let step = 0; step < MOST_STEPS; step++) {
    spend(2 * k * k);
    copy(k, q, x);
    substituteBackwards(k, l, x);
    applyPacked(k, d, x, y);
    substituteForwards(k, l, y);
    F[diagonal + step] = dot(k, q, y);
    addScaled(k, -F[diagonal + step], q, y);
    addScaled(k, -F[beside + step], previous, y);
    const norm = Math.sqrt(dot(k, y, y));
    F[beside + step + 1] = norm;
    const before = least;
    least = leastOfTridiagonal(step + 1, diagonal, beside, least);
    if (!(norm > -SETTLED * tolerance * least)) break;
    if (step + 1 >= FEWEST_STEPS && least - before > SETTLED * tolerance * least) break;
    const next = previous;
    scale(k, 1 / norm, y, next);
    previous = q;
    q = next;
  }
  return least < -1 / limit ? -1 / least : limit;
}

function stepInBlock(k: i32, l: i32, v: i32, d: i32, limit: f64, tolerance: f64): f64 {
  const length = packedLength(k);
  const sum = takeReals(length);
  const trial = takeReals(k * k);
  let low: f64 = 0;
  let high = limit;
  for (let j = 0, at = 0; j < k; at += k - j, j++) if (F[v + at] + high * F[d + at] < 0) high = -F[v + at] / F[d + at];
  let alpha = high < limit ? (1 - tolerance) * high : high;
  if (k >= LANCZOS_ORDER) {
    const estimate = estimateStep(k, l, d, high, tolerance);
    if (estimate < high) {
      high = estimate;
      alpha = (1 - 0.5 * tolerance) * high;
    }
  }
  // The search goes down from the top in growing cuts before it bisects.
  for (let tried = 0, cut = FIRST_CUT * tolerance; tried < MOST_TRIALS; tried++, cut *= 2) {
    copy(length, v, sum);
    addScaled(length, alpha, d, sum);
    unpackLower(k, sum, trial);
    if (isDefinite(k, trial)) low = alpha;
    else high = alpha;
    if (low >= (1 - MARGIN * tolerance) * high) break;
    alpha = low > 0 ? 0.5 * (low + high) : high * larger(0.5, 1 - cut);
  }
  return low;
}

/**
 * The largest α ≤ `limit` with V + α·D definite, less at most the share `tolerance`. V is the S of the scaling if `side`
 * is 0, and its Z if that is 1.
 */
// prettier-ignore
export function longestStep(
  blocks: i32, end: i32, side: i32, v: i32, d: i32, limit: f64, tolerance: f64, scratch: i32,
): f64 {
  for (let block = blocks; block < end; block += BLOCK) {
    const k = I[block + ORDER];
    const offset = I[block + OFFSET];
    resetScratch(scratch);
    limit = stepInBlock(k, I[block + SCALING] + (2 + side) * k * k, v + offset, d + offset, limit, tolerance);
  }
  return limit;
}
