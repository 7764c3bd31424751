// What the history of one attempt suggests about its limit. A finite run proves none of it.
import type { Iteration } from '@alm/core';

/** The first and last of a chain of iterations along which something grew while the violation fell. */
export type Trend = readonly [first: Iteration, last: Iteration];

/** Each link of a chain halves the violation at least, and makes the quantity grow by this factor. */
const GROWTH = 1.9;
const FALL = 0.55;
/** Iterates have escaped once they have grown by this factor. */
const ESCAPE = 100;
/** A trend counts only if it lasts until the violation is within this factor of its least value. */
const LASTING = 100;

/** The attempts of a run. Scales and multipliers begin anew with each, so no trend of λ or c may span two. */
export function attemptsOf(history: readonly Iteration[]): Iteration[][] {
  const attempts: Iteration[][] = [];
  for (const iteration of history) (attempts[iteration.restarts] ??= []).push(iteration);
  return attempts.filter(Boolean);
}

const informative = (attempt: readonly Iteration[]): Iteration[] =>
  attempt.filter(({ violation, outcome }) => violation > 0 && outcome !== 'unbounded');

/** The longest chain along which `size` grows and the violation falls, if it has so many links. */
function chain(
  steps: readonly Iteration[],
  size: (step: Iteration) => number,
  links: number,
  accepts: (trend: Trend) => boolean,
): Trend | undefined {
  let longest: Trend | undefined;
  steps.forEach((first, from) => {
    let [last, count] = [first, 0];
    for (const step of steps.slice(from + 1)) {
      const linked = size(last) > 0 && size(step) >= GROWTH * size(last) && step.violation <= FALL * last.violation;
      if (linked) [last, count] = [step, count + 1];
    }
    if (count >= links && accepts([first, last])) [longest, links] = [[first, last], count + 1];
  });
  return longest;
}

const lasts = (steps: readonly Iteration[], last: Iteration): boolean =>
  steps.every(({ violation }) => LASTING * violation >= last.violation);
const settles = ([first, last]: Trend): boolean => last.xNorm <= 2 * Math.max(1, first.xNorm);

/** x grows while the violation vanishes and f stays bounded, and x does not come to rest as the violation falls further. */
export function escaping(attempt: readonly Iteration[]): Trend | undefined {
  const steps = informative(attempt);
  // Every solve asks, and few have grown enough to be worth the search for a chain.
  const least = steps.reduce((size, { xNorm }) => Math.min(size, xNorm), Infinity);
  if (!steps.some(({ xNorm }) => xNorm >= ESCAPE * Math.max(1, least))) return undefined;
  return chain(
    steps,
    ({ xNorm }) => Math.max(1, xNorm),
    3,
    ([first, last]) =>
      last.xNorm >= ESCAPE * Math.max(1, first.xNorm) &&
      Math.abs(last.objective) <= 10 * Math.max(1, Math.abs(first.objective)) &&
      steps.every((step) => step.index <= last.index || step.violation > last.violation / LASTING ** 2),
  );
}

/** λ grows as the violation vanishes, while x stays where it is. */
export function growingMultipliers(attempt: readonly Iteration[]): Trend | undefined {
  const steps = informative(attempt).filter(({ outcome }) => outcome === 'converged');
  return chain(
    steps,
    ({ lambdaNorm }) => lambdaNorm,
    4,
    (trend) => settles(trend) && lasts(steps, trend[1]),
  );
}

/** The violation falls only as 1/c, with λ bounded: the multipliers are of no help. */
export function growingPenalty(attempt: readonly Iteration[]): Trend | undefined {
  const steps = informative(attempt).filter(({ outcome }) => outcome === 'converged');
  return chain(
    steps,
    ({ c }) => c,
    3,
    ([first, last]) => {
      const ratio = (last.c * last.violation) / (first.c * first.violation);
      return ratio > 1 / 3 && ratio < 3 && settles([first, last]) && lasts(steps, last);
    },
  );
}

/** The last two iterates, if the last several went to and fro between two places. It needs a trace. */
export function alternating(attempt: readonly Iteration[]): [number[], number[]] | undefined {
  const points = attempt.slice(-6).flatMap(({ x }) => (x ? [x] : []));
  const apart = (a: number[], b: number[]): number =>
    a.reduce((most, entry, j) => Math.max(most, Math.abs(entry - b[j]) / Math.max(1, Math.abs(entry))), 0);
  const returns = (x: number[], k: number): boolean =>
    k < 2 || apart(x, points[k - 1]) > Math.max(0.01, 4 * apart(x, points[k - 2]));
  return points.length === 6 && points.every(returns) ? [points[4], points[5]] : undefined;
}
