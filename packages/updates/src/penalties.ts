import { option, readOptions, type PenaltyRule } from '@alm/core';
import { onProgress } from './on-progress.js';
import { NONMONOTONE } from './settings.js';

/** cₙ₊₁ = `gamma`·cₙ (default 10). As c is never bounded, (B3) asks nothing of it. */
export function geometric(options?: { gamma?: number }): PenaltyRule {
  const { gamma } = readOptions('geometric', options, { gamma: option.number(10, 1, Number.MAX_VALUE) });
  return { name: 'geometric', guarantees: ['B3', 'B4'], open: () => (step) => gamma * step.c };
}

/** cₙ = c₀ for every n. Whether the iterates approach K is then up to the multipliers. */
export function fixed(options?: Record<string, never>): PenaltyRule {
  readOptions('fixed', options, {});
  return { name: 'fixed', guarantees: ['B4'], open: () => (step) => step.c };
}

/** Options of {@link nonmonotone}. */
export interface NonmonotoneOptions {
  /** c stays if the measure of progress fell to this share of its last value. Default 0.25. */
  tau?: number;
  /** The factor by which c grows or falls. Default 10. */
  gamma?: number;
  /** The k-th fall, counted from 0, must leave c at least `least`·gammaᵏ. Default 1e-4. */
  least?: number;
}

/**
 * Like `onProgress`, but c falls after two subproblems in a row that were not solved although their points were feasible.
 * The floor under c rises with each fall, so c either falls finitely often or tends to infinity.
 */
export function nonmonotone(options?: NonmonotoneOptions): PenaltyRule {
  const { tau, gamma, least } = readOptions('nonmonotone', options, {
    tau: option.number(0.25, 0, 1 - Number.EPSILON),
    gamma: option.number(10, 1, Number.MAX_VALUE),
    least: option.number(1e-4, 0, Number.MAX_VALUE),
  });
  return {
    name: 'nonmonotone',
    guarantees: ['B3', 'B4'],
    open(lagrangian) {
      const monotone = onProgress({ tau, gamma }).open(lagrangian);
      let floor = least;
      let failures = 0;
      return (step, next) => {
        const wanted = monotone(step, next);
        failures = step.feasible && (step.outcome === 'stalled' || step.outcome === 'limit') ? failures + 1 : 0;
        if (failures < NONMONOTONE.failures || step.c / gamma < floor) return wanted;
        floor *= gamma;
        return step.c / gamma;
      };
    },
  };
}
