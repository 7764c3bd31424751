import { cholesky, solveTriangular, symmetricSolver, type SymmetricSolver } from '@alm/linalg';
import type { Plan } from './plan.js';
import { settings } from './settings.js';

/**
 * The symmetric matrix of the reduced system: dense and definite, or else sparse and quasi-definite.
 * Every assembly must add entries at the same places in the same order, since the first one fixes the pattern.
 */
export class ReducedMatrix {
  readonly size: number;
  private readonly corner: number;
  private readonly dense: Float64Array;
  private readonly lower: Float64Array | undefined = undefined;
  /** For each diagonal entry, a bound on the rounding error where a block has seen its terms cancel. */
  readonly roundingError: Float64Array;
  private shift = 0;
  private values = new Float64Array(0);
  private rows = new Int32Array(0);
  private columns = new Int32Array(0);
  private count = 0;
  private constants = 0;
  private solver: SymmetricSolver | undefined = undefined;

  constructor(private readonly plan: Plan) {
    this.size = plan.signs.length;
    this.corner = plan.corner;
    this.roundingError = new Float64Array(this.size);
    this.dense = new Float64Array(this.corner ** 2);
    if (this.corner === this.size) this.lower = new Float64Array(this.size ** 2);
  }

  /** The entries added so far lie outside the corner, and are the same in every assembly. */
  keepEntries(): void {
    this.constants = this.count;
  }

  clear(): void {
    this.dense.fill(0);
    this.roundingError.fill(0);
    this.count = this.constants;
  }

  /** Adds to the entries (i, j) and (j, i), or once to (i, i). */
  add(i: number, j: number, value: number): void {
    const { corner } = this;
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

  factor(): boolean {
    if (this.lower) return this.factorDense(this.lower);
    const { corner, dense, size } = this;
    for (let j = 0; j < corner; j++) {
      for (let i = j; i < corner; i++) {
        if (this.solver) this.values[this.count++] = dense[i + j * corner];
        else this.record(i, j, dense[i + j * corner]);
      }
    }
    if (!this.solver) {
      const [rows, columns] = [this.rows.subarray(0, this.count), this.columns.subarray(0, this.count)];
      this.solver = symmetricSolver({ size, rows, columns, signs: this.plan.signs });
      this.values = this.values.slice(0, this.count);
      this.rows = this.columns = new Int32Array(0);
    }
    return this.solver.factor(this.values) >= 0;
  }

  private factorDense(lower: Float64Array): boolean {
    const { size, dense } = this;
    if (this.plan.signs[0] < 0) for (let at = 0; at < dense.length; at++) dense[at] = -dense[at];
    const { firstShift, shiftGrowth, maxShift } = settings.linearSystem;
    let shift = this.shift > firstShift ? this.shift / shiftGrowth : 0;
    for (; shift < maxShift; shift = Math.max(firstShift, shiftGrowth * shift)) {
      lower.set(dense);
      for (let at = 0; at < lower.length; at += size + 1) lower[at] = (1 + shift) * Math.abs(lower[at]);
      this.shift = shift;
      if (cholesky(size, lower)) return true;
    }
    return false;
  }

  /** Solves in place. The caller refines, against equations that rounding in the assembly has not touched. */
  solve(v: Float64Array): void {
    if (!this.lower) return void this.solver?.solve(v, v, Infinity);
    solveTriangular(this.size, 1, this.lower, v);
    solveTriangular(this.size, 1, this.lower, v, true);
    if (this.plan.signs[0] < 0) for (let i = 0; i < v.length; i++) v[i] = -v[i];
  }

  dispose(): void {
    this.solver?.dispose();
  }
}
