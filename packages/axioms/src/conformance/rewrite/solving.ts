import {
  createRewritingSolver,
  registeredCone,
  type Problem,
  type Rewrite,
  type RewriteContext,
  type RewriteOutcome,
} from '@alm/core';
import { lbfgs } from '@alm/inner-lbfgs';
import { newton } from '@alm/inner-newton';
import { hpr } from '@alm/phi-hpr';
import { onProgress, safeguarded } from '@alm/updates';
import { uniform, type Random } from '../../search/random.js';
import type { Vector } from '../../vectors.js';
import { coneRegistry, isDefinedAt, nearestPoint, violationAt } from './values.js';

/** Far below what the checks allow, so that a solve's own error is not taken for a fault. */
const TOLERANCE = 1e-8;
/** A point counts as feasible up to this violation, which such a solve reaches. */
export const FEASIBLE = 1e-7;
/** Ample for a small problem. They end the solve of one that a fault has made hopeless. */
const LIMITS = { maxIterations: 60, maxInnerIterations: 3000, restarts: 0 };
/** Random points for each problem: enough to fall on both sides of most kinks and constraints. */
const SAMPLES = 8;

/** What a solver with Newton's method and the built-in cones tells a rewrite. */
export function rewriteContext(): RewriteContext {
  const registry = coneRegistry();
  return {
    tolerance: TOLERANCE,
    inner: [newton(), lbfgs()],
    cone: (family, size) => registeredCone(registry, family, size),
  };
}

/** How a solve of the problem ends, as `review` is told it. There is nothing if a limit ended it. */
export function outcomeOf(problem: Problem): RewriteOutcome | undefined {
  let outcome: RewriteOutcome | undefined;
  const identity = { point: (v: Vector) => v.slice(), multipliers: (v: Vector) => v.slice() };
  const listener: Rewrite = {
    name: 'listener',
    apply: (same) => ({
      problem: same,
      forward: identity,
      backward: identity,
      review: (seen) => void (outcome = seen),
    }),
  };
  createRewritingSolver({
    phi: hpr(),
    inner: rewriteContext().inner,
    multipliers: safeguarded(),
    penalty: onProgress(),
    registry: coneRegistry(),
    rewrites: [listener],
  }).solve(
    { ...problem, blocks: problem.blocks.map((block) => ({ ...block, phi: undefined })) },
    { ...LIMITS, tolerance: TOLERANCE },
  );
  return outcome;
}

/** A random point of Q, each entry within `reach` times its size of the centre's. */
export function pointNear(problem: Problem, centre: Vector, reach: number, random: Random): Vector {
  const moved = uniform(random, centre.length).map((u, j) => centre[j] + reach * u * Math.max(1, Math.abs(centre[j])));
  return nearestPoint(problem, moved);
}

/** The start and random points of Q, with a feasible point for each that is not, since none would meet an equality. */
export function samplePoints(problem: Problem, random: Random): Vector[] {
  const scattered = Array.from({ length: SAMPLES + 1 }, (_, k) => pointNear(problem, problem.start, k / 2, random));
  return scattered
    .filter((x) => isDefinedAt(problem, x))
    .flatMap((x) => {
      const feasible = violationAt(problem, x) > FEASIBLE && outcomeOf(withoutObjective(problem, x))?.x;
      return feasible && isDefinedAt(problem, feasible) ? [x, feasible] : [x];
    });
}

function withoutObjective(problem: Problem, start: Vector): Problem {
  const { lower, upper, set, blocks } = problem;
  return {
    ...{ start, lower, upper, set, blocks },
    evaluate: (x, rows) => 0 * problem.evaluate(x, rows),
    gradient: problem.gradient && ((x, _sigma, w, out) => problem.gradient?.(x, 0, w, out)),
  };
}
