// An inner solver may say which c and ε suit it. These rules take its advice, and are otherwise the ones named.
import { defaultSchedule, type MultiplierRule, type PenaltyRule, type Registry, type Schedule } from '@alm/core';

/** `lean` reads ε as a violation, which an inner solver's own ε need not be. */
export function advisedMultipliers(registry: Registry): MultiplierRule {
  const usual = registry.create('multipliers', 'lean');
  return {
    ...usual,
    open: (lagrangian, session) =>
      (session?.nextTolerance ? registry.create('multipliers', 'safeguarded') : usual).open(lagrangian),
  };
}

export function advisedPenalty(registry: Registry): PenaltyRule {
  const usual = registry.create('penalty', 'on-progress');
  return { ...usual, open: (lagrangian, session) => session?.nextPenalty?.bind(session) ?? usual.open(lagrangian) };
}

export const advisedSchedule: Schedule = {
  ...defaultSchedule,
  open: (lagrangian, session) => session?.nextTolerance?.bind(session) ?? defaultSchedule.open(lagrangian),
};
