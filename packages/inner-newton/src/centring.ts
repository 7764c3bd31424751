import type { Barrier } from './barrier.js';
import type { Direction } from './direction.js';
import type { LineSearch } from './line-search.js';
import { settings } from './settings.js';

const tuning = settings.barrier;

/** Sets τ. A τ far below the work that is left lets the iterates jam against their bounds, so it may rise for a while. */
export class Centring {
  private wanted = 0;
  private jammed = 0;

  /** `most` caps τ, other than while it is raised. */
  constructor(
    private readonly barrier: Barrier,
    private readonly most: number,
  ) {}

  begin(epsilon: number): void {
    this.barrier.tau = this.wanted = Math.min(tuning.tauShare * epsilon, this.most);
    this.jammed = 0;
  }

  get raised(): boolean {
    return this.barrier.tau > this.wanted;
  }

  /** Takes in the last step and the residual after it, and tells whether τ has changed. */
  adjust({ alpha, backtracks }: LineSearch, { slope }: Direction, residual: number): boolean {
    const { barrier } = this;
    const { tau } = barrier;
    this.jammed = backtracks === 0 && alpha < tuning.jammedLength ? this.jammed + 1 : 0;
    const most = Math.min(tuning.largestTau, Math.max(tuning.tauShare, tuning.largestRise * tau));
    const suited = Math.min(most, (tuning.decreaseShare * -slope) / barrier.count);
    if (this.jammed >= tuning.jammedSteps && suited > tuning.leastRise * tau) barrier.tau = suited;
    else if (this.raised && tuning.tauShare * residual <= tau)
      barrier.tau = Math.max(this.wanted, Math.min(tuning.fall * tau, tau ** tuning.fallPower));
    else return false;
    this.jammed = 0;
    return true;
  }
}
