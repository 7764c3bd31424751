// Operations on sparse matrices that several packages need.
import type { ProblemMatrices } from '../contracts/problem.js';

type Rows = ProblemMatrices['a'];

/** Adds α·Pv to `out`, where the symmetric P is given by its lower triangle. Entries at the same place add up. */
export function addSymmetricProduct(
  { rows, columns, values }: ProblemMatrices['p'],
  alpha: number,
  v: Float64Array,
  out: Float64Array,
): void {
  for (let k = 0; k < values.length; k++) {
    const i = rows[k];
    const j = columns[k];
    out[i] += alpha * values[k] * v[j];
    if (i !== j) out[j] += alpha * values[k] * v[i];
  }
}

/** The transpose of a matrix with `width` columns. If rows are `chosen`, the others count as empty. */
export function transposeRows(a: Rows, width: number, chosen?: readonly number[]): Rows {
  const rowStart = new Int32Array(width + 1);
  if (!chosen) countColumns(a.columns, 0, a.rowStart[a.rowStart.length - 1], rowStart);
  else for (const i of chosen) countColumns(a.columns, a.rowStart[i], a.rowStart[i + 1], rowStart);
  accumulate(rowStart);
  const out = { rowStart, columns: new Int32Array(rowStart[width]), values: new Float64Array(rowStart[width]) };
  placeBackwards(a, chosen, out);
  return out;
}

function countColumns(columns: Int32Array, from: number, to: number, counts: Int32Array): void {
  for (let k = from; k < to; k++) counts[columns[k]]++;
}

function accumulate(counts: Int32Array): void {
  for (let j = 1; j < counts.length; j++) counts[j] += counts[j - 1];
}

/** Fills each row of `out` from its end, which `out.rowStart` holds at first. */
function placeBackwards({ rowStart, columns, values }: Rows, chosen: readonly number[] | undefined, out: Rows): void {
  for (let e = (chosen ? chosen.length : rowStart.length - 1) - 1; e >= 0; e--) {
    const i = chosen ? chosen[e] : e;
    for (let k = rowStart[i + 1] - 1; k >= rowStart[i]; k--) {
      const at = --out.rowStart[columns[k]];
      out.columns[at] = i;
      out.values[at] = values[k];
    }
  }
}
