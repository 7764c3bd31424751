import { zeros } from '@alm/core';
import type { Block, Program } from './program.js';
import { settings } from './settings.js';
import type { Sparse } from './sparse.js';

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
  const factors = { rows: zeros(m).fill(1), columns: zeros(n).fill(1) };
  const sizes = { rows: zeros(firstBound), columns: zeros(n) };
  for (let pass = 0; pass < settings.start.equilibrationPasses; pass++) {
    sizes.columns.fill(0);
    findLargest(a, factors, sizes);
    levelBlocks(blocks, sizes.rows);
    divideByRoots(factors.rows, sizes.rows);
    divideByRoots(factors.columns, sizes.columns);
  }
  scaleBounds(a, firstBound, factors);
  return factors;
}

function findLargest({ start, index, values }: Sparse, { rows, columns }: Equilibration, out: Equilibration): void {
  const { rows: rowSize, columns: columnSize } = out;
  for (let i = 0; i < rowSize.length; i++) {
    let most = 0;
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const j = index[k];
      const size = Math.abs(values[k]) * rows[i] * columns[j];
      if (size > most) most = size;
      if (size > columnSize[j]) columnSize[j] = size;
    }
    rowSize[i] = most;
  }
}

function levelBlocks(blocks: readonly Block[], sizes: Float64Array): void {
  for (let k = 0; k < blocks.length; k++) {
    const { start, end } = blocks[k];
    let most = 0;
    for (let i = start; i < end; i++) most = Math.max(most, sizes[i]);
    for (let i = start; i < end; i++) sizes[i] = most;
  }
}

function divideByRoots(factors: Float64Array, sizes: Float64Array): void {
  for (let i = 0; i < sizes.length; i++) if (sizes[i] > 0) factors[i] /= Math.sqrt(sizes[i]);
}

function scaleBounds({ start, index }: Sparse, first: number, { rows, columns }: Equilibration): void {
  for (let i = first; i < rows.length; i++) rows[i] = 1 / columns[index[start[i]]];
}
