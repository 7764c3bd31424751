import { zeros } from '@alm/core';

/** A matrix in compressed rows. */
export interface Sparse {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly values: Float64Array;
}

/** out ← Ax. */
export function times({ start, index, values }: Sparse, x: Float64Array, out: Float64Array): void {
  for (let i = 0, k = 0, rows = start.length - 1; i < rows; i++) {
    let sum = 0;
    for (const end = start[i + 1]; k < end; k++) sum += values[k] * x[index[k]];
    out[i] = sum;
  }
}

export function transpose(a: Sparse, columns: number): Sparse {
  const count = a.start[a.start.length - 1];
  const out = { start: new Int32Array(columns + 1), index: new Int32Array(count), values: zeros(count) };
  countColumns(a.index, count, out.start);
  accumulate(out.start);
  placeBackwards(a, out);
  return out;
}

function countColumns(index: Int32Array, count: number, counts: Int32Array): void {
  for (let k = 0; k < count; k++) counts[index[k]]++;
}

function accumulate(counts: Int32Array): void {
  for (let j = 1; j < counts.length; j++) counts[j] += counts[j - 1];
}

/** Fills each column from its end, which `out.start` holds at first. */
function placeBackwards({ start, index, values }: Sparse, out: Sparse): void {
  for (let i = start.length - 2; i >= 0; i--) {
    for (let k = start[i + 1] - 1; k >= start[i]; k--) {
      const at = --out.start[index[k]];
      out.index[at] = i;
      out.values[at] = values[k];
    }
  }
}

/** How many columns have an entry in a range of rows. `marks` must not hold `to` yet, and is left with it at those. */
export function widthOf({ start, index }: Sparse, from: number, to: number, marks: Int32Array): number {
  let width = 0;
  for (let k = start[from], end = start[to]; k < end; k++) {
    width += marks[index[k]] === to ? 0 : 1;
    marks[index[k]] = to;
  }
  return width;
}

/** outᵢ ← (Ax)ᵢ on some rows. */
export function timesOnRows(
  { start, index, values }: Sparse,
  rows: Int32Array,
  x: Float64Array,
  out: Float64Array,
): void {
  for (let e = 0; e < rows.length; e++) {
    const i = rows[e];
    let sum = 0;
    for (let k = start[i], end = start[i + 1]; k < end; k++) sum += values[k] * x[index[k]];
    out[i] = sum;
  }
}

/** out ← out + Σ zᵢ·aᵢ over some rows aᵢ. */
export function addRows({ start, index, values }: Sparse, rows: Int32Array, z: Float64Array, out: Float64Array): void {
  for (let e = 0; e < rows.length; e++) {
    const i = rows[e];
    const factor = z[i];
    for (let k = start[i], end = start[i + 1]; k < end; k++) out[index[k]] += factor * values[k];
  }
}
