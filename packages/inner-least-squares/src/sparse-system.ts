import { zeros } from '@alm/core';
import { symmetricSolver, type SymmetricSolver } from '@alm/linalg';
import type { Point, Residuals } from './residuals.js';
import type { SecondOrder } from './second-order.js';
import { SETTINGS } from './settings.js';
import type { LinearSystem } from './system.js';

/**
 * The augmented system [S + diag(d²), Jᵀ; J, −I], whose iterative refinement recovers the digits that JᵀJ loses.
 * Rows whose JᵀJ is part of the second-order term's own matrix are left out.
 */
export class SparseSystem implements LinearSystem {
  private readonly solver: SymmetricSolver;
  /** The diagonal, the entries of J, and those of the second-order term. */
  private readonly values: Float64Array;
  private readonly work: Float64Array;
  private readonly firstRow: number;
  private readonly active: Uint8Array;
  private readonly free: Uint8Array;
  private point!: Point;
  private regularized = false;

  constructor(
    private readonly residuals: Residuals,
    private readonly secondOrder?: SecondOrder,
  ) {
    const { size, count, rowStart } = residuals;
    const first = (this.firstRow = secondOrder?.includedRows ?? 0);
    const order = size + count - first;
    const length = order + rowStart[count] - rowStart[first] + (secondOrder?.rows.length ?? 0);
    const [rows, columns] = [new Int32Array(length), new Int32Array(length)];
    let at = 0;
    for (; at < order; at++) rows[at] = columns[at] = at;
    for (let i = first; i < count; i++) {
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
        rows[at] = size + i - first;
        columns[at++] = residuals.columns[e];
      }
    }
    rows.set(secondOrder?.rows ?? [], at);
    columns.set(secondOrder?.columns ?? [], at);
    this.solver = symmetricSolver({
      size: order,
      rows,
      columns,
      signs: new Int8Array(order).fill(-1).fill(1, 0, size),
    });
    this.values = zeros(length).fill(-1, size, order);
    this.work = zeros(order);
    this.active = new Uint8Array(count);
    this.free = new Uint8Array(size);
  }

  load(point: Point, active: Uint8Array, free: Uint8Array, noisy: boolean): void {
    const { values, secondOrder } = this;
    const { count, rowStart, columns } = this.residuals;
    this.point = point;
    this.active.set(active);
    this.free.set(free);
    this.regularized = noisy;
    let at = this.work.length;
    for (let i = this.firstRow; i < count; i++) {
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++)
        values[at++] = active[i] & free[columns[e]] ? point.jacobian[e] : 0;
    }
    for (let e = 0; secondOrder && e < secondOrder.values.length; e++) {
      values[at++] = free[secondOrder.rows[e]] & free[secondOrder.columns[e]] ? secondOrder.values[e] : 0;
    }
  }

  factor(damping: Float64Array): boolean {
    const { values, free, solver } = this;
    const { norms } = this.point;
    const share = this.regularized ? SETTINGS.sparseRegularization : 0;
    for (let j = 0; j < free.length; j++) values[j] = free[j] ? damping[j] ** 2 + share * norms[j] ** 2 : 1;
    const definite = solver.factor(values) === this.work.length - free.length;
    if (this.regularized || (definite ? solver.perturbed === 0 : this.secondOrder)) return definite;
    this.regularized = true;
    return this.factor(damping);
  }

  solve(z: Float64Array | undefined, g: Float64Array | undefined, out: Float64Array): void {
    const { work, free, active, firstRow } = this;
    const size = free.length;
    work.fill(0);
    if (g) work.set(g);
    if (z) {
      this.residuals.addTransposed(this.point, 1, z, work, 0, firstRow);
      for (let i = firstRow; i < z.length; i++) if (active[i]) work[size + i - firstRow] = z[i];
    }
    for (let j = 0; j < size; j++) if (!free[j]) work[j] = 0;
    this.solver.solve(work, work);
    for (let j = 0; j < size; j++) out[j] = free[j] ? -work[j] : 0;
  }

  dispose(): void {
    this.solver.dispose();
  }
}
