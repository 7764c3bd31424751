// A packed matrix of order k is its lower triangle by columns, times √2 off the diagonal.
import { spend } from './effort.js';
import { F } from './memory.js';
import { addProduct, mirror } from './multiply.js';
import type { f64, i32 } from './types.js';
import { addScaled, clear, scale } from './vectors.js';

export const ROOT_HALF: f64 = 0.7071067811865476;
/** A product goes entry by entry if fewer than k² over this are not zero. */
const SPARSE_PRODUCT = 8;

export function packedLength(k: i32): i32 {
  return (k >> 1) * (k + 1) + (k & 1) * ((k + 1) >> 1);
}

export function packedIndex(k: i32, row: i32, column: i32): i32 {
  return column * k - packedLength(column) + row;
}

/** Writes the lower triangle. */
export function unpackLower(k: i32, v: i32, out: i32): void {
  for (let j = 0; j < k; v += k - j, out += k + 1, j++) {
    F[out] = F[v];
    scale(k - j - 1, ROOT_HALF, v + 1, out + 1);
  }
}

export function unpack(k: i32, v: i32, out: i32): void {
  unpackLower(k, v, out);
  mirror(k, out);
}

/** Packs (M + Mᵀ)/2. */
export function packMean(k: i32, m: i32, out: i32): void {
  for (let j = 0; j < k; j++) {
    F[out++] = F[m + j + j * k];
    for (let i = j + 1; i < k; i++) F[out++] = ROOT_HALF * (F[m + i + j * k] + F[m + j + i * k]);
  }
}

/** C ← AB for square matrices, where entry (i, j) of A is at a + i·aDown + j·aAcross, and likewise for B. */
export function squareProduct(
  k: i32,
  a: i32,
  aDown: i32,
  aAcross: i32,
  b: i32,
  bDown: i32,
  bAcross: i32,
  c: i32,
): void {
  clear(k * k, c);
  addProduct(k, k, k, 1, a, aDown, aAcross, b, bDown, bAcross, c, k, 0);
}

/** out ← out + MV for a packed V. `spare` is a square matrix. */
export function addTimesPacked(k: i32, m: i32, v: i32, out: i32, spare: i32): void {
  let room = k * k;
  for (let at = v, end = v + packedLength(k); at < end && room > 0; at++) if (F[at] !== 0) room -= SPARSE_PRODUCT;
  if (room <= 0) {
    unpack(k, v, spare);
    addProduct(k, k, k, 1, m, 1, k, spare, 1, k, out, k, 0);
    return;
  }
  for (let j = 0; j < k; j++) {
    spend(k * (k - j));
    if (F[v] !== 0) addScaled(k, F[v], m + j * k, out + j * k);
    v++;
    for (let i = j + 1; i < k; i++, v++) {
      if (F[v] === 0) continue;
      addScaled(k, ROOT_HALF * F[v], m + i * k, out + j * k);
      addScaled(k, ROOT_HALF * F[v], m + j * k, out + i * k);
    }
  }
}
