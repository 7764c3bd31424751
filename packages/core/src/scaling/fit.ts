// Curtis and Reid's scaling, made robust. With uⱼ the log-size of a variable and rᵢ that of a row or of f, each entry
// of the Jacobian gives an equation rᵢ = max(log|Jᵢⱼ| + uⱼ, log|Hᵢⱼ| + 2uⱼ), and the other evidence gives equations for
// single unknowns. They are solved by reweighted least squares, so that outliers count little. Every operation commutes
// with a change of units, so the result does too, however few the sweeps.
import { mapped, vectors, zeros } from '../vectors.js';
import type { Evidence } from './evidence.js';
import type { SlopeTable } from './slopes.js';
import * as SCALING from './tuning.js';

/** Cauchy's weight for an equation that is out by `error`. It is 0 if the equation says nothing. */
function weightOf(error: number): number {
  const ratio = error / SCALING.outlier;
  return 1 / (1 + ratio * ratio) || 0;
}

/**
 * The log-sizes of the variables. The rows of one group, which `leaders` gives by its first row, share a size. Those of
 * `given` that are finite stay as they are. With no `sweeps`, the others are what their own evidence and their
 * neighbours' give.
 */
export function fitSizes(
  table: SlopeTable,
  evidence: Evidence,
  leaders: Int32Array,
  given: Float64Array,
  sweeps: number = SCALING.sweeps,
): Float64Array {
  return new Fit(table, evidence, leaders, given).solve(sweeps);
}

class Fit {
  private readonly u: Float64Array;
  private readonly r: Float64Array;
  /** Weighted sums of the errors, and of the weights, by row or by variable. */
  private readonly sums: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly table: SlopeTable,
    private readonly evidence: Evidence,
    private readonly leaders: Int32Array,
    private readonly given: Float64Array,
  ) {
    const { guess } = evidence;
    this.u = mapped(guess, (size, j) => (Number.isFinite(given[j]) ? given[j] : Number.isFinite(size) ? size : NaN));
    this.r = zeros(leaders.length).fill(NaN);
    [this.sums, this.weights] = vectors(2, Math.max(guess.length, leaders.length));
  }

  solve(sweeps: number): Float64Array {
    this.#spread();
    for (let sweep = 0; sweep < sweeps; sweep++) {
      this.#updateRows();
      this.#updateVariables();
    }
    return this.u;
  }

  /** Gives each unknown that has no value yet the mean of what its neighbours say, the nearest first. */
  #spread(): void {
    const { u, r, leaders } = this;
    const { rowStart, columns } = this.table;
    const { slopes, curvatures, residual } = this.evidence;
    const heard = zeros(leaders.length);
    for (let round = 0; round < SCALING.rounds; round++) {
      for (let i = 0; i < leaders.length; i++) {
        if (!Number.isNaN(r[leaders[i]])) continue;
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          const size = u[columns[k]];
          if (!Number.isNaN(size)) this.#add(leaders[i], Math.max(slopes[k] + size, curvatures[k] + 2 * size), 1);
        }
      }
      this.#takeMeans(r);
      if (!u.includes(NaN)) break;
      for (let i = 0; i < leaders.length; i++) {
        const size = r[leaders[i]];
        // A row has nothing to say before it has a size, and nothing new after it has once been heard.
        if (Number.isNaN(size) || heard[i]++) continue;
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          if (Number.isNaN(u[columns[k]]))
            this.#add(columns[k], Math.min(size - slopes[k], (size - curvatures[k]) / 2), 1);
        }
      }
      if (this.#takeMeans(u)) continue;
      for (let j = 0; j < u.length; j++) if (Number.isNaN(u[j])) this.#add(j, this.evidence.fallback[j], 1);
      if (this.#takeMeans(u)) continue;
      // A cone's constant entries give a size to the variables in its other entries.
      for (let i = 0; i < leaders.length; i++) if (Number.isNaN(r[leaders[i]])) this.#add(leaders[i], residual[i], 1);
      if (this.#takeMeans(r)) continue;
      // Nothing ties what is left to a size. The value of f is the last resort, since it may hold a constant.
      const last = leaders.length - 1;
      if (!Number.isNaN(r[last])) break;
      r[last] = Math.log2(Math.abs(this.table.values[last]) || 1);
    }
    const unknown = u.some(Number.isFinite) ? SCALING.sizeless : 0;
    for (let j = 0; j < u.length; j++) if (Number.isNaN(u[j])) u[j] = unknown;
    for (let i = 0; i < r.length; i++) if (Number.isNaN(r[i])) r[i] = residual[i] || 0;
  }

  #updateRows(): void {
    const { u, r, sums, weights, leaders } = this;
    const { rowStart, columns } = this.table;
    const { slopes, curvatures, residual } = this.evidence;
    for (let i = 0; i < leaders.length; i++) {
      const leader = leaders[i];
      let sum = 0;
      let total = 0;
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const size = u[columns[k]];
        const error = Math.max(slopes[k] + size, curvatures[k] + 2 * size) - r[leader];
        const weight = weightOf(error);
        if (weight > 0) sum += weight * error;
        total += weight;
      }
      sums[leader] += sum;
      weights[leader] += total;
      this.#pull(leader, residual[i] - r[leader], SCALING.residualWeight);
    }
    this.#move(r);
  }

  #updateVariables(): void {
    const { u, r, sums, weights, leaders, given } = this;
    const { rowStart, columns } = this.table;
    const { slopes, curvatures, start, bend, room } = this.evidence;
    for (let i = 0; i < leaders.length; i++) {
      const size = r[leaders[i]];
      const share = i + 1 < leaders.length ? 1 : SCALING.objectiveWeight;
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const j = columns[k];
        const error = Math.min(size - slopes[k], (size - curvatures[k]) / 2) - u[j];
        const weight = share * weightOf(error);
        if (weight > 0) sums[j] += weight * error;
        weights[j] += weight;
      }
    }
    for (let j = 0; j < u.length; j++) {
      this.#pull(j, start[j] - u[j], SCALING.startWeight);
      this.#pull(j, bend[j] - u[j], SCALING.curvatureWeight);
      this.#pull(j, room[j] - u[j], SCALING.roomWeight);
      if (Number.isFinite(given[j])) sums[j] = 0;
    }
    this.#move(u);
    for (let j = 0; j < u.length; j++) {
      if (Number.isFinite(start[j]) && !Number.isFinite(given[j]))
        u[j] = Math.min(Math.max(u[j], start[j] - SCALING.startRange), start[j] + SCALING.startRange);
    }
  }

  #pull(index: number, error: number, weight: number): void {
    this.#add(index, error, weight * weightOf(error));
  }

  #add(index: number, value: number, weight: number): void {
    if (!Number.isFinite(value)) return;
    this.sums[index] += weight * value;
    this.weights[index] += weight;
  }

  /** Sets the unknowns for which something was added, and tells whether there were any. */
  #takeMeans(unknowns: Float64Array): boolean {
    let any = false;
    for (let k = 0; k < unknowns.length; k++) {
      if (this.weights[k] === 0) continue;
      unknowns[k] = 0;
      any = true;
    }
    this.#move(unknowns);
    return any;
  }

  /** Moves the unknowns by the means of what was added, and clears the sums. */
  #move(unknowns: Float64Array): void {
    const { sums, weights } = this;
    for (let k = 0; k < unknowns.length; k++) {
      if (weights[k] > 0) unknowns[k] += sums[k] / weights[k];
      sums[k] = weights[k] = 0;
    }
  }
}
