import type { SimpleSet } from '../contracts/cone.js';
import type { InnerSession } from '../contracts/inner.js';
import type { Lagrangian } from '../contracts/lagrangian.js';
import type { Evaluator } from '../form/evaluator.js';
import { seededRandom } from '../random.js';
import { copyOf, largest } from '../vectors.js';
import * as METHOD from './tuning.js';

/** A point of Q at or near `wanted` where f, G and their slopes are finite, if one is found. */
export function definedPoint(evaluator: Evaluator, wanted: Float64Array): Float64Array | undefined {
  const { set, problem } = evaluator;
  const start = copyOf(wanted);
  set.project(start, start);
  if (isDefined(evaluator, start)) return start;
  for (let trial = 1; trial < METHOD.startTrials; trial++) {
    // Sizes are not known yet. A small start may be one, or may merely stand for 0, so the trials take turns.
    const sizes = start.map(
      (value, j) => problem.typical?.[j] || Math.max(Math.abs(value), +(!value || trial % 4 === 3)),
    );
    const x = perturbed(set, start, sizes, METHOD.firstReach * METHOD.reachGrowth ** (trial - 1), trial);
    if (isDefined(evaluator, x)) return x;
  }
  return undefined;
}

/** A point of Q about `reach` times `sizes` from `from`, inwards from any bound. The same `seed` gives the same point. */
export function perturbed(
  set: SimpleSet,
  from: Float64Array,
  sizes: Float64Array,
  reach: number,
  seed: number,
): Float64Array {
  const random = seededRandom(seed);
  const x = from.map((value, j) => {
    const [low, high] = [set.box?.lower[j] ?? -Infinity, set.box?.upper[j] ?? Infinity];
    const centre = Math.min(Math.max(value, low), high);
    const width = reach * sizes[j];
    // Logarithms and roots want positive numbers, so every other seed moves upwards only.
    const left = Math.max(low, seed % 2 && centre < high ? centre : centre - width);
    return left + (0.05 + 0.9 * random()) * (Math.min(high, centre + width) - left);
  });
  set.project(x, x);
  return x;
}

function isDefined(evaluator: Evaluator, x: Float64Array): boolean {
  if (!Number.isFinite(evaluator.evaluate(x) + largest(evaluator.rows))) return false;
  // Finite differences go to whichever side is defined.
  if (evaluator.derivatives.approximate) return true;
  if (evaluator.explicit) {
    const { gradient, values } = evaluator.slopes(x);
    return Number.isFinite(largest(gradient) + largest(values));
  }
  const slope = new Float64Array(x.length);
  evaluator.derivatives.gradient(x, 1, new Float64Array(evaluator.rows.length).fill(1), slope);
  return Number.isFinite(largest(slope));
}

/** λ₀ from known Lagrange multipliers, or else from the inner solver's guess and each Φ's own choice. */
export function firstMultipliers(lagrangian: Lagrangian, session: InnerSession, known?: Float64Array): Float64Array {
  const lambda = new Float64Array(lagrangian.problem.rows);
  const guess = known ?? session.multipliers;
  if (guess) lagrangian.fromLagrange(guess, lambda);
  for (const { phi, start, end } of lagrangian.terms) {
    if (known ? !phi.interior : guess && phi.slack === 'quadratic') continue;
    const cold = new Float64Array(end - start);
    phi.firstMultiplier(cold);
    for (let i = start; i < end; i++) lambda[i] = known ? lambda[i] + METHOD.inside * cold[i - start] : cold[i - start];
  }
  lagrangian.admit(lambda);
  return lambda;
}

/** A user's λ₀, brought into Λ. An entry that a multiplicative Φ could never move from 0 starts just inside. */
export function givenMultipliers(lagrangian: Lagrangian, lambda: Float64Array): Float64Array {
  lagrangian.admit(lambda);
  for (const { phi, cone, start, end } of lagrangian.terms) {
    if (!phi.interior) continue;
    const cold = new Float64Array(end - start);
    phi.firstMultiplier(cold);
    const vanishes = largest(lambda.subarray(start, end)) === 0;
    for (let i = start; i < end; i++) if (cone.interval || vanishes) lambda[i] ||= METHOD.inside * cold[i - start];
  }
  lagrangian.admit(lambda);
  return lambda;
}

/**
 * The largest c up to `wanted` that a subproblem can start from at `x`: within Φ's domain, and, down to `trusted`,
 * not so large that an exponential towers over everything else.
 */
export function usablePenalty(
  lagrangian: Lagrangian,
  x: Float64Array,
  lambda: Float64Array,
  wanted: number,
  trusted: number,
): number {
  let c = wanted;
  let y: Float64Array | undefined;
  for (const { phi, start, end } of lagrangian.terms) {
    if (!phi.interior && !phi.largestPenalty) continue;
    if (!y) lagrangian.problem.evaluate(x, (y = new Float64Array(lambda.length)));
    const [rows, own, slope] = [y.subarray(start, end), lambda.subarray(start, end), new Float64Array(end - start)];
    const edge = phi.largestPenalty?.(rows) ?? Infinity;
    if (c >= 0.99 * edge) c = edge / 2;
    for (; c > 1e-100; c /= 2) {
      phi.gradient(rows, own, c, slope);
      if (largest(slope) < (c > trusted ? METHOD.steepest * Math.max(1, largest(own)) : 1e100)) break;
    }
  }
  return c;
}
