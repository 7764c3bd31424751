// Solves and products with the matrix that supernodal.ts has factored.
import { spend } from './effort.js';
import { F, I, least } from './memory.js';
import {
  BORDER,
  BORDER_START,
  COLUMN_START,
  FIRST,
  FRONTS,
  INVERSE,
  ORIGINAL,
  ROW,
  SIZE,
  STORE,
  STORE_END,
  VALUE,
} from './record.js';
import { resetScratch, takeReals } from './scratch.js';
import { STREAMS } from './triangular.js';
import type { f64, i32 } from './types.js';
import { addScaled, clear, copy, dot, largest, subtractProduct } from './vectors.js';

/** A step of refinement must shrink the residual by this factor for another to follow. */
const PROGRESS: f64 = 0.5;

/** x ← L⁻¹x for one panel, whose own part of x is at `own`. */
function forwards(m: i32, width: i32, panel: i32, border: i32, own: i32, x: i32, dense: i32): void {
  copy(width, own, dense);
  clear(m - width, dense + width);
  for (let left = 0; left < width; left += STREAMS) {
    const right = least(width, left + STREAMS);
    for (let j = left; j < right; j++) {
      const known = F[dense + j];
      F[own + j] = known;
      for (let i = j + 1; i < right; i++) F[dense + i] -= known * F[panel + i + j * m];
    }
    subtractProduct(
      m - right,
      right - left,
      panel + right + left * m,
      m,
      dense + left,
      1,
      dense + right,
      dense + right,
    );
  }
  for (let i = width; i < m; i++) F[x + I[border + i - width]] += F[dense + i];
}

/** x ← L⁻ᵀD⁻¹x for one panel. */
function backwards(m: i32, width: i32, panel: i32, border: i32, own: i32, x: i32, dense: i32, inverse: i32): void {
  for (let i = width; i < m; i++) F[dense + i] = F[x + I[border + i - width]];
  for (let j = width - 1; j >= 0; j--) {
    const value = F[own + j] * F[inverse + j] - dot(m - j - 1, panel + j + 1 + j * m, dense + j + 1);
    F[dense + j] = value;
    F[own + j] = value;
  }
}

/** x ← L⁻ᵀD⁻¹L⁻¹x, in the order of the analysis. `dense` has n reals. */
export function substitutePanels(record: i32, x: i32, dense: i32): void {
  const fronts = I[record + FRONTS];
  const first = I[record + FIRST];
  const borderStart = I[record + BORDER_START];
  const border = I[record + BORDER];
  const inverse = I[record + INVERSE];
  let panel = I[record + STORE];
  spend(I[record + STORE_END] - panel);
  for (let f = 0, j = 0, at = border; f < fronts; f++) {
    const width = I[first + f + 1] - j;
    const end = border + I[borderStart + f + 1];
    if (width === 1) {
      const known = F[x + j];
      for (panel++; at < end; at++) F[x + I[at]] -= known * F[panel++];
    } else {
      forwards(width + end - at, width, panel, at, x + j, x, dense);
      panel += width * (width + end - at);
      at = end;
    }
    j += width;
  }
  for (let f = fronts - 1; f >= 0; f--) {
    const j = I[first + f];
    const width = I[first + f + 1] - j;
    const start = border + I[borderStart + f];
    const end = border + I[borderStart + f + 1];
    panel -= width * (width + end - start);
    if (width === 1) {
      let sum = F[x + j] * F[inverse + j];
      for (let at = end - 1, l = panel + 1 - start; at >= start; at--) sum -= F[l + at] * F[x + I[at]];
      F[x + j] = sum;
    } else backwards(width + end - start, width, panel, start, x + j, x, dense, inverse + j);
  }
}

/** y ← y + αKx, in the order of the analysis. */
export function addSymmetricProduct(record: i32, alpha: f64, x: i32, y: i32): void {
  const n = I[record + SIZE];
  const start = I[record + COLUMN_START];
  const row = I[record + ROW];
  const value = I[record + VALUE];
  for (let j = 0, at = 0; j < n; j++) {
    const end = I[start + j + 1];
    const own = alpha * F[x + j];
    let sum = F[value + at] * F[x + j];
    for (at++; at < end; at++) {
      const i = I[row + at];
      const entry = F[value + at];
      sum += entry * F[x + i];
      F[y + i] += entry * own;
    }
    F[y + j] += alpha * sum;
  }
}

/** A new copy of the vector in the order of the analysis. */
function reordered(record: i32, vector: i32): i32 {
  const n = I[record + SIZE];
  const original = I[record + ORIGINAL];
  const x = takeReals(n);
  for (let k = 0; k < n; k++) F[x + k] = F[vector + I[original + k]];
  return x;
}

function restoreOrder(record: i32, x: i32, vector: i32): void {
  const n = I[record + SIZE];
  const original = I[record + ORIGINAL];
  for (let k = 0; k < n; k++) F[vector + I[original + k]] = F[x + k];
}

/** Replaces the vector x by Kx. */
export function multiplyInPlace(record: i32, vector: i32, scratch: i32): void {
  resetScratch(scratch);
  const y = takeReals(I[record + SIZE]);
  clear(I[record + SIZE], y);
  addSymmetricProduct(record, 1, reordered(record, vector), y);
  restoreOrder(record, y, vector);
}

/** Replaces the right-hand side by the solution that the factors give. */
export function solveInPlace(record: i32, vector: i32, scratch: i32): void {
  resetScratch(scratch);
  const x = reordered(record, vector);
  substitutePanels(record, x, vector);
  restoreOrder(record, x, vector);
}

/** The same with iterative refinement. Returns ‖b − Kx‖∞, or Infinity if that is not finite. */
export function refineInPlace(record: i32, vector: i32, tolerance: f64, steps: i32, scratch: i32): f64 {
  const n = I[record + SIZE];
  resetScratch(scratch);
  const b = reordered(record, vector);
  const residual = takeReals(n);
  let x = takeReals(n);
  let trial = takeReals(n);
  let error: f64 = Infinity;
  copy(n, b, residual);
  for (let step = 0; step <= steps; step++) {
    copy(n, residual, trial);
    substitutePanels(record, trial, vector);
    if (step > 0) addScaled(n, 1, x, trial);
    copy(n, b, residual);
    addSymmetricProduct(record, -1, trial, residual);
    const size = dot(n, residual, residual) >= 0 ? largest(n, residual) : Infinity;
    if (step > 0 && !(size < error)) break;
    const spare = x;
    x = trial;
    trial = spare;
    const slow = size >= PROGRESS * error;
    error = size;
    if (slow || error <= tolerance) break;
  }
  restoreOrder(record, x, vector);
  return error;
}
