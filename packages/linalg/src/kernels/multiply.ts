import { spend } from './effort.js';
import { F, least, most } from './memory.js';
import type { f64, i32 } from './types.js';
import { addScaled, clear, interleaveFours, multiplyTiles, packFours } from './vectors.js';

/** Terms summed in one pass: a packed 4 × DEPTH sliver of B stays in the first-level cache. */
const DEPTH = 256;
/** Rows of A packed at once: HEIGHT × DEPTH stays in the second-level cache. */
const HEIGHT = 128;
/** Columns of B packed at once, which share the cost of packing A. */
const WIDTH = 1024;

const EDGE_TILE = 128;
const PACKED_A = 256;
const PACKED_B = PACKED_A + HEIGHT * DEPTH;

/** The first address that the kernels do not keep for themselves. */
export function firstFreeAddress(): i32 {
  return PACKED_B + WIDTH * DEPTH;
}

/** Packs αA, m × k with entry (i, p) at a + i·down + p·across, into slivers of 4 rows padded with zeros. */
function pack(m: i32, k: i32, alpha: f64, a: i32, down: i32, across: i32, to: i32): void {
  let i = 0;
  for (; i + 4 <= m; i += 4, to += 4 * k) {
    if (down === 1) packFours(k, alpha, a + i, across, to);
    else if (across === 1) interleaveFours(k, alpha, a + i * down, down, to);
    else break;
  }
  for (; i < m; i += 4, to += 4 * k) {
    clear(4 * k, to);
    for (let row = least(4, m - i) - 1; row >= 0; row--) {
      for (let p = 0; p < k; p++) F[to + 4 * p + row] = alpha * F[a + (i + row) * down + p * across];
    }
  }
}

/** C ← C + ABᵀ for packed A (m × k) and one packed sliver B of n ≤ 4 rows. */
function multiplySliver(m: i32, n: i32, k: i32, a: i32, b: i32, c: i32, ldc: i32): void {
  const whole = n === 4 ? m >> 2 : 0;
  multiplyTiles(whole, k, a, b, c, ldc);
  for (let i = 4 * whole; i < m; i += 4) {
    clear(16, EDGE_TILE);
    multiplyTiles(1, k, a + i * k, b, EDGE_TILE, 4);
    for (let j = 0; j < n; j++) addScaled(least(4, m - i), 1, EDGE_TILE + 4 * j, c + i + j * ldc);
  }
}

/**
 * C ← C + αAB, with C of m × n. Entry (i, j) of A is at a + i·aDown + j·aAcross, and likewise for B.
 * If `lower` is 1, only the entries on and below the diagonal come out right, and some above it change.
 */
// prettier-ignore
export function addProduct(
  m: i32, n: i32, k: i32, alpha: f64,
  a: i32, aDown: i32, aAcross: i32,
  b: i32, bDown: i32, bAcross: i32,
  c: i32, ldc: i32, lower: i32,
): void {
  for (let left = 0; left < n; left += WIDTH) {
    const width = least(WIDTH, n - left);
    for (let p = 0; p < k; p += DEPTH) {
      const depth = least(DEPTH, k - p);
      pack(width, depth, alpha, b + p * bDown + left * bAcross, bAcross, bDown, PACKED_B);
      for (let top = lower * left; top < m; top += HEIGHT) {
        const height = least(HEIGHT, m - top);
        spend(height * width * depth);
        pack(height, depth, 1, a + top * aDown + p * aAcross, aDown, aAcross, PACKED_A);
        for (let j = 0; j < width; j += 4) {
          const skip = lower * most(0, left + j - top);
          if (skip >= height) break;
          const target = c + top + skip + (left + j) * ldc;
          multiplySliver(height - skip, least(4, width - j), depth, PACKED_A + skip * depth, PACKED_B + j * depth, target, ldc);
        }
      }
    }
  }
}

/** Side of the squares in which a matrix is transposed, so that both sides stay in cache. */
const SQUARE = 16;

/** B ← Aᵀ for A of m × n. */
export function transpose(m: i32, n: i32, a: i32, b: i32): void {
  for (let left = 0; left < n; left += SQUARE) {
    const right = least(n, left + SQUARE);
    for (let i = 0; i < m; i++) for (let j = left; j < right; j++) F[b + j + i * n] = F[a + i + j * m];
  }
}

/** Copies the lower triangle to the upper. */
export function mirror(n: i32, a: i32): void {
  for (let left = 0; left < n; left += SQUARE) {
    for (let i = left + 1; i < n; i++) {
      const right = least(i, left + SQUARE);
      for (let j = left; j < right; j++) F[a + j + i * n] = F[a + i + j * n];
    }
  }
}

/** Adds the upper triangle to the lower, and clears it. */
export function foldDown(n: i32, a: i32): void {
  for (let left = 0; left < n; left += SQUARE) {
    for (let i = left + 1; i < n; i++) {
      const right = least(i, left + SQUARE);
      for (let j = left; j < right; j++) {
        F[a + i + j * n] += F[a + j + i * n];
        F[a + j + i * n] = 0;
      }
    }
  }
}
