// The direction of Helmberg, Kojima and Monteiro: ΔZ = sym((τI − Z·ΔS)·S⁻¹) − Z, so H(V) = sym(Z·V·S⁻¹). It needs no
// eigenvalues and keeps the data's sparsity. A matrix variable is the same with S and Z exchanged.
import { largest } from '@alm/core';
import { cholesky, multiply, rankUpdate, solveTriangular, symmetricEigen } from '@alm/linalg';
import type { ConeGroup } from './cone-group.js';
import { packMean, timesPacked, unpack, unpackSum } from './packed.js';
import type { Point } from './point.js';
import type { Block } from './program.js';
import type { ReducedMatrix } from './reduced-matrix.js';
import { RegularisedScaling } from './regularised-scaling.js';
import type { Schur, Scratch } from './schur.js';
import { settings } from './settings.js';

/** One semidefinite constraint. */
export class MatrixBlock implements ConeGroup {
  readonly degree: number;
  /** Z and S⁻¹. */
  private readonly left: Float64Array;
  private readonly inverse: Float64Array;
  private z!: Float64Array;
  private delta = 0;
  private regularisedScaling: RegularisedScaling | undefined = undefined;
  private column: Float64Array | undefined = undefined;

  constructor(
    private readonly block: Block,
    private readonly isVariable: boolean,
    private readonly schur: Schur,
    private readonly scratch: Scratch,
  ) {
    this.degree = block.order;
    this.left = new Float64Array(block.order ** 2);
    this.inverse = new Float64Array(block.order ** 2);
  }

  /** With δ > 0 the inverse of W² + δ is no Kronecker product, and {@link RegularisedScaling} takes over. */
  private get regularised(): RegularisedScaling | undefined {
    return this.delta > 0 && !this.isVariable
      ? (this.regularisedScaling ??= new RegularisedScaling(this.block, this.scratch))
      : undefined;
  }

  updateScaling(point: Point, deltas: Float64Array): boolean {
    const { order: k, start } = this.block;
    const [factor, solved] = this.scratch;
    const s = this.isVariable ? point.z : point.s;
    this.z = this.isVariable ? point.s : point.z;
    this.delta = deltas[start];
    if (this.regularised) return this.regularised.updateScaling(point, this.delta);
    unpack(k, this.z, start, this.left);
    unpackSum(k, s, 0, s, start, factor);
    if (!cholesky(k, factor)) return false;
    solved.fill(0, 0, k * k);
    for (let i = 0; i < k; i++) solved[i + i * k] = 1;
    solveTriangular(k, k, factor, solved);
    rankUpdate(k, k, 1, solved, 0, this.inverse, true);
    return true;
  }

  assemble(matrix: ReducedMatrix): void {
    const { delta, regularised, schur, block } = this;
    const sign = this.isVariable ? -1 : 1;
    if (delta === 0) return schur.assemble(this.left, this.inverse, sign, matrix);
    const column = (this.column ??= new Float64Array(block.end - block.start));
    const operator = (): void =>
      regularised ? regularised.apply(column, column, 0) : this.apply(column, delta, column, 0);
    schur.assembleOperator(operator, column, sign, matrix);
  }

  rightHandSide(tau: number, predicted: Point | undefined, r: Float64Array, out: Float64Array): void {
    if (this.regularised) return this.regularised.rightHandSide(tau, r, out);
    const { order: k, start, end } = this.block;
    const [sum, product, spare] = this.scratch;
    const { inverse, z } = this;
    const feasible = largest(r, start, end) === 0;
    if (predicted) {
      unpack(k, this.isVariable ? predicted.s : predicted.z, start, product);
      timesPacked(k, product, this.isVariable ? predicted.z : predicted.s, start, sum, spare);
    } else sum.fill(0, 0, k * k);
    if (!feasible) {
      timesPacked(k, this.left, r, start, product, spare);
      for (let at = 0; at < k * k; at++) sum[at] += product[at];
    }
    if (feasible && !predicted && tau === 0) out.fill(0, start, end);
    else {
      for (let i = 0; i < k; i++) sum[i + i * k] -= tau;
      multiply(k, k, k, sum, inverse, product);
      packMean(k, product, out, start);
    }
    for (let i = start; i < end; i++) out[i] = -out[i] - z[i];
  }

  applyScaling(v: Float64Array, out: Float64Array): void {
    if (this.regularised) this.regularised.apply(v, out, this.block.start);
    else this.apply(v, 0, out, this.block.start);
  }

  /** Writes sym(Z·V·S⁻¹) + shift·V, for V packed from `at`. `out` may be `v`. */
  private apply(v: Float64Array, shift: number, out: Float64Array, at: number): void {
    const k = this.block.order;
    const [half, product, spare] = this.scratch;
    timesPacked(k, this.left, v, at, half, spare);
    multiply(k, k, k, half, this.inverse, product);
    if (shift > 0) {
      unpack(k, v, at, spare);
      for (let i = 0; i < k * k; i++) product[i] += shift * spare[i];
    }
    packMean(k, product, out, at);
  }

  /** By bisection, since a few Cholesky factorisations cost less than the least eigenvalue. */
  maxStep(v: Float64Array, dv: Float64Array, limit: number, tolerance: number): number {
    const { order: k, start } = this.block;
    const [trial] = this.scratch;
    const { maxTrials, firstCut, cutGrowth, minFactor, toleranceMargin } = settings.backtracking;
    let low = 0;
    let high = limit;
    for (let j = 0, at = start; j < k; at += k - j++) if (v[at] + high * dv[at] < 0) high = -v[at] / dv[at];
    // Long steps are the common ones, so the search goes down from the top in growing cuts before it bisects.
    let alpha = high < limit ? (1 - tolerance) * high : high;
    for (let tried = 0, cut = firstCut * tolerance; tried < maxTrials; tried++, cut *= cutGrowth) {
      unpackSum(k, v, alpha, dv, start, trial);
      if (cholesky(k, trial)) low = alpha;
      else high = alpha;
      if (low >= (1 - toleranceMargin * tolerance) * high) break;
      alpha = low > 0 ? (low + high) / 2 : high * Math.max(minFactor, 1 - cut);
    }
    return low;
  }

  minEigenvalue(v: Float64Array, scales: Float64Array): number {
    const { order: k, start } = this.block;
    const [matrix, values] = this.scratch;
    unpackSum(k, v, 0, v, start, matrix);
    symmetricEigen(k, matrix, values);
    return scales[start] * values[0];
  }

  identity(out: Float64Array): void {
    const { order: k, start } = this.block;
    for (let j = 0, at = start; j < k; at += k - j++) out[at] = 1;
  }
}
