// Newton's method on the first-order conditions of one active set, with the matrix of the first point.
import { largest, zeros, type Box, type Unpolished } from '@alm/core';
import type { ActiveSet } from './active-set.js';
import { factorKkt, type Curvature } from './kkt-system.js';
import { SETTINGS } from './settings.js';

/** Where the steps have led. G and ∇f + Jᵀμ are from before the last step, if that was too short to matter. */
export interface Reached {
  readonly x: Float64Array;
  readonly mu: Float64Array;
  readonly y: Float64Array;
  readonly slope: Float64Array;
}

/** It stops early at a point beyond a bound, where the functions may not be defined. Without `curvature` μ stays. */
export function solveOn(solution: Unpolished, set: ActiveSet, curvature?: Curvature): Reached | undefined {
  const { form } = solution;
  const { lower, upper } = form.set.box as Box;
  const { sides, active, signs } = set;
  const equations = set.equations();
  const { equationOf, weights, targets } = equations;
  const system = factorKkt(solution, sides, equations, curvature);
  if (!system) return undefined;
  const { placeOf, free, size, solver } = system;
  const [x, slope, mu, y, step] = [form.size, form.size, form.rows, form.rows, size].map((length) => zeros(length));
  for (let j = 0; j < x.length; j++) x[j] = sides[j] === 0 ? solution.x[j] : sides[j] < 0 ? lower[j] : upper[j];
  for (let i = 0; i < mu.length; i++) mu[i] = signs[i] === 0 || active[i] || !curvature ? solution.mu[i] : 0;
  try {
    for (let count = 0, last = Infinity; count < SETTINGS.newtonSteps; count++) {
      form.evaluate(x, y);
      if (curvature) form.gradient(x, 1, mu, slope);
      for (let j = 0; j < x.length; j++) if (placeOf[j] >= 0) step[placeOf[j]] = -slope[j];
      step.set(targets, free);
      for (let i = 0; i < y.length; i++) if (equationOf[i] >= 0) step[free + equationOf[i]] -= weights[i] * y[i];
      solver.solve(step, step, Infinity);
      const length = largest(step, 0, free);
      if (!Number.isFinite(largest(step))) return undefined;
      // The steps have come down to the rounding errors of the functions.
      if (length >= last) break;
      last = length;
      let inside = true;
      for (let j = 0; j < x.length; j++) {
        if (placeOf[j] < 0) continue;
        x[j] = cleaned(x[j] + step[placeOf[j]], solution.x[j], lower[j], upper[j]);
        inside &&= x[j] >= lower[j] && x[j] <= upper[j];
      }
      if (curvature) for (let i = 0; i < mu.length; i++) if (equationOf[i] >= 0) mu[i] += step[free + equationOf[i]];
      // The first step moves μ even where it hardly moves x, so the slope has to be taken once more after it.
      if (!inside || (length <= SETTINGS.shortStep && (count > 0 || !curvature))) break;
    }
  } finally {
    solver.dispose();
  }
  return { x, mu, y, slope };
}

/**
 * Takes the rounding errors off an entry that has come to a bound, to 0, or to a number of few binary digits, such as a
 * whole one. `first` is where it began.
 */
function cleaned(value: number, first: number, lower: number, upper: number): number {
  const { rounding, shrunk } = SETTINGS;
  const reaches = (to: number): boolean => Math.abs(value - to) <= Math.min(rounding, shrunk * Math.abs(first - to));
  if (reaches(lower)) return lower;
  if (reaches(upper)) return upper;
  if (reaches(0)) return 0;
  const short = Math.fround(value);
  return Math.abs(value - short) <= SETTINGS.lastDigits * Math.abs(value) ? short : value;
}
