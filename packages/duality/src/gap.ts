import { checkAxioms } from '@alm/axioms';
import { AlmError, type Lagrangian } from '@alm/core';
import { hypothesesOf } from './hypotheses.js';
import { climb, climbDual, highest, LEAST_PENALTY, type Ladder } from './ladder.js';
import { findEscape, lowerLimit, type Escape } from './perturbation.js';
import { allowance, candidate, rungAt } from './rung.js';
import { disjointOptima } from './saddle.js';
import { convexityOf, projectsBounded, semicontinuity } from './structure.js';
import type { Bounds, Primal, Study } from './study.js';
import type { Gap, Hypotheses } from './types.js';

/** A {@link Gap}, with what was seen on the way to it. */
export interface Inquiry extends Ladder {
  readonly report: Gap;
  readonly primal: Primal;
  readonly escape?: Escape;
}

/** Cones up to this dimension are searched for Remark 10, with this many trials. */
const LARGEST_SEARCHED = 10;
const TRIALS = 30;

const UNDEFINED_GAP = {
  infeasible: 'No point is feasible, and the theory of the gap assumes that one is.',
  contradicted: 'A bound on Θ is beyond f*, so an axiom that Φ claims, or its enclosure, is wrong.',
};

/** Θ at the solution's own multipliers, and where that does not reach f*, at the best λ for each c. */
function ladderOf(
  study: Study,
  primal: Primal,
  lambda: Float64Array,
  seeksSolution: boolean,
): { ladder: Ladder; proved: number } {
  // In a convex problem the size of c makes no difference to whether a dual solution exists (Corollary 8).
  const least = convexityOf(study.lagrangian) ? Infinity : LEAST_PENALTY;
  const own = climb(study, primal, lambda, least);
  const tends = own.rungs[own.rungs.length - 1].closes && (!seeksSolution || disjointOptima(study, primal));
  const settled = own.exact || tends || study.secondsLeft === 0;
  const ladder = settled ? own : climbDual(study, primal, lambda, 0.5, least);
  return { ladder, proved: Math.max(...[...own.rungs, ...ladder.rungs].map(({ theta }) => theta.lower)) };
}

/** With `seeksSolution`, it looks for a λ at which Θ equals f* even if Θ* is known without one. */
export function inquire(study: Study, seeksSolution = false): Inquiry {
  const { lagrangian } = study;
  const primal = study.primal(0.4);
  const semicontinuous = semicontinuity(lagrangian, primal.upper);
  const escape = semicontinuous ? undefined : findEscape(study, primal, 0.3);
  const lambda = candidate(study, primal);
  const climbed =
    Number.isFinite(primal.estimate) && !escape ? ladderOf(study, primal, lambda, seeksSolution) : undefined;
  const ladder = climbed?.ladder ?? { rungs: [], exact: false };
  const top = climbed && highest(ladder.rungs);
  let proved = climbed?.proved ?? -Infinity;
  // Searches that ended early have no lower bounds, and one is needed to show that Θ is somewhere finite.
  for (const c of [10, 1000])
    if (proved === -Infinity && primal.rigorous) proved = rungAt(study, primal, lambda, c, true).theta.lower;
  const finite = proved > -Infinity;

  const outright = hypothesesOf(lagrangian, 'Theorem 3', () => projectsBounded(lagrangian));
  const weak = hypothesesOf(lagrangian, 'Proposition 1').applies;
  const upper = weak ? primal.upper : Infinity;
  const contradicted = primal.rigorous && proved > upper;
  const rigorous = primal.rigorous && !contradicted;
  const infeasible = primal.lower === Infinity;
  // The paper assumes throughout that some point is feasible.
  const applies = outright.applies && finite && rigorous && primal.upper < Infinity;
  const zero = applies && semicontinuous !== undefined;
  const open = !(proved >= primal.upper - allowance(study, primal));
  // Theorem 2: Θ* = min(f*, liminf β).
  const limit = applies && open && !zero ? lowerLimit(study, primal, escape, 0.2) : undefined;
  const lower = Math.min(upper, Math.max(proved, zero ? primal.lower : -Infinity, limit?.lower ?? -Infinity));
  const reached = top?.theta.estimate ?? (infeasible ? NaN : primal.estimate);
  // Without (A1), nothing keeps Θ below f*.
  const estimate =
    escape?.objective.at(-1) ?? (zero ? primal.estimate : weak ? Math.min(reached, primal.estimate) : reached);
  const note =
    (infeasible || contradicted ? UNDEFINED_GAP[infeasible ? 'infeasible' : 'contradicted'] : primal.note) ??
    top?.theta.note ??
    limit?.note ??
    'Θ was not proved to come near f*.';
  const dual: Bounds = { lower, upper, estimate: Math.max(lower, estimate), rigorous: rigorous && !infeasible, note };
  const gap: Bounds = zero
    ? { lower: 0, upper: 0, estimate: 0, rigorous: true }
    : {
        ...dual,
        lower: 0,
        upper: weak && primal.upper < Infinity ? difference(primal.upper, lower) : Infinity,
        estimate: Math.abs(difference(primal.estimate, dual.estimate)),
      };
  const hypotheses = outright.applies ? outright : withRemark10(lagrangian, outright);
  const report = {
    primal: study.minimum(primal),
    dual: study.figure(dual),
    gap: study.figure(gap, 1),
    semicontinuous,
    finite,
    hypotheses,
  };
  return { report, primal, escape, ...ladder };
}

/** At least a − b, and 0 for equal infinities. */
const difference = (a: number, b: number): number => (a === b ? 0 : (a - b) * (1 + 2 * Number.EPSILON));

/** Remark 10 asks for (A12)–(A14) at one λ only. A Φ does not claim that, so it is tested. */
function withRemark10({ terms }: Lagrangian, outright: Hypotheses): Hypotheses {
  const passes = terms.every(({ phi, cone, family }) => {
    if (cone.dimension > LARGEST_SEARCHED) return false;
    try {
      const { theorems } = checkAxioms({ name: family, supports: cone.name, bind: () => phi }, cone, {
        trials: TRIALS,
      });
      return theorems.some(({ name, through }) => name === outright.theorem && through !== 'Remark 9');
    } catch (error) {
      // The checker refuses a Φ that is NaN somewhere, which may still serve at the scales of this problem.
      if (error instanceof AlmError && error.code === 'invalid-plugin') return false;
      throw error;
    }
  });
  return passes ? { ...outright, applies: true, through: 'Remark 10' } : outright;
}
