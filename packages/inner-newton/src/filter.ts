import type { Merit, Point } from './merit.js';
import { settings } from './settings.js';

const tuning = settings.filter;

/**
 * Fletcher and Leyffer's filter, as a second way for a step to be accepted. With a large c the merit function refuses a
 * long step along a curved constraint, however much it gains. The subproblem is also
 *
 *   minimise φ = f + ‖μ‖²/2c + barrier  subject to  G − s + (λ − μ)/c = 0,
 *
 * and with θ for the violation of that, the filter accepts a point that improves θ or φ on every earlier iterate.
 */
export class Filter {
  /** θ and φ of each iterate. */
  private readonly entries: number[] = [];
  private ceiling = Infinity;
  private failures = 0;

  constructor(private readonly merit: Merit) {}

  /** A filter, if the constraints are curved and all have slacks. */
  static for(merit: Merit): Filter | undefined {
    return merit.smooth.length === 0 && merit.problem.degree().rows > 1 && merit.m > 0 ? new Filter(merit) : undefined;
  }

  get active(): boolean {
    return this.failures < tuning.failures;
  }

  /** Forgets the past, since the subproblem or τ has changed. */
  reset(): void {
    this.entries.length = 0;
  }

  /** Notes that a subproblem was not solved. After a few, the merit function alone decides, which assures convergence. */
  fail(): void {
    this.failures++;
  }

  /** Takes in the iterate from which a search begins. */
  add(point: Point): void {
    const violation = this.violation(point);
    this.entries.push(violation, this.objective(point));
    this.ceiling = Math.max(tuning.ceiling, tuning.growth * violation);
  }

  /** Judges a trial point at which the merit function has been worked out. */
  accepts(trial: Point): boolean {
    const { entries } = this;
    if (!this.active || Number.isNaN(trial.f)) return false;
    const violation = this.violation(trial);
    const objective = this.objective(trial) + tuning.slope * violation;
    if (!(violation <= this.ceiling && objective < Infinity)) return false;
    for (let k = 0; k < entries.length; k += 2) {
      if (!(violation < tuning.gain * entries[k] || objective < entries[k + 1])) return false;
    }
    return true;
  }

  private violation({ v, y, mu }: Point): number {
    const { n, m, weights, lambda, c } = this.merit;
    let most = 0;
    for (let i = 0; i < m; i++) {
      most = Math.max(most, Math.abs(y[i] - v[n + i] + (lambda[i] - mu[i] / weights[n + i]) / c));
    }
    return most;
  }

  private objective({ mu, f, barrier }: Point): number {
    const { n, m, weights, c } = this.merit;
    let sum = 0;
    for (let i = 0; i < m; i++) sum += (mu[i] * mu[i]) / weights[n + i];
    return f + barrier + sum / (2 * c);
  }
}
