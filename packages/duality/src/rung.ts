import type { Bounds, Primal, Study } from './study.js';

/** Θ(λ, c) at one λ and c. */
export interface Rung {
  readonly lambda: Float64Array;
  readonly c: number;
  readonly theta: Bounds;
  /** f* − Θ, as estimated. */
  readonly deficit: number;
  /** Θ reaches f*, to within {@link allowance}. */
  readonly closes: boolean;
}

/** The share of the time left that one value of Θ may take. */
const SHARE = 0.5;

/** Θ and f* are each known to one tolerance, and a little is left over. */
export const allowance = (study: Study, primal: Primal): number => 3 * study.accuracy(primal.estimate);

/** Unless `whole`, the search ends as soon as Θ is known to fall short of f*. `boxes` limits its work. */
export function rungAt(
  study: Study,
  primal: Primal,
  lambda: Float64Array,
  c: number,
  whole = false,
  boxes?: number,
): Rung {
  const floor = primal.estimate - study.accuracy(primal.estimate);
  const theta = study.theta(lambda, c, SHARE, primal.best?.x, whole || Number.isNaN(floor) ? -Infinity : floor, boxes);
  const closes = theta.estimate >= floor && floor > -Infinity;
  return { lambda, c, theta, deficit: primal.estimate - theta.estimate, closes };
}

/** Whether Θ ≥ f* − allowance is proved. */
export function provesClosed(study: Study, primal: Primal, { theta }: Rung): boolean {
  const { rigorous, upper } = primal;
  return theta.rigorous && rigorous && upper < Infinity && theta.lower >= upper - allowance(study, primal);
}

/** The λ that Φ begins with. */
export function firstMultiplier({ lagrangian }: Study): Float64Array {
  const lambda = new Float64Array(lagrangian.problem.rows);
  for (const { phi, start, end } of lagrangian.terms) phi.firstMultiplier(lambda.subarray(start, end));
  return lambda;
}

/** The λ that stands for the Lagrange multipliers of the best solution, or else the one that Φ begins with. */
export function candidate(study: Study, { solutions: [best] }: Primal): Float64Array {
  const { lagrangian } = study;
  const lambda = firstMultiplier(study);
  if (best) lagrangian.fromLagrange(lagrangian.fromResult(best.multipliers), lambda);
  return lambda;
}
