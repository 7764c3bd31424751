import { axiomsOfSum } from '@alm/axioms';
import { same } from '@alm/core';
import { ascend, type Summit } from './ascent.js';
import { hypothesesOf } from './hypotheses.js';
import { climbDual, highest, isLimitInLambda } from './ladder.js';
import { candidate } from './rung.js';
import type { Study } from './study.js';
import type { DualPoint, FixedPenaltyDual } from './types.js';

const TWO_SIDED =
  'Both bounds of a two-sided row have a multiplier, and `lambda` holds only their sum. State them as two constraints to see both.';

/** Whether a user who hands back the λ that is shown gets the same λ. */
function isShownWhole({ lagrangian }: Study, lambda: Float64Array): boolean {
  return same(lagrangian.fromRows(lagrangian.toRows(lambda), 'lambda'), lambda);
}

/** Why the bounds on the value of (23) do not meet, if it lies with Θ. */
function shortOf({ theta, closes, solved }: Summit): string | undefined {
  if (theta.estimate === -Infinity) return 'Θ is −∞ at every λ that was tried.';
  if (closes || !theta.rigorous) return theta.note;
  return solved
    ? 'Θ appears to rise no further at this c, but only f* is proved to bound it.'
    : 'The search over λ reached its limit.';
}

/** The augmented dual problem, in λ and c. */
export function maximizeDual(study: Study): DualPoint {
  const primal = study.primal(0.4);
  const { lambda, c, theta } = highest(climbDual(study, primal, candidate(study, primal), 1, Infinity).rungs);
  const figure = study.figure(theta);
  const note = figure.note ?? (isShownWhole(study, lambda) ? undefined : TWO_SIDED);
  return { ...figure, note, lambda: study.lagrangian.toRows(lambda), c };
}

/** Problem (23) of Remark 20. Its value is at least Θ at any λ, and at most f* by weak duality. */
export function dualAtPenalty(study: Study, c: number): FixedPenaltyDual {
  const { lagrangian } = study;
  const primal = study.primal(0.4);
  const summit = ascend(study, primal, candidate(study, primal), c, study.timer(1));
  const { lambda, theta, closes } = summit;
  const diverges = closes && isLimitInLambda(study, primal, summit);
  const upper = hypothesesOf(lagrangian, 'Proposition 1').applies ? primal.upper : Infinity;
  const rigorous = theta.rigorous && primal.rigorous && theta.lower <= upper;
  const infeasible = primal.lower === Infinity;
  const why = infeasible ? 'No point is feasible, so Θ may rise without bound.' : (shortOf(summit) ?? primal.note);
  const figure = study.figure({ ...theta, estimate: Math.min(theta.estimate, upper), upper, rigorous, note: why });
  const notes = [
    figure.note,
    diverges && 'Θ only tends to this value as λ grows.',
    !isShownWhole(study, lambda) && TWO_SIDED,
  ].filter(Boolean);
  return {
    ...figure,
    note: notes.length > 0 ? notes.join(' ') : undefined,
    lambda: lagrangian.toRows(lambda),
    c,
    solved: summit.solved && !diverges && !infeasible,
    concave: axiomsOfSum(lagrangian.terms.map(({ phi }) => phi.axioms)).includes('A9'),
    gap: closes ? 0 : summit.deficit,
  };
}
