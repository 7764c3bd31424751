import { AlmError, seededRandom, type Problem } from '@alm/core';
import type { Job } from '../contract.js';

const RADIUS = 10;

/** The problem with a job's `box` and `scatter`. The one given is shared between jobs, and stays as it is. */
export function adjusted(problem: Problem, { box, scatter }: Job): Problem {
  if (!box && !scatter) return problem;
  const [lower, upper] = [problem.lower, problem.upper].map((bounds, side) =>
    problem.start.map((_, i) =>
      bounds && Number.isFinite(bounds[i]) ? bounds[i] : (box ?? [-Infinity, Infinity])[side],
    ),
  );
  const crossed = box ? lower.findIndex((bound, i) => bound > upper[i]) : -1;
  if (crossed >= 0) {
    const reason = `entry ${crossed} of x would have the lower bound ${lower[crossed]} above the upper bound ${upper[crossed]}`;
    throw new AlmError('invalid-option', reason, { path: 'box' });
  }
  const start = scatter ? scattered(problem.start, lower, upper, scatter) : problem.start;
  return Object.assign(Object.create(Object.getPrototypeOf(problem)), problem, { start }, box && { lower, upper });
}

function scattered(
  own: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
  { seed = 0, radius = RADIUS }: NonNullable<Job['scatter']>,
): Float64Array {
  const random = seededRandom(seed);
  return own.map((value, i) => {
    const centre = Math.min(Math.max(value, lower[i]), upper[i]);
    const reach = radius * Math.max(1, Math.abs(centre));
    const share = random();
    const low = lower[i] > -Infinity ? lower[i] : centre - reach;
    return (1 - share) * low + share * (upper[i] < Infinity ? upper[i] : centre + reach);
  });
}
