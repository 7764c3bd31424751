// Cuppen's method: a tridiagonal matrix is two smaller ones plus a matrix of rank one, which in the eigenvectors of the
// two is D + ρzzᵀ. Nearly all the work is in the products of those eigenvectors with the new ones.
import { copyFromStrips, diagonalise, EPSILON, sortAscending } from './implicit-ql.js';
import { F, I, larger } from './memory.js';
import { addProduct } from './multiply.js';
import { resetScratch, scratchTop, takeInts, takeReals } from './scratch.js';
import { updateByRankOne } from './secular.js';
import { half } from './triangular.js';
import type { f64, i32 } from './types.js';
import { clear, copy, largest } from './vectors.js';

/** Up to this order the QL algorithm is quicker. */
const LEAF_ORDER = 24;

// Where a column of the eigenvectors is not zero, or that it is an eigenvector of the whole already.
const UPPER = 0;
const BOTH = 1;
const LOWER = 2;
const DEFLATED = 3;

function solveLeaf(n: i32, d: i32, e: i32, q: i32, ldq: i32): boolean {
  const z = takeReals((n + 8) * n);
  clear((n + 8) * n, z);
  for (let i = 0; i < n; i++) F[z + (i & ~7) * n + 8 * i + (i & 7)] = 1;
  if (!diagonalise(n, d, e, z)) return false;
  for (let j = 0; j < n; j++) copyFromStrips(n, z, j, q + j * ldq);
  return true;
}

/** Marks the columns whose zⱼ is negligible, or becomes zero by a rotation with a column of nearly the same dⱼ. */
function deflate(n: i32, d: i32, z: i32, rho: f64, q: i32, ldq: i32, order: i32, kinds: i32): void {
  const tolerance = 2 * EPSILON * (larger(largest(n, d), rho) + EPSILON);
  for (let k = 0, previous = -1; k < n; k++) {
    const j = I[order + k];
    if (rho * Math.abs(F[z + j]) <= tolerance) {
      I[kinds + j] = DEFLATED;
      continue;
    }
    const p = previous;
    previous = j;
    if (p < 0) continue;
    const length = Math.sqrt(F[z + j] * F[z + j] + F[z + p] * F[z + p]);
    const cos = F[z + j] / length;
    const sin = F[z + p] / length;
    const gap = F[d + j] - F[d + p];
    if (Math.abs(gap * cos * sin) > tolerance) continue;
    for (let i = 0, left = q + p * ldq, right = q + j * ldq; i < n; i++) {
      const entry = F[left + i];
      F[left + i] = cos * entry - sin * F[right + i];
      F[right + i] = sin * entry + cos * F[right + i];
    }
    F[z + j] = length;
    F[d + j] = larger(F[d + p], F[d + j] - gap * sin * sin);
    F[d + p] += gap * sin * sin;
    if (I[kinds + j] !== I[kinds + p]) I[kinds + j] = BOTH;
    I[kinds + p] = DEFLATED;
  }
}

/** Joins the solutions for the first m and the other rows, between which the matrix has the entry `link`. */
function merge(n: i32, m: i32, d: i32, link: f64, q: i32, ldq: i32): void {
  const z = takeReals(n);
  const order = takeInts(n);
  const kinds = takeInts(n);
  const rho = 2 * Math.abs(link);
  for (let j = 0; j < n; j++) {
    const column = q + j * ldq;
    F[z + j] = Math.sqrt(0.5) * (j < m ? F[column + m - 1] : link < 0 ? -F[column + m] : F[column + m]);
    I[kinds + j] = j < m ? UPPER : LOWER;
  }
  sortAscending(n, d, order);
  deflate(n, d, z, rho, q, ldq, order, kinds);

  // The columns are grouped by kind, so that the products pass over their zeros.
  const next = takeInts(DEFLATED + 1);
  for (let kind = UPPER, count = 0; kind <= DEFLATED; kind++) {
    I[next + kind] = count;
    for (let j = 0; j < n; j++) if (I[kinds + j] === kind) count++;
  }
  const firstBoth = I[next + BOTH];
  const firstLower = I[next + LOWER];
  const live = I[next + DEFLATED];
  const grouped = takeReals(n * n);
  const values = takeReals(n);
  const poles = takeReals(live);
  const weights = takeReals(live);
  const places = takeInts(live);
  for (let k = 0, count = 0; k < n; k++) {
    const j = I[order + k];
    const place = I[next + I[kinds + j]];
    I[next + I[kinds + j]] = place + 1;
    copy(n, q + j * ldq, grouped + place * n);
    F[values + place] = F[d + j];
    if (place >= live) continue;
    F[poles + count] = F[d + j];
    F[weights + count] = F[z + j];
    I[places + count++] = place;
  }
  const vectors = takeReals(live * live);
  updateByRankOne(live, poles, weights, rho, values, vectors);
  for (let j = 0; j < live; j++) {
    copy(live, vectors + j * live, z);
    for (let i = 0; i < live; i++) F[vectors + I[places + i] + j * live] = F[z + i];
    clear(n, q + j * ldq);
  }
  addProduct(m, live, firstLower, 1, grouped, 1, n, vectors, 1, live, q, ldq, 0);
  const lower = grouped + m + firstBoth * n;
  addProduct(n - m, live, live - firstBoth, 1, lower, 1, n, vectors + firstBoth, 1, live, q + m, ldq, 0);
  for (let j = live; j < n; j++) copy(n, grouped + j * n, q + j * ldq);
  copy(n, values, d);
}

/** Replaces d by the eigenvalues, in no order, and the square of zeros at `q` by their vectors. */
export function divideAndConquer(n: i32, d: i32, e: i32, q: i32, ldq: i32): boolean {
  const top = scratchTop();
  if (n <= LEAF_ORDER) {
    if (!solveLeaf(n, d, e, q, ldq)) return false;
  } else {
    const m = half(n);
    const link = F[e + m - 1];
    F[d + m - 1] -= Math.abs(link);
    F[d + m] -= Math.abs(link);
    if (!divideAndConquer(m, d, e, q, ldq) || !divideAndConquer(n - m, d + m, e + m, q + m + m * ldq, ldq))
      return false;
    merge(n, m, d, link, q, ldq);
  }
  resetScratch(top);
  return true;
}
