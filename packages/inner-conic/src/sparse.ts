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

export function transpose({ start, index, values }: Sparse, columns: number): Sparse {
  const count = start[start.length - 1];
  const out = { start: new Int32Array(columns + 1), index: new Int32Array(count), values: new Float64Array(count) };
  for (let k = 0; k < count; k++) out.start[index[k] + 1]++;
  for (let j = 0; j < columns; j++) out.start[j + 1] += out.start[j];
  const next = out.start.slice();
  for (let i = 0, k = 0; k < count; i++) {
    for (const end = start[i + 1]; k < end; k++) {
      const at = next[index[k]]++;
      out.index[at] = i;
      out.values[at] = values[k];
    }
  }
  return out;
}

/** The distinct columns in a range of rows, ascending. `seen` is all zeros before and after. */
export function columnsOf({ start, index }: Sparse, from: number, to: number, seen: Uint8Array): number[] {
  const columns: number[] = [];
  for (let k = start[from]; k < start[to]; k++) {
    if (!seen[index[k]]) columns.push(index[k]);
    seen[index[k]] = 1;
  }
  for (const j of columns) seen[j] = 0;
  return columns.sort((a, b) => a - b);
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
