import { addSymmetricProduct, dot, vectors, zeros } from '@alm/core';
import type { Point, Residuals } from './residuals.js';
import type { SecondOrder } from './second-order.js';
import { SETTINGS } from './settings.js';
import type { LinearSystem } from './system.js';

/** The model ‖R(z + Jp)‖² + pᵀSp of ℒ around a point, and its damped minimiser within the box. */
export class Model {
  /** The step p. */
  readonly step: Float64Array;
  /** The minimiser on the current face, which may lie outside the box. */
  readonly target: Float64Array;
  private point!: Point;
  private noisy = false;
  private movable: Uint8Array | undefined = undefined;
  private readonly active: Uint8Array;
  private readonly free: Uint8Array;
  private readonly damping: Float64Array;
  private readonly candidate: Float64Array;
  private readonly work: Float64Array;
  private readonly rows: Float64Array;
  private readonly targetRows: Float64Array;
  private readonly includedRows: Float64Array;

  constructor(
    private readonly residuals: Residuals,
    readonly system: LinearSystem,
    private readonly secondOrder?: SecondOrder,
  ) {
    [this.step, this.target, this.damping, this.candidate, this.work] = vectors(5, residuals.size);
    [this.rows, this.targetRows] = vectors(2, residuals.count);
    this.includedRows = zeros(secondOrder?.includedRows ?? 0);
    this.active = new Uint8Array(residuals.count);
    this.free = new Uint8Array(residuals.size);
  }

  /** Begins at p = 0. It holds the variables that the gradient presses against a bound, and those not `movable`. */
  begin(point: Point, noisy = false, movable?: Uint8Array): void {
    const { residuals, active } = this;
    this.point = point;
    this.noisy = noisy;
    this.movable = movable;
    this.secondOrder?.evaluate?.(point);
    this.step.fill(0);
    for (let j = 0; j < residuals.size; j++) this.free[j] = +this.mayMove(j, -point.gradient[j]);
    for (let i = 0; i < active.length; i++) active[i] = +residuals.isActive(i, point.rows[i]);
    this.system.load(point, active, this.free, noisy);
  }

  /** Finds `target` on the first face with the term μ‖scales∘p‖² added, and returns whether there is a minimum. */
  solveDamped(mu: number, scales: Float64Array): boolean {
    for (let j = 0; j < scales.length; j++) this.damping[j] = Math.sqrt(mu) * scales[j];
    if (!this.system.factor(this.damping)) return false;
    this.system.solve(this.point.rows, undefined, this.target);
    return Number.isFinite(dot(this.target, this.target));
  }

  /**
   * Goes on from `solveDamped` by an active-set method, in which the damped model never rises, and leaves the result in
   * `step`. Returns whether that is the minimiser.
   */
  solveWithinBounds(): boolean {
    const { step, target, system } = this;
    for (let round = 1; ; round++) {
      const first = this.firstBreakpoint();
      if (first < 1) this.advance(first);
      else {
        step.set(target);
        if (!this.release()) return true;
      }
      if (round === SETTINGS.activeSetRounds) return false;
      system.load(this.point, this.active, this.free, this.noisy);
      if (!system.factor(this.damping)) return false;
      for (let j = 0; j < step.length; j++) target[j] = this.free[j] ? 0 : step[j];
      this.rowsAt(target, this.rows);
      system.solve(this.rows, this.secondOrder && this.curvature(target), target);
      if (!Number.isFinite(dot(target, target))) return false;
      for (let j = 0; j < step.length; j++) if (!this.free[j]) target[j] = step[j];
    }
  }

  /** The decrease of ℒ that the model predicts for p. */
  decrease(p: Float64Array): number {
    const { residuals, point, rows } = this;
    residuals.multiply(point, p, rows);
    let sum = this.secondOrder ? -dot(p, this.curvature(p)) : 0;
    for (let i = 0; i < rows.length; i++) {
      const before = point.residuals[i];
      const after = residuals.excess(i, point.rows[i] + rows[i]);
      sum -= (before && after ? rows[i] : after - before) * (after + before);
    }
    return sum;
  }

  /** Whether variable j can go from x + p in the direction of `sign`. */
  private mayMove(j: number, sign: number): boolean {
    const { lower, upper } = this.residuals.box;
    if (lower[j] === upper[j] || this.movable?.[j] === 0) return false;
    const x = this.point.x[j];
    return sign < 0 ? this.step[j] > lower[j] - x : sign === 0 || this.step[j] < upper[j] - x;
  }

  /** The share of the way from `step` to `target` at which variable j meets a bound. */
  private boundBreakpoint(j: number): number {
    const { lower, upper } = this.residuals.box;
    const change = this.target[j] - this.step[j];
    return change === 0 ? Infinity : ((change < 0 ? lower[j] : upper[j]) - this.point.x[j] - this.step[j]) / change;
  }

  /** The same for an inactive row that reaches the end of its interval. */
  private rowBreakpoint(i: number): number {
    const { rows, targetRows } = this;
    if (this.active[i] || !this.residuals.isActive(i, targetRows[i])) return Infinity;
    return Math.max(0, rows[i] / (rows[i] - targetRows[i])) || 0;
  }

  private firstBreakpoint(): number {
    const { size, count, objectiveCount } = this.residuals;
    let first = Infinity;
    for (let j = 0; j < size; j++) first = Math.min(first, this.boundBreakpoint(j));
    if (count === objectiveCount) return first;
    this.rowsAt(this.step, this.rows);
    this.rowsAt(this.target, this.targetRows);
    for (let i = objectiveCount; i < count; i++) first = Math.min(first, this.rowBreakpoint(i));
    return first;
  }

  /** Searches along the projection of the way to `target`, and holds all that it meets. It goes at least to `first`. */
  private advance(first: number): void {
    const { step, target, candidate, residuals, point } = this;
    const { lower, upper } = residuals.box;
    const before = this.dampedDecrease(step);
    const cut = SETTINGS.backtrack;
    let t = 1;
    for (; ; t = cut * t > Math.max(first, Number.EPSILON) ? cut * t : first) {
      for (let j = 0; j < step.length; j++) {
        const bound = target[j] < step[j] ? lower[j] : upper[j];
        candidate[j] = this.boundBreakpoint(j) <= t ? bound - point.x[j] : step[j] + t * (target[j] - step[j]);
      }
      if (t === first || this.dampedDecrease(candidate) > before) break;
    }
    for (let j = 0; j < step.length; j++) if (this.boundBreakpoint(j) <= t) this.free[j] = 0;
    this.rowsAt(step, this.rows);
    for (let i = residuals.objectiveCount; i < residuals.count; i++) if (this.rowBreakpoint(i) <= t) this.active[i] = 1;
    step.set(candidate);
  }

  /** Frees the variables and rows that would rather leave their bounds, and returns whether there were any. */
  private release(): boolean {
    const { residuals, step, rows, active, free, damping } = this;
    if (residuals.count === residuals.objectiveCount && !free.includes(0)) return false;
    let released = false;
    this.rowsAt(step, rows);
    for (let i = 0; i < rows.length; i++) {
      if (active[i] && !residuals.isActive(i, rows[i])) [active[i], released] = [0, true];
      rows[i] = residuals.excess(i, rows[i]);
    }
    const gradient = this.curvature(step);
    residuals.addTransposed(this.point, 1, rows, gradient);
    for (let j = 0; j < step.length; j++) {
      const slope = gradient[j] + damping[j] ** 2 * step[j];
      if (!free[j] && slope !== 0 && this.mayMove(j, -slope)) [free[j], released] = [1, true];
    }
    return released;
  }

  private dampedDecrease(p: Float64Array): number {
    let sum = this.decrease(p);
    for (let j = 0; j < p.length; j++) sum -= (this.damping[j] * p[j]) ** 2;
    return sum;
  }

  private rowsAt(p: Float64Array, out: Float64Array): void {
    this.residuals.multiply(this.point, p, out);
    for (let i = 0; i < out.length; i++) out[i] += this.point.rows[i];
  }

  /** S·p. The array is reused. */
  private curvature(p: Float64Array): Float64Array {
    const { residuals, point, secondOrder, includedRows, work } = this;
    work.fill(0);
    if (!secondOrder) return work;
    addSymmetricProduct(secondOrder, 1, p, work);
    residuals.multiply(point, p, includedRows, includedRows.length);
    residuals.addTransposed(point, -1, includedRows, work, 0, includedRows.length);
    return work;
  }
}
