import { rowCount, type Block, type BoundsBlock } from '@alm/core';

export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Whether the presolve can take a block. With a cone, weights or a Φ of its own, its rows are not like the others. */
export const isPlain = (block: Block): block is BoundsBlock => !('cone' in block || block.phi || block.weights);

export function rowBoundsOf(blocks: readonly BoundsBlock[], rows: number): Bounds {
  const bounds = { lower: new Float64Array(rows), upper: new Float64Array(rows) };
  let at = 0;
  for (const block of blocks) {
    const { lower = -Infinity, upper = Infinity } = block;
    for (let k = 0, count = rowCount(block); k < count; k++, at++) {
      bounds.lower[at] = typeof lower === 'number' ? lower : lower[k];
      bounds.upper[at] = typeof upper === 'number' ? upper : upper[k];
    }
  }
  return bounds;
}

/** Whether some number lies between each pair of bounds. If not, core says which pair is wrong. */
export function areOrdered({ lower, upper }: Bounds): boolean {
  for (let k = 0; k < lower.length; k++) if (!(upper[k] - lower[k] >= 0)) return false;
  return true;
}
