import { largest, readOptions, type MultiplierRule } from '@alm/core';
import { safeguarded } from './first-order.js';
import { LEAN } from './settings.js';

/**
 * The safeguarded update, less as much of λ as the penalty can stand in for at the accuracy ε. Where the multipliers are
 * not unique, large ones picked up far from the solution would otherwise stay, and bend the Hessian.
 */
export function lean(options?: Record<string, never>): MultiplierRule {
  readOptions('lean', options, {});
  const { allowedViolation, allowedViolationAtLimit, maxLimits } = LEAN;
  const base = safeguarded();
  return {
    name: 'lean',
    guarantees: base.guarantees,
    open(lagrangian) {
      const update = base.open(lagrangian);
      let limits = 0;
      return (step, next) => {
        update(step, next);
        const atLimit = step.outcome === 'limit' && limits++ < maxLimits;
        const reduction = (atLimit ? allowedViolationAtLimit : allowedViolation) * step.c * step.epsilon;
        const most = largest(next);
        const kept = most > reduction ? 1 - reduction / most : 0;
        for (const { phi, start, end } of lagrangian.terms) {
          if (phi.slack === 'quadratic') for (let i = start; i < end; i++) next[i] *= kept;
        }
      };
    },
  };
}
