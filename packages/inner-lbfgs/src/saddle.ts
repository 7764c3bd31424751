import { addScaled, dot, largest, seededRandom } from '@alm/core';
import type { InnerContext, InnerSession, Lagrangian, Subproblem } from '@alm/core';
import { gradientOf } from './gradient.js';
import * as SADDLE from './tuning/saddle.js';

/** Lets a session doubt a stationary point from which ℒ falls along a direction that does not curve up, and go on from lower down. */
export function withSaddleEscape(lagrangian: Lagrangian, context: InnerContext, session: InnerSession): InnerSession {
  let last: Subproblem | undefined;
  let lower: Float64Array | undefined;
  let searches = 0;
  return {
    ...session,
    minimize(subproblem) {
      if (lower) subproblem.x.set(lower);
      [last, lower] = [subproblem, undefined];
      return session.minimize(subproblem);
    },
    doubts() {
      if (last && !lagrangian.problem.convex && searches++ < SADDLE.maxSearches)
        lower = lowerPoint(lagrangian, last, context.tolerance);
      return lower !== undefined;
    },
  };
}

function lowerPoint(lagrangian: Lagrangian, { x, lambda, c }: Subproblem, tolerance: number): Float64Array | undefined {
  const { set } = lagrangian.problem;
  const stiff = SADDLE.penaltyFactor * c;
  const flattest = leastCurvature(lagrangian, x, lambda, stiff);
  if (!flattest) return undefined;
  const value = lagrangian.value(x, lambda, stiff);
  const enough = value - SADDLE.minDecrease * tolerance - SADDLE.rounding * Math.abs(value);
  // Where second derivatives vanish too, as for a product at 0, it may take all variables leaving their bounds at once.
  const inward = flattest.map((entry, j) => (x[j] === set.box?.upper[j] ? -1 : 1) * Math.abs(entry));
  for (const direction of [flattest, inward]) {
    // The steps alternate in sign as they shorten.
    for (let length = Math.max(1, largest(x)) / largest(direction), k = 0; k < SADDLE.trials; k++, length /= -2) {
      const trial = x.map((entry, j) => entry + length * direction[j]);
      set.project(trial, trial);
      if (lagrangian.value(trial, lambda, stiff) < enough) return trial;
    }
  }
  return undefined;
}

/** Runs conjugate gradients on ∇²ℒ with a random right-hand side, for a direction that curves down or else hardly up. */
function leastCurvature(
  lagrangian: Lagrangian,
  x: Float64Array,
  lambda: Float64Array,
  c: number,
): Float64Array | undefined {
  const { set } = lagrangian.problem;
  const gradientAt = gradientOf(lagrangian);
  const [centre, slope, product, trial] = [x.slice(), x.slice(), x.slice(), x.slice()];
  const step = SADDLE.differenceStep * Math.max(1, largest(x));
  // A variable that rests on a bound with no force on it takes part from just inside.
  gradientAt(x, lambda, c, slope);
  const free = x.map((entry, j) => {
    const [low, high] = [set.box?.lower[j] ?? -Infinity, set.box?.upper[j] ?? Infinity];
    const inside = Math.min(Math.max(entry, low + step), high - step);
    if (high - low < 2 * step || (inside !== entry && Math.abs(slope[j]) > SADDLE.maxIdleForce)) return 0;
    centre[j] = inside;
    return 1;
  });
  gradientAt(centre, lambda, c, slope);
  const random = seededRandom(1);
  const residual = free.map((on) => on * (2 * random() - 1));
  const direction = residual.slice();
  let flattest: Float64Array | undefined;
  let least: number = SADDLE.flatCurvature;
  for (
    let k = 0, norm = dot(residual, residual);
    k < Math.min(x.length, SADDLE.maxProducts) && norm > SADDLE.minResidual;
    k++
  ) {
    const h = step / largest(direction);
    trial.set(centre);
    addScaled(trial, h, direction);
    set.project(trial, trial);
    gradientAt(trial, lambda, c, product);
    for (let j = 0; j < x.length; j++) product[j] = (free[j] * (product[j] - slope[j])) / h;
    const curvature = dot(direction, product);
    const quotient = curvature / dot(direction, direction);
    if (quotient < least) [least, flattest] = [quotient, direction.slice()];
    if (!(curvature > 0)) break;
    addScaled(residual, -norm / curvature, product);
    const next = dot(residual, residual);
    for (let j = 0; j < x.length; j++) direction[j] = residual[j] + (next / norm) * direction[j];
    norm = next;
  }
  return flattest;
}
