// The direction of Helmberg, Kojima and Monteiro: ΔZ = sym((τI − Z·ΔS)·S⁻¹) − Z, so H(V) = sym(Z·V·S⁻¹). A matrix
// variable is the same with S and Z exchanged. The work is done in @alm/linalg, for all blocks in one call.
import { SemidefiniteScaling } from '@alm/linalg';
import type { ConeGroup, Side } from './cone-group.js';
import { couplingOf } from './coupling.js';
import type { Plan } from './plan.js';
import type { Point } from './point.js';
import type { Block, Program } from './program.js';
import type { ReducedMatrix } from './reduced-matrix.js';
import { settings } from './settings.js';

/** The semidefinite constraints that are condensed, or else those that are matrix variables. They share one δ. */
export class MatrixBlocks implements ConeGroup {
  readonly degree: number;
  private readonly scaling: SemidefiniteScaling;
  private readonly cancelled: Float64Array;
  private delta = 0;

  constructor(
    program: Program,
    plan: Plan,
    private readonly blocks: readonly Block[],
    private readonly areVariables: boolean,
  ) {
    const coupling = couplingOf(program, plan, blocks, areVariables);
    this.degree = blocks.reduce((sum, { order }) => sum + order, 0);
    this.scaling = new SemidefiniteScaling(blocks, coupling);
    this.cancelled = new Float64Array(coupling.unknowns);
  }

  updateScaling({ s, z }: Point, deltas: Float64Array): boolean {
    this.delta = deltas[this.blocks[0].start];
    return this.areVariables ? this.scaling.update(z, s, 0) : this.scaling.update(s, z, this.delta);
  }

  assemble(matrix: ReducedMatrix): void {
    const { scaling, cancelled } = this;
    if (this.areVariables) scaling.addSchurComplement(-1, this.delta, matrix, cancelled);
    else scaling.addSchurComplement(1, 0, matrix, cancelled);
    const { cancellationError } = settings.linearSystem;
    for (let u = 0; u < cancelled.length; u++) matrix.roundingError[u] += cancellationError * cancelled[u];
  }

  rightHandSide(tau: number, predicted: Point | undefined, r: Float64Array, out: Float64Array): void {
    if (this.areVariables) this.scaling.aim(tau, r, out, predicted?.z, predicted?.s);
    else this.scaling.aim(tau, r, out, predicted?.s, predicted?.z);
  }

  applyScaling(v: Float64Array, out: Float64Array): void {
    this.scaling.apply(v, out);
  }

  maxStep(v: Float64Array, dv: Float64Array, limit: number, tolerance: number, side: Side): number {
    return this.scaling.longestStep((side === 'primal') === this.areVariables ? 'z' : 's', v, dv, limit, tolerance);
  }

  minEigenvalue(v: Float64Array, scales: Float64Array): number {
    const values = this.scaling.leastEigenvalues(v);
    return this.blocks.reduce((least, { start }, b) => Math.min(least, scales[start] * values[b]), Infinity);
  }

  identity(out: Float64Array): void {
    for (const { order, start } of this.blocks) for (let j = 0, at = start; j < order; at += order - j++) out[at] = 1;
  }

  dispose(): void {
    this.scaling.dispose();
  }
}
