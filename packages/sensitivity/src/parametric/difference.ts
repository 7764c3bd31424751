import { largest } from '@alm/core';
import { DIFFERENCES } from './settings.js';

/**
 * The slope at 0 of a function whose values count as changed when they change by a fair share of 1, or nothing if it has
 * a kink or is too noisy there. `size` is the parameter's, which may be 0 or say little, so steps are tried far around it.
 */
export function slopeAtZero(sample: (t: number) => Float64Array | undefined, size: number): Float64Array | undefined {
  const { first, factor, rungs, shorter, agreement, leastChange, noChange } = DIFFERENCES;
  const centre = sample(0);
  if (!centre) return undefined;
  /** The central difference, and half the gap between the one-sided ones. */
  function differences(step: number): [slope: Float64Array, bend: Float64Array] | undefined {
    const ahead = sample(step);
    const behind = ahead && sample(-step);
    if (!ahead || !behind || !centre) return undefined;
    return [
      ahead.map((value, i) => (value - behind[i]) / (2 * step)),
      ahead.map((value, i) => (value - centre[i] + (behind[i] - centre[i])) / (2 * step)),
    ];
  }

  const origin = first * (size || 1);
  const steps = [origin];
  for (let rung = 1; rung <= rungs; rung++) steps.push(origin * factor ** rung, origin / factor ** rung);
  // A parameter that is all but 0 may act on an ordinary scale.
  if (origin * factor ** rungs < first) steps.push(first);
  // Steps up to `unseen` are too short, and those from `failed` too long. Longer ones might pass over a kink.
  let [unseen, failed, flat] = [0, Infinity, 0];
  for (const step of steps) {
    if (step <= unseen || step >= failed || (flat && step > Math.max(size, 1 / first))) continue;
    const long = differences(step);
    const short = long && differences(shorter * step);
    if (!long || !short) {
      failed = step;
      continue;
    }
    // The bend of a smooth function shrinks with the step, and that of a kink stays.
    const kink = largest(short[1].map((bend, i) => (bend - shorter * long[1][i]) / (1 - shorter)));
    const error = Math.max(kink, largest(short[0].map((slope, i) => slope - long[0][i])));
    const slope = largest(short[0]);
    if (slope * step >= leastChange && error <= agreement * slope) {
      // A slope that a shorter step would have shown, and did not, begins further off.
      if (slope * flat > factor * noChange) break;
      return short[0].map((value, i) => (value - shorter ** 2 * long[0][i]) / (1 - shorter ** 2));
    }
    const change = Math.max(slope, error) * step;
    if (change < leastChange) unseen = step;
    else failed = step;
    if (step >= first * Math.max(size, 1) && change <= noChange) flat = step;
  }
  return flat ? centre.fill(0) : undefined;
}
