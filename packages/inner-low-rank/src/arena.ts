import type { ProblemMatrices } from '@alm/core';
import { sharedHeap, type Block, type Kernels } from '@alm/linalg';

export type Rows = ProblemMatrices['a'];

/** The addresses of a sparse matrix in compressed rows. */
export interface Sparse {
  readonly height: number;
  readonly start: number;
  readonly index: number;
  readonly values: number;
}

/** Vectors that stay in the kernels' memory, each known by its address, and are given back together. */
export class Arena {
  private readonly heap = sharedHeap();
  readonly kernels: Kernels = this.heap.kernels;
  private readonly blocks: Block[] = [];

  /** All of that memory. It is valid until anything is allocated there. */
  get reals(): Float64Array {
    return this.heap.reals;
  }

  /** A new vector of zeros. */
  vector(length: number): number {
    const block = this.heap.allocate(length);
    this.blocks.push(block);
    this.kernels.clear(length, block.at);
    return block.at;
  }

  /** A view of a vector, valid for as long as `reals` is. */
  view(at: number, length: number): Float64Array {
    return this.reals.subarray(at, at + length);
  }

  copyOf(values: Float64Array): number {
    const at = this.vector(values.length);
    this.reals.set(values, at);
    return at;
  }

  sparse({ rowStart, columns, values }: Rows): Sparse {
    const [start, index] = [rowStart, columns].map((integers) => {
      const at = 2 * this.vector(Math.ceil(integers.length / 2));
      this.heap.ints.set(integers, at);
      return at;
    });
    return { height: rowStart.length - 1, start, index, values: this.copyOf(values) };
  }

  /** out ← β·out + A·V, where V has `width` columns. */
  times({ height, start, index, values }: Sparse, width: number, v: number, beta: number, out: number): void {
    this.kernels.sparseTimes(height, width, start, index, values, v, beta, out);
  }

  dispose(): void {
    for (let block = this.blocks.pop(); block; block = this.blocks.pop()) this.heap.release(block);
  }
}
