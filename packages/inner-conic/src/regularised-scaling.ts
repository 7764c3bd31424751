import { cholesky, multiply, rankUpdate, solveTriangular, symmetricEigen } from '@alm/linalg';
import { packMean, unpack } from './packed.js';
import type { Point } from './point.js';
import type { Block } from './program.js';
import type { Scratch } from './schur.js';

/**
 * A matrix block whose δ = 1/c is too large to leave out. It takes Nesterov and Todd's scaling, with N·Z·N = S, because
 * V ↦ N·V·N + δV is diagonal in the eigenvectors Q of N: its inverse is H(V) = Q·(QᵀVQ / (νᵢνⱼ + δ))·Qᵀ.
 */
export class RegularisedScaling {
  private readonly vectors: Float64Array;
  private readonly values: Float64Array;
  /** Z⁻¹, packed. */
  private readonly inverse: Float64Array;
  private s!: Float64Array;
  private delta = 0;

  constructor(
    private readonly block: Block,
    private readonly scratch: Scratch,
  ) {
    this.vectors = new Float64Array(block.order ** 2);
    this.values = new Float64Array(block.order);
    this.inverse = new Float64Array(block.end - block.start);
  }

  /** With Z = LLᵀ and LᵀSL = UΛUᵀ, N = GGᵀ for G = L⁻ᵀUΛ^¼, and Z⁻¹ = (L⁻ᵀU)(L⁻ᵀU)ᵀ. */
  updateScaling({ s, z }: Point, delta: number): boolean {
    const { order: k, start } = this.block;
    const [l, a, b] = this.scratch;
    const { vectors, values } = this;
    this.s = s;
    this.delta = delta;
    unpack(k, z, start, l);
    if (!cholesky(k, l)) return false;
    unpack(k, s, start, a);
    multiply(k, k, k, a, l, b);
    multiply(k, k, k, l, b, a, true);
    symmetricEigen(k, a, values, b);
    if (!(values[0] > 0)) return false;
    solveTriangular(k, k, l, b, true);
    rankUpdate(k, k, 1, b, 0, a);
    packMean(k, a, this.inverse, 0);
    for (let j = 0; j < k; j++) {
      const root = values[j] ** 0.25;
      for (let i = 0; i < k; i++) b[i + j * k] *= root;
    }
    rankUpdate(k, k, 1, b, 0, a);
    symmetricEigen(k, a, values, vectors);
    return true;
  }

  /** Writes H(τZ⁻¹ − S − R). */
  rightHandSide(tau: number, r: Float64Array, out: Float64Array): void {
    const { start, end } = this.block;
    for (let i = start; i < end; i++) out[i] = tau * this.inverse[i - start] - this.s[i] - r[i];
    this.apply(out, out, start);
  }

  /** Writes H(V), for V packed from `at`. `out` may be `v`. */
  apply(v: Float64Array, out: Float64Array, at: number): void {
    const k = this.block.order;
    const [a, b] = this.scratch;
    const { vectors: q, values, delta } = this;
    unpack(k, v, at, a);
    multiply(k, k, k, a, q, b);
    multiply(k, k, k, q, b, a, true);
    for (let j = 0; j < k; j++) for (let i = 0; i < k; i++) a[i + j * k] /= Math.abs(values[i] * values[j]) + delta;
    multiply(k, k, k, q, a, b);
    multiply(k, k, k, b, q, a, false, true);
    packMean(k, a, out, at);
  }
}
