import { AlmError, option, readOptions, type MultiplierRule, type PenaltyRule, type Term } from '@alm/core';
import { norm, normOn } from './norm.js';
import { SUBGRADIENT } from './settings.js';

/**
 * Step 2 of the modified subgradient method, for the sharp Lagrangian. With r = ∂Φ/∂λ, which on equalities is G(xₙ),
 * λₙ₊₁ = λₙ + `step`·cₙ·r/‖r‖ (default 1). It goes with {@link subgradientPenalty}, and does not keep λ bounded.
 */
export function subgradient(options?: { step?: number }): MultiplierRule {
  const { step } = readOptions('subgradient', options, { step: option.number(1, 0, Number.MAX_VALUE) });
  return {
    name: 'subgradient',
    guarantees: [],
    open({ terms, problem }) {
      const other = terms.find(({ phi }) => phi.slack !== 'norm');
      if (other) {
        const reason = `subgradient needs the sharp Lagrangian on every block, not ${other.family}. Choose the Φ sharp, or the rule first-order`;
        throw new AlmError('incompatible-parts', reason, { path: 'multipliers' });
      }
      const r = new Float64Array(problem.rows);
      return ({ y, lambda, c, target }, next) => {
        for (const term of terms) residual(term, y, lambda, c, r);
        const length = norm(terms, r);
        // Below the target, r is the inner solver's error and has no direction.
        if (length > target) for (let i = 0; i < r.length; i++) next[i] = lambda[i] + (step * c * r[i]) / length;
      };
    },
  };
}

/**
 * Step 3 of the modified subgradient method: cₙ₊₁ = cₙ + (1 + `alpha`)·‖λₙ₊₁ − λₙ‖ (default 1). As c gains more than λ
 * moves, the sharp Lagrangian falls at no x, and so neither does Θ. It does not guarantee (B3) (Remark 21).
 */
export function subgradientPenalty(options?: { alpha?: number }): PenaltyRule {
  const { alpha } = readOptions('subgradient', options, { alpha: option.number(1, 0, Number.MAX_VALUE) });
  return {
    name: 'subgradient',
    guarantees: ['B4'],
    open({ terms, problem }) {
      const move = new Float64Array(problem.rows);
      return ({ lambda, c, outcome }, next) => {
        for (let i = 0; i < move.length; i++) move[i] = next[i] - lambda[i];
        // λ stays after a subproblem without a minimum, so c grows as if λ had moved by c.
        return c + (1 + alpha) * (outcome === 'unbounded' ? c : norm(terms, move));
      };
    },
  };
}

/**
 * Writes r = y − s for the s ∈ K that minimises ⟨λ, y − s⟩ + c·‖y − s‖. That s is P_K(y + tλ) for the t with
 * ‖r‖ = c·t, which bisection finds because ‖r‖/t falls as t grows.
 */
function residual(term: Term, y: Float64Array, lambda: Float64Array, c: number, r: Float64Array): void {
  const { cone, start, end } = term;
  const own = r.subarray(start, end);
  const tooSmall = (t: number): boolean => {
    for (let i = start; i < end; i++) r[i] = y[i] + t * lambda[i];
    cone.project(own, own);
    for (let i = start; i < end; i++) r[i] = y[i] - r[i];
    return normOn(term, r) > c * t;
  };
  let [low, high] = [0, normOn(term, y) / c];
  for (let k = 0; k < SUBGRADIENT.doublings && tooSmall(high); k++) [low, high] = [high, 2 * high];
  for (let k = 0; k < SUBGRADIENT.halvings; k++) {
    const middle = (low + high) / 2;
    if (tooSmall(middle)) low = middle;
    else high = middle;
  }
}
