import { largest } from '@alm/core';
import type { Program } from './program.js';
import { settings } from './settings.js';

/** Factors on the rows and the columns of A that bring the largest entry of each near 1. */
export interface Equilibration {
  /** Equal within each cone that is not scalar, which preserves it. */
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/**
 * Ruiz's equilibration. Newton's steps do not depend on such scales, so the data are left as they are: the factors
 * give the units in which the first point is chosen and errors are compared.
 */
export function equilibrate({ n, m, a, secondOrder, matrices, problem }: Program): Equilibration {
  const rows = new Float64Array(m).fill(1);
  const columns = new Float64Array(n).fill(1);
  const rowSize = new Float64Array(m);
  const columnSize = new Float64Array(n);
  for (let pass = 0; pass < settings.start.equilibrationPasses; pass++) {
    columnSize.fill(0);
    for (let i = 0, k = 0; i < problem.rows; i++) {
      let most = 0;
      for (const end = a.start[i + 1]; k < end; k++) {
        const j = a.index[k];
        const size = Math.abs(a.values[k]) * rows[i] * columns[j];
        if (size > most) most = size;
        if (size > columnSize[j]) columnSize[j] = size;
      }
      rowSize[i] = most;
    }
    for (const blocks of [secondOrder, matrices]) {
      for (const { start, end } of blocks) rowSize.fill(largest(rowSize, start, end), start, end);
    }
    for (let i = 0; i < problem.rows; i++) if (rowSize[i] > 0) rows[i] /= Math.sqrt(rowSize[i]);
    for (let j = 0; j < n; j++) if (columnSize[j] > 0) columns[j] /= Math.sqrt(columnSize[j]);
  }
  for (let i = problem.rows; i < m; i++) rows[i] = 1 / columns[a.index[a.start[i]]];
  return { rows, columns };
}
