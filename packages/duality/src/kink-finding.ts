import type { Finding, Problem, Result, UnscaledLagrangian } from '@alm/core';
import { constraintNames } from './hypotheses.js';
import { kinksNear } from './kink-search.js';

/** Seconds that the search may take beyond a time limit: too few to notice, and enough for functions that are quick. */
const GRACE = 0.02;

const BY_HAND =
  'add a variable t in place of the kink, with smooth constraints: t ≥ a and t ≥ −a for |a|, t ≥ a and t ≥ b for max(a, b), and (t, v) in the second-order cone for the norm of v.';
const FOR_FUNCTIONS = `Plain functions cannot be rewritten. State the problem with formulas, where abs, max, min and norm are handled exactly, or ${BY_HAND}`;
const FOR_FORMULAS = `Turn on the rewrite 'kinks', by listing it in the option rewrites, and write the kink with abs, max, min or norm, which it handles exactly. Or ${BY_HAND}`;

/** Whether the run ended short of a solution with its kinks as written. A search that proves bounds does not mind them. */
export function mayBeAtKink({ status, innerIterations, rewrites, bound }: Result): boolean {
  const limited = (status === 'iteration-limit' || status === 'time-limit') && innerIterations > 0;
  return (status === 'stalled' || limited) && !rewrites?.includes('kinks') && bound === undefined;
}

/** The finding `kink`, if the best point is at one. `secondsLeft` is what remains of the time limit. */
export function kinkFinding(
  lagrangian: UnscaledLagrangian,
  problem: Problem,
  result: Result,
  secondsLeft = Infinity,
): Finding | undefined {
  const deadline = performance.now() + 1000 * Math.max(secondsLeft, GRACE);
  const kinks = kinksNear(lagrangian, problem, Float64Array.from(result.x), deadline);
  if (kinks.length === 0) return undefined;
  const objective = kinks.some(({ row }) => row === undefined);
  const constraints = [...new Set(kinks.flatMap(({ row }) => (row === undefined ? [] : [lagrangian.nameOf(row)])))];
  const places = [objective && 'the objective', constraints.length > 0 && constraintNames(constraints)];
  const where = places.filter(Boolean).join(' and in ');
  return {
    code: 'kink',
    message: `A kink in ${where} is the likely cause: the slope jumps at or near the best point, as that of abs, max or a norm does, and the solver expects smooth functions.`,
    advice: problem.enclose ? FOR_FORMULAS : FOR_FUNCTIONS,
    evidence: { objective: Number(objective), constraints },
    certified: false,
  };
}
