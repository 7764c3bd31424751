import type { ProblemMatrices } from '../contracts/problem.js';

/** The quadratic part of a linear objective. */
export const noCurvature = (): ProblemMatrices['p'] => ({
  rows: new Int32Array(0),
  columns: new Int32Array(0),
  values: new Float64Array(0),
});

/** Compressed rows from entries in any order. Those at one place add up. */
export function compressRows(
  rowCount: number,
  columnCount: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
  values: ArrayLike<number>,
): ProblemMatrices['a'] {
  // A counting sort, after which next[row] is where that row ends in `order`.
  const next = new Int32Array(rowCount + 1);
  for (let k = 0; k < rows.length; k++) next[rows[k] + 1]++;
  for (let i = 0; i < rowCount; i++) next[i + 1] += next[i];
  const order = new Int32Array(rows.length);
  for (let k = 0; k < rows.length; k++) order[next[rows[k]]++] = k;

  const rowStart = new Int32Array(rowCount + 1);
  const [kept, sums] = [new Int32Array(rows.length), new Float64Array(rows.length)];
  const latest = new Int32Array(columnCount).fill(-1);
  let count = 0;
  for (let i = 0, at = 0; i < rowCount; rowStart[++i] = count) {
    for (; at < next[i]; at++) {
      const j = columns[order[at]];
      if (latest[j] < rowStart[i]) kept[(latest[j] = count++)] = j;
      sums[latest[j]] += values[order[at]];
    }
  }
  return { rowStart, columns: kept.subarray(0, count), values: sums.subarray(0, count) };
}
