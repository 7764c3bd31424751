import { StallDetector, zeros } from '@alm/core';
import type { InteriorMethod } from './method.js';
import { infeasibilityError, unboundednessError } from './rays.js';
import { dualExcess } from './residuals.js';
import { settings } from './settings.js';

const { rays: RAYS, termination: END } = settings;

/** What the steps so far suggest: to go on, to have the loop check the multipliers as a ray, or to stop for a diagnosis. */
export type Advice = 'go-on' | 'propose' | 'diagnose' | 'stalled';

/** Follows the interior steps, for signs that they lead to a ray or to nothing. */
export class Progress {
  /** How often the multipliers have looked like a proof of infeasibility. */
  proposals = 0;
  /** x has looked like a ray, or has grown out of all proportion. */
  ranAway = false;
  /** Rays are no longer looked for. */
  diagnosed = false;
  private readonly detector = new StallDetector(END.stallSteps);
  private wanted: number = RAYS.proposal;
  private stepsPastProposal = 0;
  private inflations = 0;
  private slope: Float64Array | undefined = undefined;

  constructor(private readonly method: InteriorMethod) {}

  /** Forgets the records. */
  reset(): void {
    this.detector.reset();
  }

  afterStep(): Advice {
    const { detector, method } = this;
    const { iterate } = method;
    const { primal, dual, tolerance } = iterate;
    if (method.inflations > this.inflations) detector.reset();
    this.inflations = method.inflations;
    detector.step();
    if (primal > tolerance) detector.observe(0, primal, END.record);
    if (dual > tolerance) detector.observe(1, dual, END.record);
    if (iterate.gap > tolerance || iterate.error <= tolerance) detector.observe(2, iterate.absoluteGap, END.record);
    if (!this.diagnosed) {
      const blocked = primal > tolerance && dualExcess(iterate) > 0;
      const infeasible = blocked ? infeasibilityError(iterate, (this.slope ??= zeros(iterate.program.n))) : Infinity;
      const unbounded = dual > tolerance && method.dualLength < RAYS.shortStep ? unboundednessError(iterate) : Infinity;
      detector.observe(3, Math.min(infeasible, unbounded), END.record);
      if (infeasible <= this.wanted && this.proposals++ < RAYS.proposals) {
        this.wanted = RAYS.better * infeasible;
        return 'propose';
      }
      this.ranAway = unbounded <= RAYS.trigger || iterate.primalSize > RAYS.runaway * iterate.leastPrimalSize;
      if (this.ranAway || (this.proposals > 0 && ++this.stepsPastProposal > RAYS.patience)) return 'diagnose';
    }
    return detector.stalled ? 'stalled' : 'go-on';
  }
}
