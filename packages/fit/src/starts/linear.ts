// Amplitudes and offsets need no guess: for any values of the other parameters, one pass over the rows gives them.
import { valuesOf } from '../curve.js';
import type { Objective } from '../objective/objective.js';
import { columnLength } from '../objective/triangle.js';
import { SETTINGS } from '../settings.js';
import type { Guesses } from './guesses.js';

/** Those of the `open` parameters in which the curve is jointly linear, as far as its values at random points show. */
export function findLinear(
  { observations }: Objective,
  start: Float64Array,
  open: readonly number[],
  guesses: Guesses,
): number[] {
  const { linearity, linearityTrials } = SETTINGS.search;
  const redrawn = (x: Float64Array, among: readonly number[]): Float64Array =>
    x.map((value, j) => (among.includes(j) ? guesses.draw(j) : value));
  const isStraight = (among: readonly number[]): boolean => {
    const from = redrawn(start, open);
    const to = redrawn(from, among);
    const [a, b, middle] = [from, to, from.map((value, j) => (value + to[j]) / 2)].map((x) =>
      valuesOf(observations.curve, x),
    );
    let [bend, size] = [0, 0];
    for (let i = 0; i < a.length; i++) {
      if (Number.isNaN(a[i]) !== Number.isNaN(b[i]) && Number.isFinite(a[i] || b[i])) return false;
      bend += Math.abs(a[i] - 2 * middle[i] + b[i]);
      size += Math.abs(a[i]) + Math.abs(b[i]);
    }
    return !(bend > linearity * size);
  };
  const linear: number[] = [];
  for (const j of open) {
    let trial = 0;
    while (trial < linearityTrials && isStraight([...linear, j])) trial++;
    if (trial === linearityTrials) linear.push(j);
  }
  return linear;
}

/** Gives the function that sets the `linear` parameters of x to about their best values, and returns the cost there. */
export function linearScorer(objective: Objective, linear: readonly number[]): (x: Float64Array) => number {
  const { dependence, reweightings } = SETTINGS.search;
  const { lower, upper } = objective.box;
  const last = linear.length;
  const width = last + 1;
  const triangle = new Float64Array(width * width);
  const step = new Float64Array(last);
  const residuals = new Float64Array(objective.count);
  const clamp = (j: number, value: number): number => Math.min(upper[j], Math.max(lower[j], value));

  /** Back substitution, in which each parameter stops at its bounds. Returns the sum of squares that is left. */
  function project(x: Float64Array, by: Objective): number {
    by.triangle(x, triangle, 'reweighted', linear);
    let left = triangle[triangle.length - 1] ** 2;
    for (let k = last - 1; k >= 0; k--) {
      const j = linear[k];
      const pivot = triangle[k * width + k];
      let rest = triangle[k * width + last];
      for (let m = k + 1; m < last; m++) rest += triangle[k * width + m] * step[m];
      step[k] = pivot > dependence * columnLength(triangle, width, k) ? clamp(j, x[j] - rest / pivot) - x[j] : 0;
      x[j] = clamp(j, x[j] + step[k]);
      left += (rest + pivot * step[k]) ** 2;
    }
    return left;
  }

  const plain = objective.withLoss(undefined);
  return (x) => {
    for (const j of linear) x[j] = clamp(j, 0);
    let cost = last > 0 ? project(x, plain) : 0;
    if (last === 0 || (objective.robust && cost < Infinity)) {
      for (let round = 0; last > 0 && round < reweightings; round++) project(x, objective);
      cost = objective.residuals(x, residuals).reduce((sum, residual) => sum + residual * residual, 0);
    }
    return cost < Infinity ? cost : Infinity;
  };
}
