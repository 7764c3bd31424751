import { settings } from './settings.js';

/** A copy of a row or a column as it was at some moment. */
export interface Entries {
  readonly indices: number[];
  readonly values: number[];
}

/** `value`, or 0 if it is only the rounding error of terms whose magnitudes add up to `size`. */
export function denoised(value: number, size: number): number {
  return Math.abs(value) <= settings.rounding * size ? 0 : value;
}

/** Whether other numbers may be derived from this one, which comes from terms of this size. 0 and ±∞ count as exact. */
export function isReliable(value: number, size: number): boolean {
  const magnitude = Math.abs(value);
  if (magnitude === 0 || magnitude === Infinity) return true;
  return size <= settings.growth * magnitude && magnitude < settings.range && magnitude * settings.range > 1;
}

export function clamp(value: number, lower: number, upper: number): number {
  return value < lower ? lower : value > upper ? upper : value;
}

/** first + ⟨entries, v⟩, without rounding error where the terms cancel. */
export function sumOf(first: number, { indices, values }: Entries, v: Float64Array): number {
  let sum = first;
  let size = Math.abs(first);
  for (let k = 0; k < indices.length; k++) {
    const term = values[k] * v[indices[k]];
    sum += term;
    size += Math.abs(term);
  }
  return denoised(sum, size);
}

/** −v, with no −0 in it. */
export const negated = (v: Float64Array): Float64Array => v.map((value) => 0 - value);
