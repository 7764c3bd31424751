import type { Problem } from '../contracts/problem.js';
import type { Result, Status } from '../contracts/result.js';
import type { Evaluator } from '../form/evaluator.js';
import { rowCount, type Layout } from '../form/layout.js';
import type { RunState } from '../method/state.js';
import type { Assessment } from '../termination/assessment.js';
import type { Candidate, Cause, Ending } from '../termination/candidate.js';
import { toDensities } from '../transform/formulation.js';
import { largest } from '../vectors.js';
import { listOf, namedRows, namedValues } from './names.js';

const CAUSES: Record<Cause, string> = {
  'no-progress': 'the iterations no longer improve the point',
  unproved: 'the constraints are not met, but rounding errors are too large to prove that they cannot be',
  runaway: 'the subproblem has no minimum, as the objective falls faster than the penalty rises',
  penalty: 'the penalty parameter has grown as far as floating point allows',
  worse: 'the only solution found is worse than a point that could not be shown to be one',
  slow: 'the subproblems take very many steps',
  misfit: 'the objective keeps flattening out, and may have no optimum',
  far: 'the iterates keep growing, and the objective may be unbounded',
};

/** The largest gap that is called certified, in tolerances: f itself is accurate only to a few of them. */
const CERTIFIED = 10;

/** The point that a result shows: the last one if the status is about it, and otherwise the best. */
export function shownPoint({ best }: RunState, { status, last }: Ending): Candidate {
  return status === 'optimal' || status === 'unbounded' ? last : (best ?? last);
}

/** The result of a run that made at least one attempt. */
export function report(run: RunState, ending: Ending): Result {
  const { status, ray, last } = ending;
  const { formulation, x, mu, assessment } = shownPoint(run, ending);
  const { evaluator, layout } = formulation.stated;
  const { problem } = evaluator;
  const point = formulation.backward.point(x);
  const multipliers = formulation.backward.multipliers(toDensities(layout, mu));
  const message = describe(ending, assessment, run, problem);
  let result = assemble(run, problem, layout, status, message, point, multipliers, assessment);
  if (run.bound !== undefined) {
    const { tolerance } = run.settings;
    const { objective, objectiveSize, violation } = assessment;
    const sense = problem.maximize ? -1 : 1;
    const f = sense * objective;
    const margin = CERTIFIED * tolerance * Math.max(Math.min(1, objectiveSize), Math.abs(f));
    // A point that is feasible only to the tolerance may lie on either side of the optimum.
    const gap = violation <= tolerance ? Math.max(Math.abs(f - run.bound), run.upperBound - f) : Infinity;
    const certified = status === 'optimal' && gap <= margin;
    const message = certified
      ? `Found a global ${problem.maximize ? 'maximum' : 'minimum'}.`
      : result.message + (status === 'optimal' ? ' It is not proved to be global.' : '');
    result = { ...result, message, bound: sense * run.bound, gap, certified };
  }
  if (!ray) return result;
  const { backward } = last.formulation;
  const certificate =
    'direction' in ray
      ? { direction: Array.from(normalised(backward.direction(ray.direction))) }
      : { multipliers: namedRows(problem, normalised(backward.multipliers(toDensities(layout, ray.multipliers)))) };
  return { ...result, certificate };
}

function normalised(ray: Float64Array): Float64Array {
  const most = largest(ray);
  return ray.map((value) => value / most);
}

/** The result when no point was found at which the problem is defined. */
export function reportUndefined(run: RunState, evaluator: Evaluator, layout: Layout, start: Float64Array): Result {
  const x = start.slice();
  evaluator.set.project(x, x);
  const objective = evaluator.evaluate(x);
  let row = evaluator.rows.findIndex((value) => !Number.isFinite(value));
  const block = row < 0 ? undefined : evaluator.problem.blocks.find((each) => (row -= rowCount(each)) < 0);
  const named = block && `The constraint ${block.name}${block.shape.length === 1 ? `[${row + rowCount(block)}]` : ''}`;
  const culprit = Number.isFinite(objective) ? (named ?? 'A derivative') : 'The objective';
  const message = `${culprit} is not finite at the start, and no point was found nearby where everything is. Give a start or bounds within the functions' domains.`;
  const assessment = { objective, violation: NaN, stationarity: NaN, complementarity: NaN };
  return assemble(
    run,
    evaluator.problem,
    layout,
    'evaluation-error',
    message,
    x,
    new Float64Array(layout.sourceRows),
    assessment,
  );
}

export function describe(
  { status, cause, reason, ray, last }: Ending,
  assessment: Assessment,
  { settings, budget }: RunState,
  problem: Problem,
): string {
  const figure = (value: number): string => value.toExponential(1);
  const { stated } = last.formulation;
  const { objective, rows } = stated.degree();
  const convexSet = problem.convex || (stated.set.box && rows <= 1);
  if (status === 'optimal')
    return `Found a ${problem.convex || (convexSet && objective <= 1) ? '' : 'local '}${problem.maximize ? 'maximum' : 'minimum'}.`;
  if (status === 'unbounded') {
    return `The objective ${problem.maximize ? 'rises' : 'falls'} without bound on the feasible set. A constraint or a bound may be missing.`;
  }
  if (ray)
    return 'The constraints cannot all be met: the multipliers of the certificate combine them into a contradiction.';
  if (status === 'infeasible') {
    return `The constraints cannot all be met${convexSet ? '' : ' near this point'}: their violation does not fall below ${figure(assessment.violation)}.`;
  }
  const why = {
    stalled: `Stalled: ${reason ?? CAUSES[cause ?? 'no-progress']}`,
    'iteration-limit': `Reached the limit ${budget.evaluations > settings.maxEvaluations ? `of ${settings.maxEvaluations} evaluations` : 'on iterations'}`,
    'time-limit': `Reached the time limit of ${settings.timeLimit} s`,
    aborted: 'Cancelled',
    'evaluation-error': 'A function is no longer finite, even at points where it was',
  }[status];
  if (status === 'evaluation-error') return `${why}. The result holds the last good point.`;
  const error = Number.isFinite(assessment.error) ? `, with a first-order error of ${figure(assessment.error)}` : '';
  return assessment.infeasibility <= settings.tolerance
    ? `${why}. The best point is feasible${error}.`
    : `${why}. The best point violates the constraints by ${figure(assessment.violation)}.`;
}

export function assemble(
  { budget, history, inner }: RunState,
  problem: Problem,
  { terms, warnings }: Layout,
  status: Status,
  message: string,
  x: Float64Array,
  multipliers: Float64Array,
  { objective, violation, stationarity, complementarity }: Result['residuals'] & { objective: number },
): Result {
  return {
    status,
    message,
    objective,
    x: listOf(x, 0, x.length),
    values: namedValues(problem, x),
    multipliers: namedRows(problem, multipliers),
    residuals: { violation, stationarity, complementarity },
    iterations: budget.iterations,
    innerIterations: budget.innerIterations,
    seconds: budget.seconds,
    phi: [...new Set(terms.map((term) => term.family))],
    warnings,
    history,
    ...(inner && { inner: inner.name }),
  };
}
