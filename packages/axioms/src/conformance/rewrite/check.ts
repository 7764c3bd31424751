import { AlmError, fromFunctions, seededRandom } from '@alm/core';
import type { FunctionProblem, Problem, Rewrite, RewriteOutcome, RewriteReview, Rewritten } from '@alm/core';
import { requirePart } from '../../bind.js';
import type { Random } from '../../search/random.js';
import type { Vector } from '../../vectors.js';
import { Faults, type Fault } from '../faults.js';
import { checkDirections, checkPoints, checkSolution } from './equivalence.js';
import { checkFunctions } from './functions.js';
import { checkMultipliers } from './multipliers.js';
import { builtInProblems } from './problems.js';
import { outcomeOf, pointNear, rewriteContext, samplePoints } from './solving.js';
import { isDefinedAt, nearestPoint } from './values.js';
import { checkLengths, snapshot, Unusable, watchedMap } from './watching.js';

/** How many of the problems that `review` asks for are checked. Later ones are made by the same code. */
const MOST_REVIEWS = 4;
/** In sizes of the variables: how far from an image the functions are compared. That leaves the kinks that it is on. */
const OFFSET = 0.1;

/**
 * Applies a rewrite to small problems, which are built-in ones unless some are given. It compares each with its new
 * form at seeded points, and solves the new form to see that a solution and its multipliers come back.
 */
export function checkRewrite(rewrite: Rewrite, problems?: readonly (Problem | FunctionProblem)[]): Fault[] {
  requirePart('rewrite', rewrite, 'apply');
  const faults = new Faults();
  let [applied, solved] = [false, false];
  for (const [name, given] of problems === undefined ? builtInProblems() : named(problems)) {
    faults.place = name;
    const problem = 'evaluate' in given ? given : fromFunctions(given);
    const random = seededRandom(1);
    const before = snapshot(problem);
    try {
      const rewritten = rewrite.apply(problem, rewriteContext());
      applied ||= Boolean(rewritten);
      if (rewritten && checkRounds(problem, rewritten, faults, random)) solved = true;
    } catch (error) {
      faults.require('exception', error instanceof Unusable, `it threw ${String(error)}`);
    }
    const after = snapshot(problem);
    const kept = after.length === before.length && after.every((entry, k) => Object.is(entry, before[k]));
    faults.require('problem', kept, 'the problem that it was given has changed');
  }
  faults.place = '';
  if (faults.list.length === 0) {
    faults.require(
      'apply',
      applied,
      'it applies to none of the problems, so nothing was checked: give some of your own',
    );
    faults.require('solution', solved || !applied, 'none of the new problems was solved, so no solution was checked');
  }
  return faults.list;
}

function named(problems: readonly (Problem | FunctionProblem)[]): [string, Problem | FunctionProblem][] {
  if (!Array.isArray(problems) || !problems.every((problem) => problem?.start)) {
    throw new AlmError('invalid-option', 'must be a list of problems; `compile` makes one of a model', {
      path: 'problems',
    });
  }
  return problems.map((problem, k) => [`problems[${k}]`, problem]);
}

/** Checks the new problem, and those that its reviews ask for. Returns whether one of them was solved. */
function checkRounds(stated: Problem, first: Rewritten, faults: Faults, random: Random): boolean {
  const points = samplePoints(stated, random);
  let solved = false;
  for (let next: Rewritten | undefined = first, round = 0; next && round <= MOST_REVIEWS; round++) {
    const { problem, local, dropsDominated } = next;
    checkLengths(problem, faults);
    const forward = watchedMap('forward', next.forward, problem, faults);
    const backward = watchedMap('backward', next.backward, stated, faults);
    const rewritten = { problem, forward, backward, local, dropsDominated };
    checkPoints(stated, rewritten, points, faults, random);
    const [a, b] = [...points.map((x) => forward.point(x)), nearestPoint(problem, problem.start)]
      .map((z) => pointNear(problem, z, OFFSET, random))
      .filter((z) => isDefinedAt(problem, z));
    if (b) checkFunctions(problem, a, b, faults);
    if (b) checkDirections(rewritten, a, b, faults, random);

    const outcome = outcomeOf(problem);
    const review: RewriteReview | undefined = outcome && reviewOf(next, outcome, faults);
    solved ||= outcome?.status === 'optimal';
    // A local problem's solution may rest on the edge of its region, where the stated problem has none.
    if (outcome?.status === 'optimal' && !review && !local) {
      const x: Vector = backward.point(outcome.x);
      checkSolution(stated, x, outcome, faults);
      checkMultipliers(stated, x, backward.multipliers(outcome.multipliers, outcome.x), faults, random);
    }
    next = review && 'next' in review ? review.next : undefined;
  }
  return solved;
}

function reviewOf(rewritten: Rewritten, outcome: RewriteOutcome, faults: Faults): RewriteReview | undefined {
  let review: RewriteReview | undefined;
  faults.keeping([outcome.x, outcome.multipliers, outcome.sizes], () => (review = rewritten.review?.(outcome)));
  return review;
}
