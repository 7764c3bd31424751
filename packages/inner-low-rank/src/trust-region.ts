import { checkpoint } from '@alm/core';
import { Arena } from './arena.js';
import type { Merit } from './merit.js';
import { settings } from './settings.js';

/** What conjugate gradients have found: the decrease of ℒ that the model predicts, and the step's length. */
interface Proposal {
  readonly decrease: number;
  readonly length: number;
}

/** Newton's method in a trust region, by truncated conjugate gradients, for a factor with a fixed number of columns. */
export class TrustRegion {
  private readonly arena = new Arena();
  /** The address of R. */
  point: number;
  value = NaN;
  /** ‖R‖, and ‖SR‖/‖R‖, which is in the units of the eigenvalues of S. */
  norm = NaN;
  slope = NaN;
  /** How many products with the Hessian it has formed. */
  products = 0;
  private trial: number;
  private readonly gradient: number;
  private readonly residual: number;
  private readonly direction: number;
  private readonly product: number;
  /** The inverse of the preconditioner's diagonal, and a workspace of that size. */
  private readonly inverse: number;
  private readonly byRow: number;
  private readonly curvatures: Float64Array;
  /** For each trace, the square of its rows of R in the norm of that inverse. */
  private readonly squares: Float64Array;
  private readonly length: number;

  /** `rank` must be even. The radius is a share of the length of R. */
  constructor(
    private readonly merit: Merit,
    readonly rank: number,
    entries: Float64Array,
    public radius = settings.region.first,
  ) {
    const { arena } = this;
    const matrix = (): number => arena.vector(merit.height * rank);
    [this.point, this.trial, this.gradient] = [matrix(), matrix(), matrix()];
    [this.residual, this.direction, this.product] = [matrix(), matrix(), matrix()];
    [this.inverse, this.byRow] = [arena.vector(merit.order), arena.vector(merit.order)];
    this.curvatures = new Float64Array(merit.order);
    this.squares = new Float64Array(merit.program.traces.length);
    this.length = merit.order * rank;
    this.moveTo(entries);
  }

  get entries(): Float64Array {
    return this.arena.view(this.point, this.length).slice();
  }

  moveTo(entries: Float64Array): void {
    this.arena.reals.set(entries, this.point);
    this.refresh();
  }

  /** Evaluates everything at R, as is needed after λ or c has changed. */
  refresh(): void {
    this.value = this.merit.evaluate(this.point, this.rank);
    this.differentiate();
  }

  /** Tries one step, which need not lower the slope below `goal`. It yields now and then, and tells whether R has moved. */
  *step(goal: number): Generator<void, boolean, void> {
    const { merit, rank, length, trial } = this;
    const { kernels } = this.arena;
    const { accept, poor, good, shrink, grow, widest, rounding } = settings.region;
    const size = this.precondition();
    const { decrease, length: taken } = yield* this.propose(this.radius * size, goal);
    kernels.addScaled(length, 1, this.point, trial);
    const value = merit.evaluate(trial, rank);
    const noise = rounding * Math.max(Math.abs(this.value), this.norm ** 2);
    const ratio = (this.value - value + noise) / (decrease + noise);
    if (!(ratio >= poor)) this.radius = (shrink * taken) / size;
    else if (ratio > good) this.radius = Math.min(widest, Math.max(this.radius, (grow * taken) / size));
    if (!(ratio > accept)) {
      merit.evaluate(this.point, rank);
      return false;
    }
    [this.point, this.trial, this.value] = [trial, this.point, value];
    this.differentiate();
    return true;
  }

  dispose(): void {
    this.arena.dispose();
  }

  private differentiate(): void {
    const { point, gradient, length } = this;
    const { dot } = this.arena.kernels;
    this.merit.differentiate(point, this.rank, gradient);
    this.norm = Math.sqrt(dot(length, point, point));
    this.slope = Math.sqrt(dot(length, gradient, gradient)) / Math.max(this.norm, 1);
  }

  /** Sets up the preconditioner, and returns the length of R in its norm. */
  private precondition(): number {
    const { merit, point, rank, inverse, byRow, curvatures } = this;
    merit.curvatures(point, rank, curvatures);
    this.arena.kernels.rowProducts(merit.order, rank, point, point, byRow);
    const { reals } = this.arena;
    let square = 0;
    for (let i = 0; i < merit.order; i++) {
      square += curvatures[i] * Math.max(1, reals[byRow + i]);
      reals[byRow + i] *= reals[inverse + i] = 1 / curvatures[i];
    }
    this.squares.set(merit.sumByTrace(byRow));
    return Math.sqrt(square);
  }

  /** Steihaug's method. It leaves the step in `trial`. */
  private *propose(radius: number, goal: number): Generator<void, Proposal, void> {
    const { merit, point, rank, length, trial: step, residual, direction, product, inverse } = this;
    const { kernels } = this.arena;
    const { forcing, overshoot, mostProducts } = settings.conjugateGradients;
    kernels.clear(length, step);
    kernels.scale(length, -1, this.gradient, residual);
    let square = this.project();
    kernels.combineRows(merit.order, rank, inverse, residual, 0, residual, direction);
    const enough = square * Math.max(forcing, (overshoot * goal) / this.slope) ** 2;
    // Products of the step s and the direction d in the preconditioner's norm.
    let [ss, sd, dd] = [0, 0, square];
    let decrease = 0;
    for (let count = 0, paused = merit.work; count < mostProducts && square > 0; count++) {
      checkpoint();
      this.products++;
      merit.hessianTimes(point, direction, rank, product);
      const curvature = kernels.dot(length, direction, product);
      const toEdge = (Math.sqrt(sd * sd + dd * (radius * radius - ss)) - sd) / dd;
      const alpha = curvature > 0 ? Math.min(square / curvature, toEdge) : toEdge;
      kernels.addScaled(length, alpha, direction, step);
      decrease += alpha * (2 * square - alpha * curvature);
      ss += alpha * (2 * sd + alpha * dd);
      if (alpha === toEdge) break;
      kernels.addScaled(length, -alpha, product, residual);
      const next = this.project();
      if (next <= enough) break;
      const beta = next / square;
      kernels.combineRows(merit.order, rank, inverse, residual, beta, direction, direction);
      sd = beta * (sd + alpha * dd);
      dd = next + beta * beta * dd;
      square = next;
      if (merit.work - paused < settings.cost.betweenYields) continue;
      paused = merit.work;
      yield;
    }
    return { decrease, length: Math.sqrt(ss) };
  }

  /** Removes from the residual what would lead off the spheres once preconditioned. Returns its square in that norm. */
  private project(): number {
    const { merit, point, rank, residual, inverse, byRow, squares } = this;
    const { order } = merit;
    const { kernels, reals } = this.arena;
    const { traceOf } = merit.program;
    if (squares.length > 0) {
      kernels.rowProducts(order, rank, point, residual, byRow);
      for (let i = 0; i < order; i++) reals[byRow + i] *= reals[inverse + i];
      const across = merit.sumByTrace(byRow);
      for (let i = 0; i < order; i++) reals[byRow + i] = traceOf[i] < 0 ? 0 : -across[traceOf[i]] / squares[traceOf[i]];
      kernels.combineRows(order, rank, byRow, point, 1, residual, residual);
    }
    kernels.rowProducts(order, rank, residual, residual, byRow);
    return kernels.dot(order, inverse, byRow);
  }
}
