import { StallDetector, type InnerContext, type InnerOutcome } from '@alm/core';
import type { Iteration } from './iteration.js';
import type { Residuals } from './residuals.js';
import { SETTINGS } from './settings.js';

/** How a descent ended. After `failed` the model still predicts a decrease, but no step bears it out. */
export type DescentOutcome = Exclude<InnerOutcome, 'unbounded'> | 'failed';

/** What a descent is to reach, and within how many steps. */
export interface Goal extends Pick<InnerContext, 'start' | 'tolerance'> {
  readonly epsilon: number;
  /** The relative offset of Bates and Watts, ‖Jp‖/‖R‖ for the undamped step p, that is small enough. */
  readonly offset: number;
  readonly steps: number;
}

/**
 * Takes steps, at least one if it can, until there is little left to gain by the model's undamped step. A small gradient
 * is not enough: it says nothing in a narrow valley, or when f has fallen far below its unit.
 */
export function* descend(
  residuals: Residuals,
  iteration: Iteration,
  goal: Goal,
): Generator<void, DescentOutcome, void> {
  const progress = new StallDetector(SETTINGS.patience);
  let lastPredicted = Infinity;
  let shortSteps = 0;
  let gained = false;
  for (let step = 0; step < goal.steps; step++) {
    iteration.propose();
    const { point, predicted, undamped } = iteration;
    const stationary = residuals.stationarity(point) <= goal.epsilon;
    const violation = residuals.violation(point);
    shortSteps = undamped && isShort(iteration.model.step, goal) ? shortSteps + 1 : 0;
    const negligible = Math.max(goal.offset ** 2 * point.cost, SETTINGS.violationShare * violation);
    const accurate = undamped && (predicted <= negligible || shortSteps >= SETTINGS.shortSteps);
    if (step > 0 && stationary && accurate) return 'converged';

    const atRounding = undamped && predicted <= point.noise;
    const contracts = !atRounding || predicted < SETTINGS.contraction * lastPredicted;
    lastPredicted = atRounding ? predicted : Infinity;
    if (contracts && iteration.advance()) gained ||= !atRounding;
    else if (atRounding) {
      // The loop asks for doubts only at points that meet the constraints.
      const left = !gained && violation > point.noise && iteration.leaveSaddle();
      if (!left) return gained || stationary ? 'converged' : 'stalled';
    } else if (!iteration.fallBack()) return 'failed';
    yield;
    progress.step();
    progress.observe(0, iteration.point.cost, SETTINGS.progress);
    if (progress.stalled) return 'stalled';
  }
  return 'limit';
}

/** For residuals that tend to 0 while x does, where no step is ever small beside either. */
function isShort(step: Float64Array, { start, tolerance }: Goal): boolean {
  return step.every((change, j) => Math.abs(change) <= tolerance * (Math.abs(start[j]) || 1));
}
