import { zeros } from '@alm/core';
import type { Plan } from './plan.js';
import type { Block, Program } from './program.js';
import type { ReducedMatrix } from './reduced-matrix.js';
import { checkpointIfLarge } from './small-matrices.js';

/** The rows of A in each condensed block, as a small dense matrix over the variables that they touch. */
export class Condenser {
  /** Block k has its matrix from `firstEntry[k]` on, column by column. A kept block has none. */
  readonly columns: Float64Array;
  readonly firstEntry: Int32Array;
  /** Room for one block's matrix, multiplied by a factor of its H. */
  readonly scaled: Float64Array;
  /** The unknowns of the columns of block k, from `firstColumn[k]` on. */
  readonly unknowns: Int32Array;
  private readonly firstColumn: Int32Array;

  constructor({ n, a }: Program, { ofRow, ofVariable }: Plan, blocks: readonly Block[]) {
    const firstEntry = (this.firstEntry = new Int32Array(blocks.length + 1));
    const firstColumn = (this.firstColumn = new Int32Array(blocks.length + 1));
    const unknowns: number[] = [];
    const entries: number[] = [];
    const place = new Int32Array(n).fill(-1);
    let room = 0;
    for (let k = 0; k < blocks.length; k++) {
      const { start, end } = blocks[k];
      for (let i = start; i < end && ofRow[start] < 0; i++) {
        for (let at = a.start[i]; at < a.start[i + 1]; at++) {
          const j = a.index[at];
          if (place[j] < firstEntry[k]) {
            place[j] = entries.length;
            unknowns.push(ofVariable[j]);
            for (let row = start; row < end; row++) entries.push(0);
          }
          entries[place[j] + i - start] = a.values[at];
        }
      }
      firstColumn[k + 1] = unknowns.length;
      firstEntry[k + 1] = entries.length;
      room = Math.max(room, entries.length - firstEntry[k]);
    }
    this.unknowns = new Int32Array(unknowns);
    this.columns = new Float64Array(entries);
    this.scaled = zeros(room);
  }

  /** Adds BᵀB, for the matrix B with `height` rows that `scaled` holds. */
  addProducts(k: number, height: number, matrix: ReducedMatrix): void {
    const { scaled, unknowns } = this;
    const end = this.firstColumn[k + 1];
    for (let p = this.firstColumn[k], left = 0; p < end; p++, left += height) {
      checkpointIfLarge(height);
      for (let q = p, right = left; q < end; q++, right += height) {
        let sum = 0;
        for (let i = 0; i < height; i++) sum += scaled[left + i] * scaled[right + i];
        matrix.add(unknowns[q], unknowns[p], sum);
      }
    }
  }
}
