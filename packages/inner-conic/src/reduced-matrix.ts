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
import type { Sparse } from './sparse.js';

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
  private values: Float64Array = new Float64Array(0);
  private rows: Int32Array = new Int32Array(0);
  private columns = this.rows;
  private count = 0;
  private readonly constants: number;
  private solver: QuasiDefiniteSolver | undefined = undefined;
  private pivoting: SymmetricSolver | undefined = undefined;
  /** The sum of what has been added to each diagonal entry. */
  private readonly diagonal: Float64Array;

  /** The kept rows of A are the same in every assembly. */
  constructor(
    private readonly plan: Plan,
    a: Sparse,
  ) {
    this.size = plan.signs.length;
    this.corner = plan.corner;
    this.roundingError = zeros(this.size);
    this.diagonal = zeros(this.size);
    this.dense = zeros(this.corner ** 2);
    if (this.corner === this.size) this.lower = new DenseFactor(this.size, plan.signs[0]);
    else this.reserve(2 * (a.index.length + this.size));
    this.addKeptRows(a);
    this.constants = this.count;
  }

  private addKeptRows({ start, index, values }: Sparse): void {
    const { ofRow, ofVariable } = this.plan;
    for (let i = 0; i < ofRow.length; i++) {
      for (let k = start[i], end = ofRow[i] < 0 ? 0 : start[i + 1]; k < end; k++) {
        if (ofVariable[index[k]] >= 0) this.record(ofRow[i], ofVariable[index[k]], values[k]);
      }
    }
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

  private reserve(room: number): void {
    const { rows, columns, values } = this;
    (this.rows = new Int32Array(room)).set(rows);
    (this.columns = new Int32Array(room)).set(columns);
    (this.values = zeros(room)).set(values);
  }

  private record(i: number, j: number, value: number): void {
    if (this.count === this.values.length) this.reserve(2 * this.count);
    this.rows[this.count] = i;
    this.columns[this.count] = j;
    this.values[this.count++] = value;
  }

  /** Adds a proximal term, in the `units` that equilibrate the unknowns. */
  private regularise(units: Float64Array): void {
    const { regularisation, pivotingRegularisation, denseRegularisation, relativeShift, equalityRegularisation } =
      settings.linearSystem;
    const { roundingError, diagonal } = this;
    const { signs, endOfEqualities } = this.plan;
    const shift = this.lower ? denseRegularisation : this.pivoting ? pivotingRegularisation : regularisation;
    const isStatic = !this.lower && !this.pivoting;
    const onEqualities = isStatic ? equalityRegularisation : 0;
    const relative = isStatic ? relativeShift : 0;
    for (let u = 0; u < units.length; u++) {
      const amount = signs[u] > 0 ? shift : u < endOfEqualities ? -onEqualities : 0;
      const proximal = units[u] > 0 ? amount / (units[u] * units[u]) : 0;
      // An unknown whose curvature is lost in rounding would move at random, and is held still.
      this.add(u, u, proximal + signs[u] * roundingError[u] + relative * diagonal[u]);
    }
  }

  factor(units: Float64Array): boolean {
    const { signs } = this.plan;
    this.regularise(units);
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
    if (
      !this.pivoting &&
      this.solver.factor(this.values, { threshold: 0, replacement: settings.linearSystem.lostPivot }) >= 0
    )
      return true;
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
    let shift = this.shift > firstShift ? this.shift / shiftGrowth : this.shift;
    for (; shift < maxShift; shift = Math.max(firstShift, shiftGrowth * shift)) {
      this.shift = shift;
      if (lower.factor(this.dense, shift)) return true;
    }
    return false;
  }

  /** Writes the product of v with the proximal terms that stand for rounding errors. */
  timesRoundingError(v: Float64Array, out: Float64Array): void {
    const { roundingError } = this;
    const { signs } = this.plan;
    for (let u = 0; u < v.length; u++) out[u] = signs[u] * roundingError[u] * v[u];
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
