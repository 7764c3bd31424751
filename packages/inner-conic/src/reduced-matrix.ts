import { DenseFactor, symmetricSolver, type SymmetricSolver } from '@alm/linalg';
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
  private solver: SymmetricSolver | undefined = undefined;

  constructor(private readonly plan: Plan) {
    this.size = plan.signs.length;
    this.corner = plan.corner;
    this.roundingError = new Float64Array(this.size);
    this.dense = new Float64Array(this.corner ** 2);
    if (this.corner === this.size) this.lower = new DenseFactor(this.size, plan.signs[0]);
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
    if (!this.lower) return void this.solver?.solve(v, v, Infinity);
    this.lower.solve(v);
  }

  dispose(): void {
    this.solver?.dispose();
    this.lower?.dispose();
  }
}
