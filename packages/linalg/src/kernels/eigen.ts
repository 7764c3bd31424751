// Householder reduction to tridiagonal form, then the QL algorithm with implicit shifts.
// The eigenvectors are built in strips of 8 rows, each of which stays in the first-level cache.
import { spend } from './effort.js';
import { F, I, larger, least } from './memory.js';
import type { f64, i32 } from './types.js';
import { addScaled, clear, copy, dot, largest, reflectStrip, rotateStrip, scale, updateAndApply } from './vectors.js';

const EPSILON: f64 = 2.220446049250313e-16;
/** Beside a matrix scaled to 1 this is nothing, and its square does not underflow. */
const NEGLIGIBLE: f64 = 1e-140;
/** Sweeps whose rotations are gathered before they are applied. */
const BATCH = 32;
/** Sweeps allowed for one eigenvalue. Two are usual. */
const MOST_SWEEPS = 200;

/** The reals that `eigen` needs at `work`. */
export function eigenWorkspace(n: i32): f64 {
  const order: f64 = n;
  return (order + 8) * order + (2 * BATCH + 8) * order + 2 * BATCH;
}

/** Turns x into v, with v₀ = 1 and (I − τvvᵀ)x = βe₀. Stores β and returns τ. */
function makeReflector(n: i32, x: i32, beta: i32): f64 {
  const head = F[x];
  const tail = dot(n - 1, x + 1, x + 1);
  F[x] = 1;
  F[beta] = head;
  if (tail < NEGLIGIBLE * NEGLIGIBLE) return 0;
  const norm = Math.sqrt(head * head + tail);
  F[beta] = head > 0 ? -norm : norm;
  scale(n - 1, 1 / (head - F[beta]), x + 1, x + 1);
  return (F[beta] - head) / F[beta];
}

/**
 * Leaves the diagonal in d, the subdiagonal in e and reflector j below a's diagonal in column j.
 * Step j's update A ← A − vwᵀ − wvᵀ waits for step j + 1's product with A, so that each step reads A once.
 */
function tridiagonalise(n: i32, a: i32, d: i32, e: i32, taus: i32, work: i32): void {
  let w = work;
  let y = work + n;
  let v = w;
  clear(n, w);
  for (let j = 0; j < n; j++) {
    spend(n * (n - j));
    const u = a + j * n;
    addScaled(n - j, -F[w + j], v + j, u + j);
    addScaled(n - j, -F[v + j], w + j, u + j);
    F[d + j] = F[u + j];
    const rest = n - j - 1;
    if (rest === 0) break;
    const tau = makeReflector(rest, u + j + 1, e + j);
    F[taus + j] = tau;
    clear(rest, y + j + 1);
    for (let k = j + 1; k < n; k++) {
      const column = a + k * n;
      const i = k + 1;
      F[column + k] -= 2 * F[v + k] * F[w + k];
      const sum = updateAndApply(n - i, column + i, F[w + k], v + i, F[v + k], w + i, F[u + k], y + i, u + i);
      F[y + k] += sum + F[column + k] * F[u + k];
    }
    scale(rest, tau, y + j + 1, y + j + 1);
    addScaled(rest, -0.5 * tau * dot(rest, y + j + 1, u + j + 1), u + j + 1, y + j + 1);
    const spare = w;
    w = y;
    y = spare;
    v = u;
  }
  F[e + n - 1] = 0;
}

/** Z ← Qᵀ = Hₙ₋₂ ⋯ H₀ in strips, then transposed. In this order a strip is untouched by the reflectors past it. */
function formBasis(n: i32, a: i32, taus: i32, z: i32): void {
  for (let top = 0; top < n; top += 8) {
    spend(n * top);
    const strip = z + top * n;
    clear(8 * n, strip);
    for (let i = top; i < least(n, top + 8); i++) F[strip + 8 * i + i - top] = 1;
    for (let j = least(n - 3, top + 6); j >= 0; j--) {
      reflectStrip(n - j - 1, F[taus + j], a + j * n + j + 1, strip + 8 * (j + 1));
    }
  }
  for (let i = 1; i < n; i++) {
    const row = z + (i & ~7) * n + (i & 7);
    for (let j = 0; j < i; j++) {
      const opposite = z + (j & ~7) * n + (j & 7) + 8 * i;
      const entry = F[row + 8 * j];
      F[row + 8 * j] = F[opposite];
      F[opposite] = entry;
    }
  }
}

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
function diagonalise(n: i32, d: i32, e: i32, z: i32, log: i32): boolean {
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

/**
 * The eigenvalues of the matrix whose lower triangle is at `a`, ascending. If `wantVectors` is 1 the eigenvectors
 * replace it. Returns 0 if it is not finite.
 */
export function eigen(n: i32, a: i32, values: i32, wantVectors: i32, work: i32): i32 {
  let size: f64 = 1e-300;
  for (let j = 0; j < n; j++) size = larger(size, largest(n - j, a + j + j * n));
  for (let j = 0; j < n; j++) {
    const column = a + j + j * n;
    scale(n - j, 1 / size, column, column);
    if (!(dot(n - j, column, column) < Infinity)) return 0;
  }
  const z = work;
  const log = z + (n + 8) * n;
  const d = log + 2 * BATCH * (n + 1);
  const e = d + n;
  const taus = e + n;
  const order = 2 * (taus + n);
  tridiagonalise(n, a, d, e, taus, log);
  if (wantVectors === 1) formBasis(n, a, taus, z);
  if (!diagonalise(n, d, e, wantVectors * z, log)) return 0;

  for (let j = 0; j < n; j++) {
    let i = j;
    for (; i > 0 && F[d + I[order + i - 1]] > F[d + j]; i--) I[order + i] = I[order + i - 1];
    I[order + i] = j;
  }
  for (let j = 0; j < n; j++) {
    F[values + j] = size * F[d + I[order + j]];
    if (wantVectors === 0) continue;
    for (let top = 0; top < n; top += 8) copy(least(8, n - top), z + top * n + 8 * I[order + j], a + top + j * n);
  }
  return 1;
}
