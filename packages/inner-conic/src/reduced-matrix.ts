import { zeros } from '@alm/core';
import {
  DenseFactor,
  quasiDefiniteSolver,
  symmetricSolver,
  type QuasiDefiniteSolver,
  type SymmetricSolver,
} from '@alm/linalg';
import type { Plan } from './plan.js';
import { settings } from './settings.js';

/**
 * The symmetric matrix of the reduced system: dense and definite, or else sparse and quasi-definite.
 * Every assembly must add entries at the same places in the same order, since the first one fixes the pattern.
 */
export class ReducedMatrix {
  readonly size: number;
  readonly corner: number;
  readonly dense: Float64Array;
  private readonly lower: DenseFactor | undefined = undefined;
  /** For each diagonal entry, a bound on the rounding error where a block has seen its terms cancel. */
  readonly roundingError: Float64Array;
  private shift = 0;
  private values = new Float64Array(0);
  private rows = new Int32Array(0);
  private columns = new Int32Array(0);
  private count = 0;
  private constants = 0;
  private solver: QuasiDefiniteSolver | undefined = undefined;
  private pivoting: SymmetricSolver | undefined = undefined;
  /** The sum of what has been added to each diagonal entry. */
  private readonly diagonal: Float64Array;

  constructor(private readonly plan: Plan) {
    this.size = plan.signs.length;
    this.corner = plan.corner;
    this.roundingError = zeros(this.size);
    this.diagonal = zeros(this.size);
    this.dense = zeros(this.corner ** 2);
    if (this.corner === this.size) this.lower = new DenseFactor(this.size, plan.signs[0]);
  }

  /** The entries added so far lie outside the corner, and are the same in every assembly. */
  keepEntries(): void {
    this.constants = this.count;
  }

  clear(): void {
    this.dense.fill(0);
    this.roundingError.fill(0);
    this.diagonal.fill(0);
    this.count = this.constants;
  }

  /** Adds to the entries (i, j) and (j, i), or once to (i, i). */
  add(i: number, j: number, value: number): void {
    const { corner } = this;
    if (i === j) this.diagonal[i] += value;
    if (i < corner && j < corner) this.dense[i > j ? i + j * corner : j + i * corner] += value;
    else if (this.solver) this.values[this.count++] = value;
    else this.record(i, j, value);
  }

  private record(i: number, j: number, value: number): void {
    if (this.count === this.values.length) {
      const { rows, columns, values } = this;
      const room = 2 * this.count + 64;
      (this.rows = new Int32Array(room)).set(rows);
      (this.columns = new Int32Array(room)).set(columns);
      (this.values = new Float64Array(room)).set(values);
    }
    this.rows[this.count] = i;
    this.columns[this.count] = j;
    this.values[this.count++] = value;
  }

  /** Adds a proximal term first, in the `units` that equilibrate the unknowns. */
  factor(units: Float64Array): boolean {
    const { regularisation, pivotingRegularisation, denseRegularisation, relativeShift, lostPivot } =
      settings.linearSystem;
    const { signs } = this.plan;
    const shift = this.lower ? denseRegularisation : this.pivoting ? pivotingRegularisation : regularisation;
    const relative = this.lower || this.pivoting ? 0 : relativeShift;
    for (let u = 0; u < this.size; u++) {
      const proximal = signs[u] > 0 && units[u] > 0 ? shift / (units[u] * units[u]) : 0;
      // An unknown whose curvature is lost in rounding would move at random, and is held still.
      this.add(u, u, proximal + signs[u] * this.roundingError[u] + relative * this.diagonal[u]);
    }
    if (this.lower) return this.factorDense(this.lower);
    const { corner, dense, size } = this;
    for (let j = 0; j < corner; j++) {
      for (let i = j; i < corner; i++) {
        if (this.solver) this.values[this.count++] = dense[i + j * corner];
        else this.record(i, j, dense[i + j * corner]);
      }
    }
    if (!this.solver) {
      this.rows = this.rows.subarray(0, this.count);
      this.columns = this.columns.subarray(0, this.count);
      this.values = this.values.subarray(0, this.count);
      this.solver = quasiDefiniteSolver({ size, rows: this.rows, columns: this.columns, signs });
    }
    if (!this.pivoting && this.solver.factor(this.values, { threshold: 0, replacement: lostPivot }) >= 0) return true;
    this.startPivoting();
    return (this.pivoting as SymmetricSolver).factor(this.values) >= 0;
  }

  /** Changes to a factorisation that pivots, which is slower and more accurate. False if there is none to change to. */
  startPivoting(): boolean {
    if (!this.solver || this.pivoting) return false;
    this.solver.dispose();
    this.pivoting = symmetricSolver({
      size: this.size,
      rows: this.rows,
      columns: this.columns,
      signs: this.plan.signs,
    });
    return true;
  }

  private factorDense(lower: DenseFactor): boolean {
    const { firstShift, shiftGrowth, maxShift } = settings.linearSystem;
    let shift = this.shift > firstShift ? this.shift / shiftGrowth : 0;
    for (; shift < maxShift; shift = Math.max(firstShift, shiftGrowth * shift)) {
      this.shift = shift;
      if (lower.factor(this.dense, shift)) return true;
    }
    return false;
  }

  /** Solves in place. The caller refines, against equations that rounding in the assembly has not touched. */
  solve(v: Float64Array): void {
    if (this.lower) this.lower.solve(v);
    else if (this.pivoting) this.pivoting.solve(v, v, Infinity);
    else this.solver?.solve(v, v);
  }

  dispose(): void {
    (this.lower ?? this.pivoting ?? this.solver)?.dispose();
  }
}
