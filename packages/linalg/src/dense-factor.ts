import { checkLength, checkMatrix } from './checks.js';
import { HeapOwner } from './heap-owner.js';

/**
 * A Cholesky factor that stays in the kernels' memory, so that a solve copies only its vector.
 * @internal
 */
export class DenseFactor extends HeapOwner {
  private readonly lower: number;

  /** The matrices are positive definite if `sign` is 1, and negative definite if it is −1. */
  constructor(
    private readonly size: number,
    private readonly sign: number,
  ) {
    super();
    this.lower = this.allocate(size * size);
  }

  /** Factors the lower triangle of `a`, its diagonal given the sign and grown by the share `shift`. False if it fails. */
  factor(a: Float64Array, shift: number): boolean {
    const { heap, size, lower } = this;
    this.checkLive();
    checkMatrix('a', a, size, size);
    heap.write(lower, a, size * size);
    return heap.kernels.factorShifted(size, lower, this.sign, shift) === 1;
  }

  /** Solves in place. */
  solve(v: Float64Array): void {
    const { heap, size, lower } = this;
    this.checkLive();
    checkLength('v', v, size);
    const at = heap.scratch(size);
    heap.write(at, v, size);
    heap.kernels.substituteForwards(size, lower, at);
    heap.kernels.substituteBackwards(size, lower, at);
    if (this.sign < 0) heap.kernels.scale(size, -1, at, at);
    heap.read(at, v, size);
  }
}
