import { largest, same, type Enclosure, type Lagrangian, type Term } from '@alm/core';
import type { Interval } from '@alm/interval';
import { Bounding } from './bounding.js';
import { sidesOf } from './boxes.js';
import { provedFeasible } from './incumbent.js';
import { hasMembershipFormula } from './membership.js';
import { isUnboundedAlongRay } from './ray.js';
import { BranchAndBound, type Descent, type Search } from './search.js';
import { settings } from './settings.js';
import { normTerm, quadraticTerm } from './slack.js';
import { formulaTerm, indicatorTerm, type TermBounds } from './term.js';

function enclosureAndDomain({ problem: { enclose, set, size, rows } }: Lagrangian): string | [Enclosure, Interval[]] {
  if (!enclose) return 'needs a problem stated in formulas';
  if (size > settings.limits.variables || rows > settings.limits.rows)
    return `takes at most ${settings.limits.variables} variables and ${settings.limits.rows} rows`;
  return set.box ? [enclose, sidesOf(set.box)] : 'needs Q to be a box';
}

const lacksBounds = ({ phi, cone }: Term): boolean => !phi.enclose && !(phi.slack && hasMembershipFormula(cone));

/** Why ℒ has no rigorous bounds, if it has none. */
export function refuseSearch(lagrangian: Lagrangian): string | undefined {
  const found = enclosureAndDomain(lagrangian);
  if (typeof found === 'string') return found;
  const term = lagrangian.terms.find(lacksBounds);
  return term && `needs an enclosure of Φ, which ${term.family} does not give on the cone ${term.cone.name}`;
}

function boundsOf(term: Term, lambda: Float64Array, c: number): TermBounds {
  const { phi, cone } = term;
  if (phi.slack && hasMembershipFormula(cone))
    return (phi.slack === 'norm' ? normTerm : quadraticTerm)(term, lambda, c);
  return formulaTerm(term, (m, y) => phi.enclose?.(m, y, lambda, c) ?? m.between(-Infinity, Infinity));
}

/**
 * The search for Θ(λ, c), the least value of ℒ(·, λ, c) on Q, whose bounds may be infinite. `descend` minimises that
 * function locally. If there can be no rigorous bounds, the reason comes back instead, as in "needs Q to be a box".
 */
export function searchLagrangian(
  lagrangian: Lagrangian,
  lambda: Float64Array,
  c: number,
  descend: Descent,
): Search | string {
  const found = refuseSearch(lagrangian) ?? enclosureAndDomain(lagrangian);
  if (typeof found === 'string') return found;
  const [enclose, domain] = found;
  const terms = lagrangian.terms.map((term) => boundsOf(term, lambda.slice(term.start, term.end), c));
  const bounding = new Bounding(lagrangian, enclose, domain, terms, (y, out) =>
    lagrangian.phiGradient(y, lambda, c, out),
  );
  const above = bounding.formula(false);
  return new BranchAndBound(bounding, domain, {
    descend,
    estimate: (x) => lagrangian.value(x, lambda, c),
    prove({ x, unbounded }) {
      const diverged = unbounded || largest(x) > settings.ray.minDistance;
      return { x, upper: diverged && above && isUnboundedAlongRay(above, domain, x) ? -Infinity : bounding.upper(x) };
    },
  });
}

/**
 * The search for f*, as {@link searchLagrangian} is for Θ. `solve` solves the constrained problem locally, and gives
 * its multipliers. The upper bound comes only from points that are proved to be exactly feasible. Φ plays no part.
 */
export function searchOptimalValue(lagrangian: Lagrangian, solve: Descent): Search | string {
  const found = enclosureAndDomain(lagrangian);
  if (typeof found === 'string') return found;
  const [enclose, domain] = found;
  const { problem, terms, cone } = lagrangian;
  const opaque = terms.find((term) => !hasMembershipFormula(term.cone));
  if (opaque) return `needs an enclosure of the cone ${opaque.cone.name}`;
  const bounding = new Bounding(lagrangian, enclose, domain, terms.map(indicatorTerm));
  const y = new Float64Array(problem.rows);
  const nearest = y.slice();
  return new BranchAndBound(bounding, domain, {
    descend: solve,
    estimate(x) {
      const objective = problem.evaluate(x, y);
      cone.project(y, nearest);
      return same(y, nearest) ? objective : Infinity;
    },
    prove({ x }) {
      const proved = provedFeasible(lagrangian, x);
      return { x: proved?.x ?? x, upper: proved?.objective.upper ?? Infinity };
    },
  });
}
