import { transposeRows } from '@alm/core';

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

export function transpose({ start, index, values }: Sparse, width: number): Sparse {
  const out = transposeRows({ rowStart: start, columns: index, values }, width);
  return { start: out.rowStart, index: out.columns, values: out.values };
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
