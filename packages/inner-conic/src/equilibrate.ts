import { largest, zeros } from '@alm/core';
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
export function equilibrate({ n, m, a, blocks, firstBound }: Program): Equilibration {
  const rows = zeros(m).fill(1);
  const columns = zeros(n).fill(1);
  const rowSize = zeros(m);
  const columnSize = zeros(n);
  for (let pass = 0; pass < settings.start.equilibrationPasses; pass++) {
    columnSize.fill(0);
    for (let i = 0, k = 0; i < firstBound; i++) {
      let most = 0;
      for (const end = a.start[i + 1]; k < end; k++) {
        const j = a.index[k];
        const size = Math.abs(a.values[k]) * rows[i] * columns[j];
        if (size > most) most = size;
        if (size > columnSize[j]) columnSize[j] = size;
      }
      rowSize[i] = most;
    }
    for (let k = 0; k < blocks.length; k++) {
      const { start, end } = blocks[k];
      const most = largest(rowSize, start, end);
      for (let i = start; i < end; i++) rowSize[i] = most;
    }
    for (let i = 0; i < firstBound; i++) if (rowSize[i] > 0) rows[i] /= Math.sqrt(rowSize[i]);
    for (let j = 0; j < n; j++) if (columnSize[j] > 0) columns[j] /= Math.sqrt(columnSize[j]);
  }
  for (let i = firstBound; i < m; i++) rows[i] = 1 / columns[a.index[a.start[i]]];
  return { rows, columns };
}
