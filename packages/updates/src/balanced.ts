import { readOptions, type PenaltyRule } from '@alm/core';
import { progressMeasure } from './on-progress.js';
import { BALANCED } from './settings.js';

/**
 * Like `on-progress`, but keeps c in step with ε. A c larger than the accuracy needs makes curved constraints into narrow
 * valleys, so c waits while the violation is ahead of ε, and falls a few times if the inner solver is then struggling.
 */
export function balanced(options?: Record<string, never>): PenaltyRule {
  readOptions('balanced', options, {});
  return {
    name: 'balanced',
    guarantees: ['B3', 'B4'],
    open(lagrangian) {
      const tuning = BALANCED;
      const sizeOf = progressMeasure(lagrangian);
      let last = Infinity;
      let lastEpsilon = Infinity;
      let decreases = 0;
      let limits = 0;
      return (step) => {
        const { c, epsilon, outcome } = step;
        if (outcome === 'unbounded') {
          decreases = tuning.maxDecreases;
          return tuning.runawayGrowth * c;
        }
        const size = sizeOf(step, step.lambda);
        const tightened = epsilon <= tuning.tightening * lastEpsilon;
        lastEpsilon = epsilon;
        if (outcome === 'limit' && limits++ < tuning.maxLimits) {
          const tooLarge =
            step.violation <= tuning.decreaseViolation * epsilon &&
            epsilon <= tuning.decreaseTolerance &&
            c > tuning.decrease * tuning.minPenalty;
          return tooLarge && decreases++ < tuning.maxDecreases ? c / tuning.decrease : c;
        }
        const negligible =
          (tightened && size <= tuning.negligibleMeasure * epsilon) ||
          (step.feasible && (size <= step.target || outcome !== 'converged'));
        const enough = negligible || size <= tuning.progress * last;
        last = size;
        return enough ? c : tuning.growth * c;
      };
    },
  };
}
