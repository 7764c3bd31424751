// Householder reduction of a symmetric matrix to tridiagonal form, T = QᵀAQ with Q = H₀ ⋯ Hₙ₋₂, and the way back.
import { spend } from './effort.js';
import { F, least } from './memory.js';
import { addProduct } from './multiply.js';
import { takeReals } from './scratch.js';
import { divideByTriangle } from './triangular.js';
import type { f64, i32 } from './types.js';
import { addScaled, clear, copy, dot, reflectStrip, scale, updateAndApply } from './vectors.js';

/** Beside a matrix scaled to 1 this is nothing, and its square does not underflow. */
export const NEGLIGIBLE: f64 = 1e-140;
/** Reflectors applied at once. More make the matrix products faster, and add work on zeros. */
const REFLECTORS = 40;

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
export function tridiagonalise(n: i32, a: i32, d: i32, e: i32, taus: i32): void {
  let w = takeReals(n);
  let y = takeReals(n);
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
    let k = j + 1;
    if ((rest & 1) === 1) {
      // An odd column goes alone, so that the others go in pairs.
      const column = a + k + k * n;
      addScaled(rest, -F[w + k], v + k, column);
      addScaled(rest, -F[v + k], w + k, column);
      F[y + k] = dot(rest, column, u + k);
      addScaled(rest - 1, F[u + k], column + 1, y + k + 1);
      k++;
    }
    for (; k < n; k += 2) {
      const corner = a + k + k * n;
      F[corner] -= 2 * F[v + k] * F[w + k];
      F[corner + 1] -= F[v + k] * F[w + k + 1] + F[w + k] * F[v + k + 1];
      F[corner + n + 1] -= 2 * F[v + k + 1] * F[w + k + 1];
      F[y + k] += F[corner] * F[u + k] + F[corner + 1] * F[u + k + 1];
      F[y + k + 1] += F[corner + 1] * F[u + k] + F[corner + n + 1] * F[u + k + 1];
      updateAndApply(n - k, corner, n, v + k, w + k, u + k, y + k);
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
export function formBasis(n: i32, a: i32, taus: i32, z: i32): void {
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

/** Z ← QZ for a square Z. A run of reflectors is I − VTVᵀ, where T⁻¹ is the upper triangle of VᵀV with 1/τ on its diagonal. */
export function applyReflectors(n: i32, a: i32, taus: i32, z: i32): void {
  const gram = takeReals(REFLECTORS * REFLECTORS);
  const scaled = takeReals(n * REFLECTORS);
  const overlaps = takeReals(n * REFLECTORS);
  for (let right = n - 2; right > 0; right -= REFLECTORS) {
    const count = least(REFLECTORS, right);
    const left = right - count;
    const rows = n - left - 1;
    const v = a + left * n + left + 1;
    for (let j = 0; j < count; j++) {
      clear(F[taus + left + j] === 0 ? rows : j, v + j * n);
      copy(rows, v + j * n, scaled + j * rows);
    }
    clear(count * count, gram);
    addProduct(count, count, rows, 1, v, n, 1, v, 1, n, gram, count, 1);
    for (let j = 0; j < count; j++) F[gram + j + j * count] = F[taus + left + j] === 0 ? 1 : 1 / F[taus + left + j];
    divideByTriangle(rows, count, gram, count, 1, scaled, rows);
    clear(count * n, overlaps);
    addProduct(count, n, rows, 1, v, n, 1, z + left + 1, 1, n, overlaps, count, 0);
    addProduct(rows, n, count, -1, scaled, 1, rows, overlaps, 1, count, z + left + 1, n, 0);
  }
}
