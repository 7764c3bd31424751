import { transposeRows } from '@alm/core';
import { Arena, type Sparse } from './arena.js';
import type { Program } from './program.js';
import { settings } from './settings.js';

/**
 * ℒ(RRᵀ, λ, c) as a function of R, on the spheres of the fixed traces. Half its gradient is SR, where S = C + Σ μₖAₖ.
 * Matrices like R are given by address. They have `height` rows, of which those past `order` are workspace.
 */
export class Merit {
  readonly arena = new Arena();
  readonly order: number;
  readonly height: number;
  /** μ at the point last differentiated. */
  readonly multipliers: Float64Array;
  /** The multiplications done so far. */
  work = 0;
  lambda: Float64Array;
  c = 1;
  /** The least and the greatest μₖ that the slacks allow. */
  readonly lowest: Float64Array;
  readonly highest: Float64Array;
  /** ⟨Aₖ, X⟩ − bₖ without the slacks, at the point last evaluated. */
  readonly residuals: Float64Array;

  private readonly cost: Sparse;
  private readonly slack: Sparse;
  private readonly change: Sparse;
  private readonly constraints: Sparse;
  private readonly adjoint: Sparse;
  private readonly rankOnes: Sparse;
  private readonly rankOnesAdjoint: Sparse;
  /** Workspaces with a number for each constraint, each row and each trace. */
  private readonly byConstraint: number;
  private readonly byRow: number;
  private readonly byTrace: Float64Array;
  /** 2c for a constraint whose multiplier is free to move, and otherwise 0. */
  private readonly stiffness: Float64Array;
  private readonly places: number;

  constructor(readonly program: Program) {
    const { arena } = this;
    const { kept, cost, constraints, rankOnes, targets, slacks, traces } = program;
    this.order = kept.length;
    this.height = cost.rowStart.length - 1;
    this.places = cost.values.length;
    this.cost = arena.sparse(cost);
    this.slack = { ...this.cost, values: arena.vector(this.places) };
    this.change = { ...this.cost, values: arena.vector(this.places) };
    this.constraints = arena.sparse(constraints);
    this.adjoint = arena.sparse(transposeRows(constraints, this.places));
    this.rankOnes = arena.sparse(rankOnes);
    this.rankOnesAdjoint = arena.sparse(transposeRows(rankOnes, this.order));
    this.byConstraint = arena.vector(targets.length);
    this.byRow = arena.vector(this.height);
    this.byTrace = new Float64Array(traces.length);
    const zeros = (): Float64Array => new Float64Array(targets.length);
    [this.lambda, this.multipliers, this.residuals, this.stiffness] = [zeros(), zeros(), zeros(), zeros()];
    [this.lowest, this.highest] = [zeros().fill(-Infinity), zeros().fill(Infinity)];
    for (const { constraint: k, coefficient, bound } of slacks) {
      if (coefficient > 0) this.lowest[k] = Math.max(this.lowest[k], bound);
      else this.highest[k] = Math.min(this.highest[k], bound);
    }
  }

  /** Moves R onto the spheres, and returns ℒ there. */
  evaluate(r: number, rank: number): number {
    const { arena, order, byRow, byConstraint, lambda, c, residuals } = this;
    const { kernels } = arena;
    const { traces, traceOf, targets } = this.program;
    kernels.rowProducts(order, rank, r, r, byRow);
    const squares = this.sumByTrace(byRow);
    const { reals } = arena;
    for (let i = 0; i < order; i++)
      reals[byRow + i] = traceOf[i] < 0 ? 1 : Math.sqrt(traces[traceOf[i]].size / squares[traceOf[i]]);
    kernels.combineRows(order, rank, byRow, r, 0, r, r);
    this.lift(r, rank);
    this.sample(r, r, rank);
    let value = kernels.dot(this.places, this.cost.values, this.change.values);
    for (let k = 0; k < targets.length; k++) {
      residuals[k] = reals[byConstraint + k] - targets[k];
      const mu = this.multiplier(k);
      value += mu * residuals[k] - (mu - lambda[k]) ** 2 / (2 * c);
    }
    return value;
  }

  /** Forms μ and S at the point last evaluated, and writes SR. A trace gets the multiplier that makes that least. */
  differentiate(r: number, rank: number, out: number): void {
    const { arena, order, byRow, byConstraint, multipliers, slack } = this;
    const { kernels, reals } = arena;
    const { traces, traceOf, diagonal } = this.program;
    for (let k = 0; k < multipliers.length; k++) {
      const mu = (reals[byConstraint + k] = multipliers[k] = this.multiplier(k));
      this.stiffness[k] = mu > this.lowest[k] && mu < this.highest[k] ? 2 * this.c : 0;
    }
    kernels.copy(this.places, this.cost.values, slack.values);
    arena.times(this.adjoint, 1, byConstraint, 1, slack.values);
    this.slackTimes(r, rank, out);
    kernels.rowProducts(order, rank, r, out, byRow);
    const shifts = this.sumByTrace(byRow);
    traces.forEach(
      ({ constraint, coefficient, size }, t) => (multipliers[constraint] = (shifts[t] /= -size) / coefficient),
    );
    for (let i = 0; i < order; i++)
      reals[slack.values + diagonal[i]] += reals[byRow + i] = traceOf[i] < 0 ? 0 : shifts[traceOf[i]];
    kernels.combineRows(order, rank, byRow, r, 1, out, out);
  }

  /** out ← SV. */
  slackTimes(v: number, width: number, out: number): void {
    this.lift(v, width);
    this.arena.times(this.slack, width, v, 0, out);
    this.lower(out, width);
    this.work += (this.places + settings.cost.passes * this.height) * width;
  }

  /** Half the Hessian times V, but for a part across the spheres: SV + 2c·Σ ⟨Aₖ, RVᵀ⟩·AₖR. */
  hessianTimes(r: number, v: number, rank: number, out: number): void {
    const { arena, byConstraint, stiffness, change } = this;
    if (this.program.constraints.values.length === 0) return this.slackTimes(v, rank, out);
    this.lift(v, rank);
    this.sample(r, v, rank);
    const { reals } = arena;
    for (let k = 0; k < stiffness.length; k++) reals[byConstraint + k] *= stiffness[k];
    arena.times(this.adjoint, 1, byConstraint, 0, change.values);
    arena.times(this.slack, rank, v, 0, out);
    arena.times(change, rank, r, 1, out);
    this.lower(out, rank);
    this.work += (2 * this.places + settings.cost.passes * this.height) * rank;
  }

  /** Writes a typical curvature for each row of R: Sᵢᵢ, and a share of 2c·Σ ‖row i of AₖR‖². */
  curvatures(r: number, rank: number, out: Float64Array): void {
    const { arena, order, byRow, stiffness } = this;
    const { cost, constraints, diagonal } = this.program;
    const { floor, penaltyShare } = settings.preconditioner;
    arena.kernels.rowProducts(this.height, rank, r, r, byRow);
    const weights = arena.view(this.change.values, this.places).fill(0);
    for (let k = 0; k < stiffness.length; k++) {
      for (let e = constraints.rowStart[k]; e < constraints.rowStart[k + 1]; e++)
        weights[constraints.columns[e]] += stiffness[k] * constraints.values[e] ** 2;
    }
    const { reals } = arena;
    let mean = 0;
    for (let i = 0; i < order; i++) {
      let penalty = 0;
      for (let e = cost.rowStart[i]; e < cost.rowStart[i + 1]; e++)
        penalty += weights[e] * reals[byRow + cost.columns[e]];
      mean += (out[i] = Math.abs(reals[this.slack.values + diagonal[i]]) + penaltyShare * penalty) / order;
    }
    for (let i = 0; i < order; i++) out[i] += floor * (mean || 1);
  }

  /** For each trace, the sum of a vector over its rows. The array is reused. */
  sumByTrace(vector: number): Float64Array {
    const { traceOf } = this.program;
    const { reals } = this.arena;
    const sums = this.byTrace.fill(0);
    for (let i = 0; i < traceOf.length; i++) if (traceOf[i] >= 0) sums[traceOf[i]] += reals[vector + i];
    return sums;
  }

  private multiplier(k: number): number {
    return Math.min(Math.max(this.lambda[k] + this.c * this.residuals[k], this.lowest[k]), this.highest[k]);
  }

  /** Leaves the entries of ABᵀ in `change`, and ⟨Aₖ, ABᵀ⟩ in `byConstraint`. */
  private sample(a: number, b: number, rank: number): void {
    const { height, start, index, values } = this.change;
    this.arena.kernels.sampleProduct(height, rank, start, index, a, b, values);
    this.arena.times(this.constraints, 1, values, 0, this.byConstraint);
    this.work += this.places * rank + 2 * this.program.constraints.values.length;
  }

  /** Fills in the further rows aᵀV, and adds a times them to the others. */
  private lift(v: number, width: number): void {
    if (this.height > this.order) this.arena.times(this.rankOnes, width, v, 0, v + this.order * width);
  }

  private lower(v: number, width: number): void {
    if (this.height > this.order) this.arena.times(this.rankOnesAdjoint, width, v + this.order * width, 1, v);
  }
}
