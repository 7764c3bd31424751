import { largest, option, readOptions, type Lagrangian, type MultiplierRule, type Step } from '@alm/core';
import { FIRST_ORDER } from './settings.js';

/** Writes λₙ₊₁ = Φ₀⁻¹(μ), with μ the Lagrange multipliers at xₙ. */
export function firstOrderStep(lagrangian: Lagrangian, { estimate, lambda }: Step, next: Float64Array): void {
  const { minKeptShare } = FIRST_ORDER;
  lagrangian.fromLagrange(estimate, next);
  for (const { phi, cone, start, end } of lagrangian.terms) {
    if (!phi.interior) continue;
    for (let i = start; i < end; i++) {
      const floor = minKeptShare * lambda[i];
      if (!cone.interval) next[i] += minKeptShare * (lambda[i] - next[i]);
      else if (Math.abs(next[i]) < Math.abs(floor)) next[i] = floor;
    }
  }
}

/** λₙ₊₁ = Φ₀⁻¹(∇ᵧΦ(G(xₙ), λₙ, cₙ)). It does not keep λ bounded. */
export function firstOrder(options?: Record<string, never>): MultiplierRule {
  readOptions('first-order', options, {});
  return {
    name: 'first-order',
    guarantees: [],
    open: (lagrangian) => (step, next) => firstOrderStep(lagrangian, step, next),
  };
}

/** The first-order update, with no entry larger in size than `bound` (default 1e20). */
export function safeguarded(options?: { bound?: number }): MultiplierRule {
  const { bound } = readOptions('safeguarded', options, { bound: option.number(1e20, 0, Number.MAX_VALUE) });
  return {
    name: 'safeguarded',
    guarantees: ['B2'],
    open: (lagrangian) => (step, next) => {
      firstOrderStep(lagrangian, step, next);
      for (const { cone, start, end } of lagrangian.terms) {
        const most = largest(next, start, end);
        if (most <= bound) continue;
        // Clipping entries would leave a cone that is not scalar, so there the whole block shrinks.
        for (let i = start; i < end; i++) {
          if (!Number.isFinite(most)) next[i] = step.lambda[i];
          else next[i] *= bound / Math.max(bound, cone.interval ? Math.abs(next[i]) : most);
        }
      }
    },
  };
}
