import { addScaled, zeros } from '@alm/core';
import type { Point } from './merit.js';
import type { StepParts } from './saddle.js';
import { settings } from './settings.js';

/**
 * Turns the quasi-Newton direction into Newton's, by conjugate gradients with products of the true Hessian, and tells
 * whether they converged. A matrix that has served several solves preconditions them so well that a few products do, and
 * it learns from each.
 */
export function findTrueStep({ merit, system, direction }: StepParts, point: Point, epsilon: number): boolean {
  const { n, problem } = merit;
  const { hessian } = system;
  const { rows, columns } = hessian;
  const tuning = settings.quasiNewton.trueStep;
  const model = zeros(rows.length);
  hessian.evaluate(point, model);
  // The barrier's curvature decides for a variable on a bound, and moving it would cost a second gradient.
  const free = point.x.map((_, j) =>
    Number(Math.min(merit.room(point.x, j, 1), merit.room(point.x, j, -1)) > tuning.room),
  );
  const pairs: [Float64Array, Float64Array][] = [];

  function addDifference(p: Float64Array, out: Float64Array): void {
    const s = free.map((is, j) => is * p[j]);
    const [u, modelled] = [zeros(n), zeros(n)];
    problem.hessianProduct(point.x, 1, point.mu, s, u);
    pairs.push([s, u.slice()]);
    for (let k = 0; k < model.length; k++) {
      modelled[rows[k]] += model[k] * s[columns[k]];
      if (rows[k] !== columns[k]) modelled[columns[k]] += model[k] * s[rows[k]];
    }
    hessian.addRest?.(s, modelled);
    addScaled(u, -1, modelled);
    for (let j = 0; j < n; j++) out[j] += free[j] * u[j];
  }

  system.correction = { add: addDifference, floor: tuning.floor * epsilon };
  const error = direction.solve(point);
  system.correction = undefined;
  if (error === 0) for (const [s, u] of pairs) hessian.learn?.(s, u);
  return error === 0;
}
