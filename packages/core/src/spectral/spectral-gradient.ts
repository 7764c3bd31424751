import { dot, largest, vectors } from '../vectors.js';
import { settings } from './settings.js';

/** A differentiable function on a set. `gradient` is called only at the point where `value` was last called. */
export interface ProjectedProblem {
  value(x: Float64Array): number;
  gradient(x: Float64Array, out: Float64Array): void;
  /** `out` may be `x`. */
  project(x: Float64Array, out: Float64Array): void;
  /** Turns a gradient into a direction, where the inner product is not the Euclidean one. */
  readonly metric?: { riesz(gradient: Float64Array, out: Float64Array): void };
}

/**
 * Projected gradient steps with Barzilai and Borwein's lengths and a nonmonotone search (Birgin, Martínez and Raydan).
 * The search follows the projected arc, so the set need not be convex. The caller decides when to stop.
 */
export class SpectralGradient {
  /** The value and the gradient at the current point. */
  value = NaN;
  readonly gradient: Float64Array;
  /** The length that the next step tries first. The caller sets the first one. */
  length = 1;
  private readonly direction: Float64Array;
  private readonly trial: Float64Array;
  private readonly trialGradient: Float64Array;
  private readonly move: Float64Array;
  private readonly recent = new Float64Array(settings.memory);
  private steps = 0;
  private problem!: ProjectedProblem;
  private x!: Float64Array;

  constructor(size: number) {
    [this.gradient, this.direction, this.trial, this.trialGradient, this.move] = vectors(5, size);
  }

  /** Begins at `x`, a point of the set, which each step then overwrites. */
  start(problem: ProjectedProblem, x: Float64Array): void {
    this.problem = problem;
    this.x = x;
    this.steps = 0;
    this.recent.fill((this.value = problem.value(x)));
    problem.gradient(x, this.gradient);
    this.#updateDirection();
  }

  /** P(x − length·direction) − x, which is valid until the next call of any method. */
  projectedStep(length: number): Float64Array {
    const { x, direction, trial, move } = this;
    for (let j = 0; j < x.length; j++) trial[j] = x[j] - length * direction[j];
    this.problem.project(trial, trial);
    for (let j = 0; j < x.length; j++) move[j] = trial[j] - x[j];
    return move;
  }

  /**
   * Takes one step, or returns false if none is acceptable. Values differ by rounding long before gradients do, so a
   * rise of up to `roundingError` is let through.
   */
  step(roundingError: number): boolean {
    const ceiling = Math.max(...this.recent) + roundingError;
    for (let halvings = 0; halvings <= settings.maxHalvings; halvings++, this.length /= 2) {
      const move = this.projectedStep(this.length);
      if (!(largest(move) > 0)) return false;
      const predicted = dot(this.gradient, move);
      const value = this.problem.value(this.trial);
      if (value < Infinity && value <= ceiling + settings.sufficientDecrease * predicted) {
        this.#accept(value, predicted);
        return true;
      }
    }
    return false;
  }

  #accept(value: number, predicted: number): void {
    const { problem, gradient, trial, trialGradient, move } = this;
    problem.gradient(trial, trialGradient);
    // The secant estimate ⟨s, s⟩/⟨s, y⟩, with ⟨s, s⟩ in the metric taken as −length·⟨g, s⟩ if there is one.
    const squared = problem.metric ? -this.length * predicted : dot(move, move);
    let curvature = 0;
    for (let j = 0; j < move.length; j++) curvature += move[j] * (trialGradient[j] - gradient[j]);
    this.length = Math.min(settings.maxLength, curvature > 0 ? squared / curvature : settings.growth * this.length);
    this.recent[this.steps++ % settings.memory] = this.value = value;
    this.x.set(trial);
    gradient.set(trialGradient);
    this.#updateDirection();
  }

  #updateDirection(): void {
    if (this.problem.metric) this.problem.metric.riesz(this.gradient, this.direction);
    else this.direction.set(this.gradient);
  }
}
