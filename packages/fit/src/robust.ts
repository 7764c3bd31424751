import { largest } from '@alm/core';
import type { Minimiser, Solution } from './minimiser.js';
import { median, robustDeviation, type Loss } from './objective/losses.js';
import type { Objective } from './objective/objective.js';
import { SETTINGS } from './settings.js';

/** The objective under a loss whose scale suits the residuals at `x`, or without `x` the spread of the observations. */
export function withEstimatedScale(objective: Objective, loss: Loss, x?: Float64Array): Objective {
  const { observed, factors } = objective.observations;
  const weighted = (centre: number): Float64Array => observed.map((value, i) => (value - centre) * (factors?.[i] ?? 1));
  const residuals = x
    ? objective.withLoss(undefined).residuals(x, new Float64Array(objective.count))
    : weighted(median(observed.slice()));
  const least = SETTINGS.robust.least * (robustDeviation(weighted(0)) || largest(weighted(0)) || 1);
  // Where most observations are equal, their median deviation is 0 and says nothing.
  const deviation = robustDeviation(residuals) || (x ? 0 : largest(residuals));
  return objective.withLoss({ loss, scale: Math.max(least, loss.tuning * deviation) });
}

/** Estimates the scale from a fit's residuals and fits again, until the two agree. Returns whether they did. */
export function settleScale(first: Solution, minimiser: Minimiser): [Solution, settled: boolean] {
  let solution = first;
  for (let round = 0; round < SETTINGS.robust.rounds && !minimiser.isLate; round++) {
    const { objective } = solution.compressed;
    if (!objective.robust || !Number.isFinite(solution.result.objective)) return [solution, true];
    const next = withEstimatedScale(objective, objective.robust.loss, solution.x);
    const change = (next.robust?.scale as number) / objective.robust.scale - 1;
    if (Math.abs(change) <= SETTINGS.robust.change) return [solution, true];
    solution = minimiser.minimise(next, solution.x);
  }
  return [solution, false];
}
