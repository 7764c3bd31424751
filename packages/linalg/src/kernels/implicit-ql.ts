// The QL algorithm with implicit shifts, for a tridiagonal matrix with the diagonal d and the subdiagonal e.
// The eigenvectors are built in strips of 8 rows, each of which stays in the first-level cache.
import { spend } from './effort.js';
import { F, I, least } from './memory.js';
import { takeReals } from './scratch.js';
import { NEGLIGIBLE } from './tridiagonal.js';
import type { f64, i32 } from './types.js';
import { copy, rotateStrip } from './vectors.js';

export const EPSILON: f64 = 2.220446049250313e-16;
/** Sweeps whose rotations are gathered before they are applied. */
const BATCH = 32;
/** Sweeps allowed for one eigenvalue. Two are usual. */
const MOST_SWEEPS = 200;

/** One shifted sweep over rows first…last. Writes a (cos, sin) for each rotation and returns their number. */
function sweep(first: i32, last: i32, d: i32, e: i32, rotations: i32): i32 {
  const gap = (F[d + first + 1] - F[d + first]) / (2 * F[e + first]);
  const root = Math.sqrt(gap * gap + 1);
  let g = F[d + last] - F[d + first] + F[e + first] / (gap < 0 ? gap - root : gap + root);
  let sin: f64 = 1;
  let cos: f64 = 1;
  let moved: f64 = 0;
  for (let i = last - 1; i >= first; i--, rotations += 2) {
    const bulge = sin * F[e + i];
    const b = cos * F[e + i];
    const square = bulge * bulge + g * g;
    const radius = Math.sqrt(square);
    F[e + i + 1] = radius;
    if (radius < NEGLIGIBLE) {
      F[d + i + 1] -= moved;
      F[e + last] = 0;
      return last - 1 - i;
    }
    // The division runs beside the square root, not after it.
    const inverse = radius * (1 / square);
    sin = bulge * inverse;
    cos = g * inverse;
    const diagonal = F[d + i + 1] - moved;
    const t = (F[d + i] - diagonal) * sin + 2 * b * cos;
    moved = sin * t;
    F[d + i + 1] = diagonal + moved;
    g = cos * t - b;
    F[rotations] = cos;
    F[rotations + 1] = sin;
  }
  F[d + first] -= moved;
  F[e + first] = g;
  F[e + last] = 0;
  return last - first;
}

/** Applies logged sweeps to Z. Each is its last row and its length, then its rotations. */
function replay(n: i32, log: i32, end: i32, z: i32): void {
  for (let top = 0; top < n; top += 8) {
    spend(end - log);
    for (let at = log; at < end; at += 2 + 2 * I[2 * at + 1]) {
      rotateStrip(I[2 * at + 1], at + 2, z + top * n + 8 * I[2 * at]);
    }
  }
}

/** Diagonalises (d, e), and rotates Z along unless it is 0. */
export function diagonalise(n: i32, d: i32, e: i32, z: i32): boolean {
  const log = takeReals(2 * BATCH * (n + 1));
  let end = log;
  for (let first = 0; first < n; first++) {
    for (let sweeps = 0; ; sweeps++) {
      let last = first;
      for (; last < n - 1; last++) {
        const beside = Math.abs(F[d + last]) + Math.abs(F[d + last + 1]);
        // The floor of ε² lets a cluster at zero split, which the relative test alone is slow to do.
        if (Math.abs(F[e + last]) <= 0.5 * EPSILON * (beside + EPSILON)) break;
      }
      if (last === first) break;
      if (sweeps === MOST_SWEEPS) return false;
      const count = sweep(first, last, d, e, end + 2);
      spend(count);
      if (z === 0) continue;
      I[2 * end] = last;
      I[2 * end + 1] = count;
      end += 2 + 2 * count;
      if (end - log > 2 * (BATCH - 1) * n) {
        replay(n, log, end, z);
        end = log;
      }
    }
  }
  if (z !== 0) replay(n, log, end, z);
  return true;
}

/** Copies column j of a square matrix in strips. */
export function copyFromStrips(n: i32, z: i32, j: i32, out: i32): void {
  for (let top = 0; top < n; top += 8) copy(least(8, n - top), z + top * n + 8 * j, out + top);
}

/** Lists at `order` the places of the values from the least up. */
export function sortAscending(n: i32, values: i32, order: i32): void {
  for (let j = 0; j < n; j++) {
    let i = j;
    for (; i > 0 && F[values + I[order + i - 1]] > F[values + j]; i--) I[order + i] = I[order + i - 1];
    I[order + i] = j;
  }
}
