import { largest, StallDetector, vectors } from '@alm/core';
import type { InnerOutcome, InnerSession, Lagrangian, Subproblem } from '@alm/core';
import { gradientOf } from './gradient.js';
import { createLineSearch } from './line-search.js';
import type { Method, Point } from './method.js';
import { stallSteps, far } from './tuning/subproblem.js';

/** The loop that both solvers share: a direction, then a search along its projection on Q. */
export function descent(lagrangian: Lagrangian, method: Method, maxSteps: number): InnerSession['minimize'] {
  const { size, set, metric } = lagrangian.problem;
  const [direction, work] = vectors(2, size);
  const gradientAt = gradientOf(lagrangian);
  const search = createLineSearch(lagrangian, method);
  let [point, trial] = [0, 0].map((): Point => {
    const [x, gradient] = vectors(2, size);
    return { value: 0, x, gradient, slope: method.reduce ? x.slice() : gradient };
  });

  /** The largest entry of x − P(x − M⁻¹∇ℒ). On a box it is worked out without cancellation against x. */
  function residual({ x, gradient }: Point): number {
    if (metric) metric.riesz(gradient, work);
    else work.set(gradient);
    if (set.box) {
      const { lower, upper } = set.box;
      for (let j = 0; j < size; j++) work[j] = Math.max(x[j] - upper[j], Math.min(x[j] - lower[j], work[j]));
    } else {
      for (let j = 0; j < size; j++) work[j] = x[j] - work[j];
      set.project(work, work);
      for (let j = 0; j < size; j++) work[j] -= x[j];
    }
    return largest(work);
  }

  return function* minimize(subproblem: Subproblem): Generator<void, InnerOutcome, void> {
    const { x, lambda, c, epsilon } = subproblem;
    point.x.set(x);
    point.value = lagrangian.value(x, lambda, c);
    if (!(point.value < Infinity)) return 'stalled';
    gradientAt(x, lambda, c, point.gradient);
    const progress = new StallDetector(stallSteps);
    for (let steps = 0; ; steps++) {
      const error = residual(point);
      if (point.value < -far || (steps && largest(x) > far)) return 'unbounded';
      if (error <= epsilon) return 'converged';
      progress.step();
      progress.observe(0, error);
      progress.observe(1, point.value, 1, 4 * Number.EPSILON * Math.abs(point.value));
      if (progress.stalled) return 'stalled';
      if (steps >= maxSteps) return 'limit';

      for (;;) {
        method.reduce?.(point);
        method.direction(point, subproblem, direction);
        if (search(point, direction, subproblem, trial)) break;
        if (!method.reset()) return 'stalled';
      }
      method.update?.(point, trial);
      [point, trial] = [trial, point];
      x.set(point.x);
      yield;
    }
  };
}

/** Why a method that relies on gradients cannot minimise this ℒ, if it cannot. */
export function refuseKinks({ terms }: Lagrangian): string | undefined {
  const kinked = terms.find((term) => term.phi.kinked);
  return kinked && `needs a differentiable Φ, and '${kinked.family}' has kinks (the inner solver 'nonsmooth' takes it)`;
}
