import type { InnerSolver } from '../contracts/inner.js';
import { largest } from '../vectors.js';
import { settings } from './settings.js';
import { SpectralGradient, type ProjectedProblem } from './spectral-gradient.js';

/** The simplest inner solver that takes any set Q: the default of the solvers that hand smooth problems on to another. */
export function spectralSolver(maxSteps: number): InnerSolver {
  return {
    name: 'spectral',
    open(lagrangian) {
      const { size, set, metric } = lagrangian.problem;
      const method = new SpectralGradient(size);
      return {
        *minimize({ x, lambda, c, epsilon }) {
          const problem: ProjectedProblem = {
            value: (at) => lagrangian.value(at, lambda, c),
            gradient: (at, out) => lagrangian.gradient(at, lambda, c, out),
            project: (at, out) => set.project(at, out),
            metric,
          };
          method.start(problem, x);
          for (let step = 0; step < maxSteps; step++) {
            if (method.value < -settings.divergence || largest(x) > settings.divergence) return 'unbounded';
            const error = largest(method.projectedStep(1));
            if (error <= epsilon) return 'converged';
            if (step === 0) method.length = 1 / Math.max(1, error);
            if (!method.step(settings.roundingError * Math.abs(method.value))) return 'stalled';
            yield;
          }
          return 'limit';
        },
      };
    },
  };
}
