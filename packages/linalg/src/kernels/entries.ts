// Products of r × k matrices that involve only `count` entries of a symmetric k × k matrix. Entry e and its mirror image
// are in the row and the column at `places + 2e`.
import { F, I } from './memory.js';
import type { i32 } from './types.js';
import { addScaled, dot } from './vectors.js';

/** out ← out + U·(V + Vᵀ), where V has these values. */
export function addEntryProduct(r: i32, count: i32, places: i32, values: i32, u: i32, out: i32): void {
  for (let e = 0; e < count; e++) {
    const i = r * I[places + 2 * e];
    const j = r * I[places + 2 * e + 1];
    addScaled(r, F[values + e], u + j, out + i);
    addScaled(r, F[values + e], u + i, out + j);
  }
}

/** Writes these entries of UᵀW + WᵀU. */
export function sampleEntries(r: i32, count: i32, places: i32, u: i32, w: i32, out: i32): void {
  for (let e = 0; e < count; e++) {
    const i = r * I[places + 2 * e];
    const j = r * I[places + 2 * e + 1];
    F[out + e] = dot(r, u + i, w + j) + dot(r, w + i, u + j);
  }
}
