import type { Finding, Iteration, Problem, Result, UnscaledLagrangian } from '@alm/core';
import { citing, constraintNames, hypothesesOf, listed, shown } from './hypotheses.js';
import { kinkFinding, mayBeAtKink } from './kink-finding.js';
import { alternating, attemptsOf, escaping, growingMultipliers, growingPenalty, type Trend } from './trends.js';

/** A constraint is in the conflict if its violation is at least this share of the largest. */
const IN_CONFLICT = 1e-3;

export const ADVICE = {
  gap: 'Bound the variables, since on a bounded box there is no gap, or restate the constraints so that a small violation means being near a feasible point.',
  jump: 'Look for a jump or a pole of f beside the feasible set, and for variables without bounds.',
  weak: 'Use a Φ whose penalty grows with c, such as hpr.',
  noSolution:
    'Let c grow, or use a local inner solver, which settles on one optimum. A sharp Φ may have a dual solution where a smooth one has none.',
  unbounded:
    'Bound the variables, begin with a larger c, or choose a Φ that grows faster. If feasible points run off too, a constraint is missing.',
};

const course = ([first, last]: Trend, key: 'xNorm' | 'lambdaNorm' | 'c' | 'violation' | 'objective'): number[] => [
  first[key],
  last[key],
];
const fromTo = ([from, to]: number[]): string => `from ${shown(from)} to ${shown(to)}`;

/**
 * The findings that go with a solve's result. An optimal one has none, unless its iterates escape: far out, a point can
 * pass every test with the dual value as its objective. The usual solve never needs its Lagrangian to be set up.
 */
export function findingsOfSolve(
  result: Result,
  setUp: () => { problem: Problem; lagrangian: UnscaledLagrangian },
  timeLimit = Infinity,
): Finding[] | undefined {
  if (result.status === 'optimal') {
    const trend = escapeOf(result);
    const gap = trend && dualityGap(setUp().lagrangian, trend);
    return gap && [gap];
  }
  if (result.history.length === 0) return [];
  const { problem, lagrangian } = setUp();
  const findings = findingsOf(lagrangian, result);
  const kink = mayBeAtKink(result) && kinkFinding(lagrangian, problem, result, timeLimit - result.seconds);
  return kink ? [kink, ...findings] : findings;
}

/** What the history and the last point suggest. It costs one evaluation of the problem. */
export function findingsOf(lagrangian: UnscaledLagrangian, result: Result): Finding[] {
  const attempts = attemptsOf(result.history);
  if (result.status === 'infeasible') return [conflict(lagrangian, result)];
  // An earlier attempt that went astray says nothing against a solution.
  if (result.status === 'optimal') attempts.splice(0, attempts.length - 1);
  const first = (test: (attempt: Iteration[]) => Finding | undefined): Finding | undefined =>
    attempts.map(test).find(Boolean);
  const escape = escapeOf(result);
  const limit =
    (escape && dualityGap(lagrangian, escape)) ??
    first((attempt) => noMultiplier(lagrangian, attempt, result)) ??
    first((attempt) => noDualSolution(lagrangian, attempt));
  return [runaway(result), limit].filter((finding) => finding !== undefined);
}

function runaway({ status, history }: Result): Finding | undefined {
  const failed = history.filter(({ outcome }) => outcome === 'unbounded');
  const cured = status === 'optimal' || (history.at(-1)?.outcome !== 'unbounded' && 2 * failed.length < history.length);
  if (failed.length === 0 || cured) return undefined;
  const c = failed.reduce((most, step) => Math.max(most, step.c), 0);
  return {
    code: 'subproblem-unbounded',
    message: `ℒ fell without bound in ${failed.length} of ${history.length} subproblems, with c as large as ${shown(c)}.`,
    advice: ADVICE.unbounded,
    theorem: 'Assumption (B1)',
    evidence: { subproblems: failed.length, c },
    certified: false,
  };
}

/** An escape within one attempt, or one that goes on through renewals of the scales and ends where the run does. */
function escapeOf({ status, history }: Result): Trend | undefined {
  const attempts = attemptsOf(history);
  const within = (status === 'optimal' ? attempts.slice(-1) : attempts).map(escaping).find(Boolean);
  if (within ?? attempts.length < 2) return within;
  const across = escaping(history);
  return across && history[history.length - 1].xNorm >= across[1].xNorm ? across : undefined;
}

function dualityGap(lagrangian: UnscaledLagrangian, trend: Trend): Finding | undefined {
  const { box } = lagrangian.problem.set;
  if (box?.lower.every((end, j) => Number.isFinite(end + box.upper[j]))) return undefined;
  const [xNorm, violation, objective] = [
    course(trend, 'xNorm'),
    course(trend, 'violation'),
    course(trend, 'objective'),
  ];
  return citing(hypothesesOf(lagrangian, 'Theorem 8'), {
    code: 'duality-gap',
    message: `The iterates escape: their size grew ${fromTo(xNorm)} while the violation fell ${fromTo(violation)}. That suggests a duality gap, and then the objective ${shown(objective[1])} is near the dual value, not the optimal one. It also happens if the optimum is not attained.`,
    advice: ADVICE.gap,
    evidence: { xNorm, violation, objective },
    certified: false,
  });
}

function noMultiplier(lagrangian: UnscaledLagrangian, attempt: Iteration[], result: Result): Finding | undefined {
  const trend = growingMultipliers(attempt);
  if (!trend) return undefined;
  const [lambdaNorm, violation] = [course(trend, 'lambdaNorm'), course(trend, 'violation')];
  const multipliers =
    Object.values(result.multipliers).flat(Infinity).every(Number.isFinite) &&
    lagrangian.fromResult(result.multipliers);
  const constraints = multipliers ? leading(lagrangian, multipliers) : [];
  return {
    code: 'no-multiplier',
    message: `The multipliers grew ${fromTo(lambdaNorm)} as the violation fell ${fromTo(violation)}, while x settled. That suggests that no Lagrange multiplier exists there: a constraint qualification fails${constraints.length ? ` at ${constraintNames(constraints)}` : ''}.`,
    advice:
      'Expect x to be less accurate than the tolerance, and do not use the multipliers. Restate these constraints so that their gradients neither vanish nor cancel at the solution.',
    theorem: 'Assumption (B2)',
    evidence: { lambdaNorm, violation, constraints },
    certified: false,
  };
}

function noDualSolution(lagrangian: UnscaledLagrangian, attempt: Iteration[]): Finding | undefined {
  const trend = growingPenalty(attempt);
  if (!trend) return undefined;
  const [c, violation] = [course(trend, 'c'), course(trend, 'violation')];
  const places = alternating(attempt);
  const swing = places ? `, and the iterates alternate between ${places.map(listed).join(' and ')}` : '';
  return citing(hypothesesOf(lagrangian, 'Theorem 9'), {
    code: 'no-dual-solution',
    message: `c grew ${fromTo(c)} and the violation fell only in proportion${swing}. That suggests that the dual problem has no solution.`,
    advice: ADVICE.noSolution,
    evidence: { c, violation, ...(places && { places }) },
    certified: false,
  });
}

/** The constraints that are violated at the point of least violation are those that pull against each other. */
function conflict(lagrangian: UnscaledLagrangian, result: Result): Finding {
  const { problem, cone } = lagrangian;
  const y = new Float64Array(problem.rows);
  const nearest = y.slice();
  problem.evaluate(Float64Array.from(result.x), y);
  cone.project(y, nearest);
  const constraints = leading(
    lagrangian,
    y.map((entry, i) => entry - nearest[i]),
  );
  const { violation } = result.residuals;
  // The best point may meet every other row at the expense of one, which need not be the one at fault.
  const within = problem.rows > 1 ? 'within the bounds and the other constraints' : 'within the bounds';
  const clash = constraints.length > 1 ? 'conflict with one another or with the bounds' : `cannot be met ${within}`;
  const seen = `${constraintNames(constraints)} ${clash}: the violation stays at ${shown(violation)}.`;
  // Where the constraints are convex, a point of locally least violation is one everywhere.
  const proved = result.certificate !== undefined || problem.convex || hasConvexConstraints(lagrangian);
  const elsewhere = ', or start elsewhere, since feasible points may lie further away';
  const ruledOut =
    " No other start will help: the solve's certificate, checked in floating-point arithmetic, rules out every point.";
  return {
    code: 'locally-infeasible',
    message: proved ? seen[0].toUpperCase() + seen.slice(1) : `Near the best point, ${seen}`,
    advice: `Check these constraints and the bounds${proved ? '' : elsewhere}.${result.certificate ? ruledOut : ''}`,
    evidence: { constraints, violation },
    certified: false,
  };
}

/** Linear rows in convex cones, on a box. Any other set Q may be in several pieces. */
function hasConvexConstraints({ problem }: UnscaledLagrangian): boolean {
  return problem.set.box !== undefined && problem.degree().rows <= 1;
}

/** The names of the rows in which `v` is large, the largest first. */
function leading(lagrangian: UnscaledLagrangian, v: Float64Array): string[] {
  const sizes = v.map(Math.abs);
  const most = sizes.reduce((a, b) => Math.max(a, b), 0);
  const rows = [...sizes.keys()].filter((i) => sizes[i] > IN_CONFLICT * most).sort((a, b) => sizes[b] - sizes[a]);
  return [...new Set(rows.slice(0, 1000).map(lagrangian.nameOf))];
}
