import type { Schedule } from '../contracts/rules.js';
import { factor, power, ahead, coarse, behind, stuckChange, floor, reached } from './schedule-tuning.js';

/** The default schedule. Accuracy far beyond the violation would be wasted, so ε waits for it. */
export const tightening: Schedule = {
  name: 'tightening',
  guarantees: [],
  open() {
    let last = Infinity;
    return ({ epsilon, violation, target, outcome, error = Infinity }) => {
      if (outcome === 'unbounded') return epsilon;
      if (outcome === 'limit') return violation < ahead * epsilon && epsilon > coarse ? factor * epsilon : epsilon;
      // To tell whether a violation that stays put is the least takes accuracy.
      const stuck = Math.abs(violation - last) < stuckChange * last;
      last = violation;
      if (violation > behind * epsilon) return stuck ? Math.max(factor * epsilon, Math.min(epsilon, target)) : epsilon;
      const wanted = Math.min(epsilon ** power, reached * error);
      return Math.max(Math.min(factor * epsilon, Math.max(wanted, target)), floor * target);
    };
  },
};
