import type { Problem, ProblemMatrices } from '@alm/core';
import { Matrix, NONE } from './matrix.js';
import { Objective } from './objective.js';
import type { Bounds } from './row-bounds.js';
import { settings } from './settings.js';
import type { PivotRow, Step } from './step.js';
import { clamp, denoised, sumOf } from './sums.js';
import { WorkList } from './work-list.js';

/** min f(x) with rowLower ≤ Ax ≤ rowUpper and lower ≤ x ≤ upper, while it is being reduced. Indices stay as stated. */
export class Program {
  readonly matrix: Matrix;
  readonly objective: Objective;
  readonly start: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** The magnitudes of the terms that have been moved into each row's bounds. */
  readonly rowSize: Float64Array;
  /** The terms that a variable's bounds were worked out from, as a multiple of those bounds. It is 1 for stated ones. */
  readonly boundGrowth: Float64Array;
  /** The largest factor, or inverse of one, by which another column has been merged into each. */
  readonly stretch: Float64Array;
  readonly rowGone: Uint8Array;
  readonly columnGone: Uint8Array;
  readonly steps: Step[] = [];
  /** What has changed since it was last looked at. Rows of one or two entries are cheap, and never wait for a round. */
  readonly rows: WorkList;
  readonly columns: WorkList;
  readonly shortRows: number[] = [];
  /** A row that cannot be met within the bounds. */
  violatedRow = NONE;
  /** Rounding errors may have decided something, so the problem is best solved as it is stated. */
  doubtful = false;

  constructor(
    problem: Problem,
    matrices: ProblemMatrices,
    bounds: Bounds,
    readonly tolerance: number,
  ) {
    const n = problem.start.length;
    const m = matrices.b.length;
    this.matrix = new Matrix(matrices.a, n);
    this.objective = new Objective(matrices, problem.maximize ? -1 : 1);
    this.start = problem.start;
    this.lower = problem.lower?.slice() ?? new Float64Array(n).fill(-Infinity);
    this.upper = problem.upper?.slice() ?? new Float64Array(n).fill(Infinity);
    this.rowLower = bounds.lower;
    this.rowUpper = bounds.upper;
    this.rowSize = new Float64Array(m);
    this.boundGrowth = new Float64Array(n).fill(1);
    this.stretch = new Float64Array(n).fill(1);
    this.rowGone = new Uint8Array(m);
    this.columnGone = new Uint8Array(n);
    this.rows = new WorkList(m);
    this.columns = new WorkList(n);
    for (let i = 0; i < m; i++) if (matrices.b[i] !== 0) this.shiftRow(i, matrices.b[i], Math.abs(matrices.b[i]));
  }

  /** Moves a constant term of row i over to its bounds. */
  shiftRow(i: number, term: number, termSize: number): void {
    const size = (this.rowSize[i] += termSize);
    this.rowLower[i] = denoised(this.rowLower[i] - term, size);
    this.rowUpper[i] = denoised(this.rowUpper[i] - term, size);
  }

  /** A coefficient that has been summed from terms of this size. */
  coefficient(sum: number, size: number): number {
    const value = denoised(sum, size);
    if (value !== 0 && Math.abs(value) < settings.cancellation * size) this.doubtful = true;
    return value;
  }

  /** Adds factor·(the cost of variable `from`, or 1) to the cost of variable j. */
  addCost(j: number, factor: number, from = NONE): void {
    const { cost, costSize } = this.objective;
    const term = from === NONE ? factor : factor * cost[from];
    if (term === 0) return;
    costSize[j] += Math.abs(term) + (from === NONE ? 0 : Math.abs(factor) * costSize[from]);
    cost[j] = this.coefficient(cost[j] + term, costSize[j]);
    if (cost[j] === 0) costSize[j] = 0;
    this.columns.add(j);
  }

  rowChanged(i: number): void {
    if (this.matrix.rowLength[i] <= 2) this.shortRows.push(i);
    else this.rows.add(i);
  }

  boundsChanged(j: number): void {
    const { first, next, row, value } = this.matrix;
    this.columns.add(j);
    for (let e = first[j]; e !== NONE; e = next[e]) if (value[e] !== 0) this.rows.add(row[e]);
    this.matrix.visits += this.matrix.columnLength[j];
  }

  /** The row of an entry, as what the entry's variable is to be found from. */
  pivotRow(e: number): PivotRow {
    const { matrix } = this;
    const i = matrix.row[e];
    const j = matrix.column[e];
    return {
      column: j,
      pivot: matrix.value[e],
      others: matrix.copyRow(i, e),
      rowLower: this.rowLower[i],
      rowUpper: this.rowUpper[i],
      lower: this.lower[j],
      upper: this.upper[j],
    };
  }

  /** Its multiplier is 0, unless a step gives it one. */
  removeRow(i: number): void {
    const { matrix } = this;
    const { rowStart, column, value } = matrix;
    this.rowGone[i] = 1;
    for (let e = rowStart[i], end = rowStart[i + 1]; e < end; e++) {
      if (value[e] === 0) continue;
      matrix.remove(e);
      this.columns.add(column[e]);
    }
  }

  /** Takes variable j out at the value `at`, which by default is as near to its start as its bounds allow. */
  fix(j: number, at = clamp(this.start[j], this.lower[j], this.upper[j])): void {
    const { matrix, objective } = this;
    const { first, next, row, value } = matrix;
    const entries = matrix.copyColumn(j);
    const size = Math.abs(at) * this.boundGrowth[j];
    this.columnGone[j] = 1;
    for (let e = first[j]; e !== NONE; e = next[e]) {
      if (value[e] === 0) continue;
      if (size > 0) this.shiftRow(row[e], value[e] * at, Math.abs(value[e]) * size);
      matrix.remove(e);
      this.rowChanged(row[e]);
    }
    const cost = objective.cost[j];
    const curvature = objective.diagonal[j] * at;
    objective.constant += (cost + curvature / 2) * at;
    const slope = denoised(cost + curvature, Math.abs(cost));
    const ties = objective.ties[j] > 0 ? objective.untie(j, this.columnGone) : undefined;
    ties?.indices.forEach((other, k) => {
      this.addCost(other, ties.values[k] * at);
      this.columns.add(other);
    });
    this.steps.push({
      primal(x, ray) {
        x[j] = ray ? 0 : at;
      },
      dual({ sigma, point, lambda, reduced }) {
        reduced[j] = sumOf(sigma * (ties ? sumOf(slope, ties, point()) : slope), entries, lambda);
      },
    });
  }
}
