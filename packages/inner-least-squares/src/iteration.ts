import { dot, same, zeros } from '@alm/core';
import { DenseSystem, suitsDense } from './dense-system.js';
import { Model } from './model.js';
import { findLinear, Projection } from './projection.js';
import type { Point, Residuals } from './residuals.js';
import { leaveSaddle } from './saddle.js';
import { createSecondOrder, type SecondOrder } from './second-order.js';
import { SETTINGS } from './settings.js';
import { SparseSystem } from './sparse-system.js';
import { TrustRegion } from './trust-region.js';

/** The state of the Levenberg–Marquardt method, and its steps. When to stop is left to `descend`. */
export class Iteration {
  point: Point;
  readonly gaussNewton: Model;
  /** The model of the next step, and the decrease that it predicts for it. */
  model: Model;
  predicted = 0;
  /** That step minimises the model over the box, without damping. */
  undamped = false;
  /** The residuals and the constraints are linear, so that the Gauss–Newton model is exact. */
  readonly linear: boolean;
  readonly dense: boolean;
  private readonly region: TrustRegion;
  private trial: Point;
  private corrected: Point;
  private readonly defect: Float64Array;
  private readonly work: Float64Array;
  /** An estimate of pᵀSp along the last trial step, and Gauss–Newton's error in the decrease there. */
  private secondOrderTerm = 0;
  private gaussNewtonError = 0;
  private secondOrder: SecondOrder | undefined = undefined;
  private newton: Model | undefined = undefined;
  private projection: Projection | undefined = undefined;
  private plateauRefusals = 0;
  /** ‖R‖² at the last search for negative curvature, which is not repeated at what is the same point but for rounding. */
  private examinedCost = NaN;

  constructor(private readonly residuals: Residuals) {
    const { count, size, columns, problem } = residuals;
    const { objective, rows } = problem.degree();
    this.linear = objective <= 2 && rows <= 1;
    this.dense = suitsDense(count, size, columns.length);
    this.model = this.gaussNewton = new Model(residuals, new (this.dense ? DenseSystem : SparseSystem)(residuals));
    this.region = new TrustRegion(size);
    [this.point, this.trial, this.corrected] = [residuals.newPoint(), residuals.newPoint(), residuals.newPoint()];
    this.defect = zeros(count);
    this.work = zeros(size);
  }

  /** Takes up a subproblem at x, and returns whether ℒ and its gradient are finite there. */
  begin(x: Float64Array): boolean {
    const { residuals, point, region } = this;
    const moved = point.cost === Infinity || !same(x, point.x);
    if (!moved && residuals.count === residuals.objectiveCount) return true;
    point.x.set(x);
    residuals.evaluate(point);
    if (point.cost === Infinity || !residuals.differentiate(point)) return false;
    this.resetRegion();
    if (!moved) region.radius = Math.max(region.radius, Math.sqrt(point.cost));
    return true;
  }

  /** Goes on with variable projection, and returns whether it applies. */
  startProjection(): boolean {
    const { residuals, point, trial } = this;
    const linear = findLinear(residuals, point);
    if (!linear) return false;
    this.projection = new Projection(residuals, linear);
    residuals.move(point.x, 0, point.x, trial);
    this.projection.apply(trial);
    if (residuals.differentiate(trial)) [this.point, this.trial] = [trial, point];
    this.resetRegion();
    return true;
  }

  /** Finds the next step within the trust region. */
  propose(): void {
    const { region, point } = this;
    this.solveModel();
    // A radius that is left over from earlier steps may be too short to tell anything.
    if (region.damping === 0 || this.predicted > point.noise || region.radius >= Math.sqrt(point.cost)) return;
    region.radius = Math.sqrt(point.cost);
    this.solveModel();
  }

  /** Takes the proposed step or a shorter one, and returns whether there was one that ℒ bears out. */
  advance(): boolean {
    const { region, point } = this;
    if (this.undamped && this.predicted <= point.noise) return this.polish();
    while (this.predicted > point.noise) {
      const ratio = this.tryStep();
      const length = Math.min(region.radius, region.length(this.model.step));
      if (ratio > SETTINGS.acceptRatio && this.isUsable(this.trial)) {
        this.accept(region.growth(ratio, this.model.step));
        return true;
      }
      if (!(length > 0)) break;
      region.radius = SETTINGS.shrinkAfterRise * length;
      this.solveModel();
    }
    return false;
  }

  /** After a failure: goes on without variable projection, or with the second-order term, if that is still to try. */
  fallBack(): boolean {
    if (this.projection) this.projection = undefined;
    else if (this.model !== this.gaussNewton || this.linear || !this.exactNewton()) return false;
    else this.model = this.newtonModel() ?? this.model;
    this.resetRegion();
    return true;
  }

  /** Moves off a stationary point that is no minimum, and returns whether it did. */
  leaveSaddle(): boolean {
    const { region, point, trial } = this;
    if (this.linear || point.cost <= point.noise) return false;
    if (Math.abs(point.cost - this.examinedCost) <= point.noise) return false;
    this.examinedCost = point.cost;
    region.rescale(point, 1);
    const left = leaveSaddle(this.residuals, this.gaussNewton, region.scales, point, trial);
    if (left) [this.point, this.trial] = [trial, point];
    this.resetRegion();
    return left;
  }

  /** The model with the exact second-order term, if the problem has second derivatives. */
  exactNewton(): Model | undefined {
    return this.residuals.problem.hessian() && this.newtonModel();
  }

  dispose(): void {
    this.gaussNewton.system.dispose?.();
    this.newton?.system.dispose?.();
  }

  private newtonModel(): Model | undefined {
    const term = (this.secondOrder ??= createSecondOrder(this.residuals));
    return term && (this.newton ??= new Model(this.residuals, new SparseSystem(this.residuals, term), term));
  }

  private rescale(memory: number): void {
    this.region.rescale(this.point, memory, this.model === this.gaussNewton ? this.projection?.linear : undefined);
  }

  /** The first step may change x by its own size, and R by its own length. */
  private resetRegion(): void {
    const { region, point } = this;
    this.rescale(0);
    const reach = Math.sqrt(point.cost);
    region.radius = this.linear ? Infinity : region.length(point.x) || reach;
  }

  private solveModel(): void {
    const { model, region, point } = this;
    model.begin(point);
    const found = point.cost > 0 && region.fit(model, point);
    this.undamped = found ? model.solveWithinBounds() && region.damping === 0 : point.cost === 0;
    this.predicted = found ? model.decrease(model.step) : 0;
  }

  /** Takes a step whose decrease is lost in rounding, on the word of the model. */
  private polish(): boolean {
    const { residuals, point, trial } = this;
    residuals.move(point.x, 1, this.model.step, trial);
    if (same(point.x, trial.x) || !(residuals.decrease(point, trial) >= -point.noise)) return false;
    if (!residuals.differentiate(trial)) return false;
    [this.point, this.trial] = [trial, point];
    return true;
  }

  /** Evaluates the step in `trial`, and returns the ratio of actual to predicted decrease. */
  private tryStep(): number {
    const { residuals, point, predicted } = this;
    residuals.move(point.x, 1, this.model.step, this.trial);
    if (this.trial.cost === Infinity) return -Infinity;
    this.measureDefect();
    if (residuals.decrease(point, this.trial) < SETTINGS.goodRatio * predicted) this.correct();
    this.projection?.apply(this.trial);
    return residuals.decrease(point, this.trial) / predicted;
  }

  /** z(x + p) − z − Jp is about ½·pᵀ∇²z·p, row by row. */
  private measureDefect(): void {
    const { residuals, point, trial, defect } = this;
    residuals.multiply(point, this.model.step, defect);
    this.gaussNewtonError = 0;
    for (let i = 0; i < defect.length; i++) {
      const linearized = residuals.excess(i, point.rows[i] + defect[i]);
      this.gaussNewtonError += (trial.residuals[i] - linearized) * (trial.residuals[i] + linearized);
      defect[i] = trial.rows[i] - point.rows[i] - defect[i];
    }
    this.secondOrderTerm = 2 * dot(point.residuals, defect);
  }

  /** Geodesic acceleration: a second solve cancels what it can of the defect, so that the step bends with a valley. */
  private correct(): void {
    const { residuals, region, model, trial, corrected, work } = this;
    model.system.solve(this.defect, undefined, work);
    if (!(region.length(work) <= SETTINGS.longestCorrection * region.length(model.step))) return;
    residuals.move(trial.x, 1, work, corrected);
    if (residuals.decrease(trial, corrected) > 0) [this.trial, this.corrected] = [corrected, trial];
  }

  /** Differentiates a lower point. It is refused if a variable has all but lost its effect there. */
  private isUsable(trial: Point): boolean {
    const { point } = this;
    if (!this.residuals.differentiate(trial) || this.projection?.reverses(point, trial)) return false;
    const least = SETTINGS.columnCollapse * Math.sqrt(trial.cost / point.cost);
    const collapsed = trial.norms.some((norm, j) => norm < least * point.norms[j]);
    return !collapsed || this.plateauRefusals++ >= SETTINGS.plateauRefusals;
  }

  /** Moves to `trial`, and sets the radius to `factor` times the step's length under the new scales. */
  private accept(factor: number): void {
    const { point: from, trial: to, region, model } = this;
    [this.point, this.trial] = [to, from];
    if (!this.linear) (this.secondOrder ??= createSecondOrder(this.residuals))?.update?.(from, to);
    this.model = (this.wantsSecondOrder(from, to) && this.newtonModel()) || this.gaussNewton;
    // MINPACK keeps each column's greatest length. Here that falls with ‖R‖, so that a wild start is forgotten.
    this.rescale(Math.sqrt(to.cost / from.cost));
    if (!this.linear) region.radius = factor * region.length(model.step) || region.radius;
  }

  /** Whether the last step was slow, and Gauss–Newton's error was due to the term that it leaves out. */
  private wantsSecondOrder(from: Point, to: Point): boolean {
    const { secondOrderTerm: term, gaussNewtonError: error } = this;
    if (this.linear || to.cost < SETTINGS.slowShare * from.cost) return false;
    if (this.model !== this.gaussNewton) return true;
    const explained = Math.abs(error - term) < SETTINGS.unexplainedShare * Math.abs(error);
    return explained && Math.abs(term) > SETTINGS.secondOrderShare * this.predicted;
  }
}
