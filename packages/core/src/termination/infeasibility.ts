import type { Budget } from '../method/budget.js';
import { largest, vectors, zeros } from '../vectors.js';
import { firstBelow, randomMoves } from './escape.js';
import type { Iterate } from './iterate.js';
import { Merit } from './newton-step.js';
import { stationarityOf } from './residuals.js';
import type { LocalSizes } from './sizes.js';
import * as tuning from './tuning/infeasibility.js';

/** Follows whether the violation still answers to c. */
export class ViolationTrend {
  /** How many iterations it has stayed where it is. */
  unchanged = 0;
  #violation = Infinity;
  #c = 0;

  /** `violation` is 0 for a feasible point. */
  note(violation: number, c: number): void {
    if (violation > tuning.stuckFactor * this.#violation && tuning.stuckFactor * violation < this.#violation) {
      this.unchanged++;
    } else [this.unchanged, this.#violation, this.#c] = [0, violation, c];
  }

  /** Whether it has stayed while c grew much, or for as long as a run that has `stalled` could wait. */
  isStuck(c: number, stalled: boolean): boolean {
    return this.unchanged >= tuning.stuckIterations && (stalled || c > tuning.stuckGrowth * this.#c);
  }
}

/** How far the point is from stationary for ½‖G − P_K(G)‖², beside the terms of that gradient. */
export function violationSlope(point: Iterate, { variables, rows, longest }: LocalSizes, c: number): number {
  const { weights } = point.formulation.stated.layout;
  const most = largest(point.excess);
  const pull = point.excess.map((value, i) => (value / most) * (weights?.[i] ?? 1));
  // A row with a large factor has a violation too small to be accurate, where its multiplier still is.
  if (pull.every((value, i) => Math.abs(point.mu[i] / (c * most) - value) < tuning.proportional))
    pull.set(point.mu.map((value) => value / (c * most)));
  const [slope, terms] = vectors(2, variables.length);
  point.combine(0, pull, slope, terms);
  const unit = Math.min(most, longest);
  return stationarityOf(point, slope, terms, { objective: unit, total: unit, variables, rows }, false);
}

/** Whether the most violated row was so much steeper at the start that the penalty hardly feels it here. */
export function hasFaded(point: Iterate, sizes: LocalSizes): boolean {
  const most = largest(point.excess);
  if (!sizes.sampled) sizes.sample();
  return sizes.rows[point.excess.findIndex((value) => Math.abs(value) === most)] < tuning.fadedRow;
}

/** A point nearby with a smaller violation: down a narrow valley, or off a saddle such as x·y ≥ 1 has at 0. */
export function lessViolated(point: Iterate, { variables }: LocalSizes, budget: Budget): Float64Array | undefined {
  const { x, form } = point;
  const merit = new Merit(point, 0, zeros(form.rows), 1);
  const enough = (1 - tuning.escapeGain) * merit.value(x.slice());
  const step = form.set.box && merit.newtonStep(variables, budget);
  return firstBelow(merit, enough, x, [...(step ? [step.direction] : []), ...randomMoves(variables)]);
}
