// The Schur complement ⟨Aᵢ, H(Aⱼ)⟩ of sparse matrices under the scaling of scaling.ts. If Aⱼ = Σ pqᵀ, then
// Z·Aⱼ·S⁻¹ = Σ (Zp)(S⁻¹q)ᵀ, which is formed only at the positions that Aⱼ and the later matrices use. The densest come
// first, so that their entries are visited least often (Fujisawa, Kojima and Nakata). Four Aⱼ go at once, in SIMD lanes.
import {
  BLOCK,
  FIRST_ENTRY,
  FIRST_TERM,
  MATRICES,
  ORDER,
  POSITION,
  POSITIONS,
  SCALING,
  UNITS,
  UNKNOWN,
  USED,
  VALUES,
  VECTORS,
} from './block.js';
import { spend } from './effort.js';
import { F, I, least, most } from './memory.js';
import { foldDown } from './multiply.js';
import { packedIndex, packedLength, ROOT_HALF } from './packed.js';
import { applyToBlock, beginScaling } from './scaling.js';
import { indexOf } from './schur-data.js';
import { resetScratch, scratchTop, takeReals } from './scratch.js';
import type { f64, i32 } from './types.js';
import { addScaled, clear, copy, gatherFours, interleaveFours, sampleFours } from './vectors.js';

/** A diagonal entry below this share of its terms has cancelled. */
const CANCELLATION: f64 = 1e-12;

function termCount(block: i32, j: i32): i32 {
  return I[I[block + FIRST_TERM] + j + 1] - I[I[block + FIRST_TERM] + j];
}

/** Adds Zp and S⁻¹q for each term of matrix j to the columns at `out`. */
export function scaleTerms(block: i32, j: i32, out: i32): void {
  const k = I[block + ORDER];
  const scaling = I[block + SCALING];
  const units = I[block + UNITS] + I[I[block + FIRST_TERM] + j];
  for (let t = termCount(block, j) - 1; t >= 0; t--) {
    const side = I[units + t] & 1;
    copy(k, scaling + (side * k + (I[units + t] >> 1)) * k, out + (2 * t + side) * k);
  }
  for (let e = I[I[block + FIRST_ENTRY] + j]; e < I[I[block + FIRST_ENTRY] + j + 1]; e++) {
    const at = I[block + POSITIONS] + 2 * I[I[block + POSITION] + e];
    const row = I[at];
    const column = I[at + 1];
    const value = F[I[block + VALUES] + e];
    const own = I[I[block + VECTORS] + 2 * e];
    const mirrored = I[I[block + VECTORS] + 2 * e + 1];
    addScaled(k, row === column ? 2 * value : value, scaling + (own & 1 ? k + column : row) * k, out + own * k);
    if (row !== column) addScaled(k, value, scaling + (mirrored & 1 ? k + row : column) * k, out + mirrored * k);
  }
}

/** Writes twice H(Aⱼ) at the first `used` positions, in every fourth place from `lane` on. */
function sampleDensely(block: i32, j: i32, delta: f64, used: i32, lane: i32): void {
  const k = I[block + ORDER];
  const top = scratchTop();
  const packed = takeReals(packedLength(k));
  clear(packedLength(k), packed);
  for (let e = I[I[block + FIRST_ENTRY] + j]; e < I[I[block + FIRST_ENTRY] + j + 1]; e++) {
    const row = indexOf(block, e, 0);
    const column = indexOf(block, e, 1);
    F[packed + packedIndex(k, row, column)] += F[I[block + VALUES] + e] * (row === column ? 2 : 2 * ROOT_HALF);
  }
  applyToBlock(block, delta, packed);
  for (let p = 0, at = I[block + POSITIONS]; p < used; p++, at += 2) {
    F[lane + 4 * p] = F[packed + packedIndex(k, I[at], I[at + 1])] * (I[at] === I[at + 1] ? 2 : 2 * ROOT_HALF);
  }
  resetScratch(top);
}

/** Fills the table with twice H(Aⱼ) + shift·Aⱼ, for the `lanes` matrices from `first` on. */
function sampleImages(block: i32, first: i32, lanes: i32, delta: f64, shift: f64, table: i32): void {
  const k = I[block + ORDER];
  const used = I[I[block + USED] + first];
  let terms = 0;
  if (delta === 0) for (let lane = 0; lane < lanes; lane++) terms = most(terms, termCount(block, first + lane));
  const top = scratchTop();
  const length = 2 * terms * k;
  const columns = takeReals(4 * length);
  const interleaved = takeReals(4 * length);
  clear(4 * length, columns);
  for (let lane = 0; lane < lanes; lane++) {
    if (delta === 0 && termCount(block, first + lane) > 0) scaleTerms(block, first + lane, columns + lane * length);
  }
  interleaveFours(length, 1, columns, length, interleaved);
  sampleFours(used, I[block + POSITIONS], k, terms, interleaved, table);
  const samples: f64 = used;
  spend(8 * samples * terms + 8 * length);
  resetScratch(top);
  for (let j = first; j < first + lanes; j++) {
    if (delta > 0 || termCount(block, j) === 0) sampleDensely(block, j, delta, used, table + j - first);
    if (shift === 0) continue;
    for (let e = I[I[block + FIRST_ENTRY] + j]; e < I[I[block + FIRST_ENTRY] + j + 1]; e++) {
      const factor = indexOf(block, e, 0) === indexOf(block, e, 1) ? 4 * shift : 2 * shift;
      F[table + 4 * I[I[block + POSITION] + e] + j - first] += factor * F[I[block + VALUES] + e];
    }
  }
}

/** What ⟨Aⱼ, H(Aⱼ)⟩ would be with diagonal Z and S⁻¹. Its rounding error goes with this, however small it is itself. */
function sizeOfTerms(block: i32, j: i32): f64 {
  const k = I[block + ORDER];
  const z = I[block + SCALING];
  const inverse = z + k * k;
  let sum: f64 = 0;
  for (let e = I[I[block + FIRST_ENTRY] + j]; e < I[I[block + FIRST_ENTRY] + j + 1]; e++) {
    const at = I[block + POSITIONS] + 2 * I[I[block + POSITION] + e];
    const r = I[at] * (k + 1);
    const c = I[at + 1] * (k + 1);
    const value = F[I[block + VALUES] + e];
    sum += value * value * (F[z + r] * F[inverse + c] + F[z + c] * F[inverse + r]);
  }
  return sum;
}

/** The matrix being summed, its order, and whether it is by unknown or by the block's own matrices. */
let sum = 0;
let order = 0;
let byUnknown = false;

/** Adds the columns of the four matrices from `first` on, in either triangle, and writes their diagonal entries at `diagonal`. */
export function addFourColumns(block: i32, first: i32, sign: f64, table: i32, diagonal: i32): void {
  const count = I[block + MATRICES];
  const firstEntry = I[block + FIRST_ENTRY];
  const unknown = I[block + UNKNOWN];
  const products = diagonal + 4;
  const out = sum;
  const n = order;
  gatherFours(count - first, firstEntry + first, I[block + POSITION], I[block + VALUES], table, products);
  spend(4 * (I[firstEntry + count] - I[firstEntry + first]));
  for (let j = first; j < least(count, first + 4); j++) {
    const lane = products + j - 5 * first;
    F[diagonal + j - first] = F[lane + 4 * j];
    const column = out + (byUnknown ? I[unknown + j] : j) * n;
    if (byUnknown) for (let i = j; i < count; i++) F[column + I[unknown + i]] += sign * F[lane + 4 * i];
    else for (let i = j; i < count; i++) F[column + i] += sign * F[lane + 4 * i];
  }
}

/**
 * Adds sign·⟨Aᵢ, H(Aⱼ) + shift·Aⱼ⟩ to the lower triangle at `out`, of order `size`, with zeros above it. If `size` is 0, it writes each
 * block's own square there instead, one after the other. Where a diagonal entry cancels, the size of its terms is added
 * to its unknown's place in `cancelled`.
 */
// prettier-ignore
export function addSchurComplement(
  blocks: i32, end: i32, delta: f64, shift: f64, sign: f64, out: i32, size: i32, cancelled: i32, scratch: i32,
): void {
  beginScaling(blocks, end, scratch);
  const top = scratchTop();
  byUnknown = size > 0;
  sum = out;
  for (let block = blocks; block < end; block += BLOCK) {
    const count = I[block + MATRICES];
    if (count === 0) continue;
    order = byUnknown ? size : count;
    if (!byUnknown) clear(count * count, sum);
    resetScratch(top);
    const table = takeReals(4 * I[I[block + USED]]);
    const diagonal = takeReals(4 + 4 * count);
    for (let first = 0; first < count; first += 4) {
      const lanes = least(4, count - first);
      sampleImages(block, first, lanes, delta, shift, table);
      addFourColumns(block, first, sign, table, diagonal);
      for (let lane = 0; lane < lanes && delta === 0; lane++) {
        const terms = sizeOfTerms(block, first + lane);
        if (F[diagonal + lane] < CANCELLATION * terms) F[cancelled + I[I[block + UNKNOWN] + first + lane]] += terms;
      }
    }
    if (!byUnknown) sum += count * count;
  }
  foldDown(size, out);
}
