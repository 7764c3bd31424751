import { addScaled, dot, largest, option, readOptions, vectors } from '@alm/core';
import type { InnerContext, InnerSolver, Lagrangian } from '@alm/core';
import { descent, refuseKinks } from './descent.js';
import { createFace } from './face.js';
import { hessianOf, type Product } from './hessian.js';
import type { Method } from './method.js';
import { withSaddleEscape } from './saddle.js';
import * as SUBPROBLEM from './tuning/subproblem.js';
import * as NEWTON_CG from './tuning/newton-cg.js';

/** The options of {@link newtonCg}. */
export interface NewtonCgOptions {
  /** The most Hessian products spent on one step. Default 1000. */
  readonly maxProducts?: number;
  /** The most steps spent on one subproblem. Default 200. */
  readonly maxSteps?: number;
}

/** Newton's method with conjugate gradients on Hessian products. It stores no large matrix. Q must be a box. */
export function newtonCg(options?: NewtonCgOptions): InnerSolver {
  const { maxProducts, maxSteps } = readOptions('newton-cg', options, {
    maxProducts: option.integer(NEWTON_CG.maxProducts, 1),
    maxSteps: option.integer(NEWTON_CG.maxSteps, 1),
  });
  return {
    name: 'newton-cg',
    matrixFree: true,
    refuses: (lagrangian) =>
      refuseKinks(lagrangian) ??
      (lagrangian.problem.set.box ? undefined : "needs Q to be a box (the inner solver 'lbfgs' takes any set)"),
    open: (lagrangian, context) =>
      withSaddleEscape(lagrangian, context, {
        firstPenalty: SUBPROBLEM.firstPenalty,
        minimize: descent(lagrangian, truncatedNewton(lagrangian, context, maxProducts), maxSteps),
      }),
  };
}

/** Solves ∇²ℒ·d = −∇ℒ on the free variables, roughly, and within a radius (Steihaug and Toint). */
function truncatedNewton(lagrangian: Lagrangian, context: InnerContext, maxProducts: number): Method {
  const { size } = lagrangian.problem;
  const { forcing, toleranceShare, exactProducts, exactForcing, productsPerVariable, radiusGrowth } = NEWTON_CG;
  const face = createFace(lagrangian.problem);
  const { free } = face;
  const hessianAt = hessianOf(lagrangian);
  const [residual, preconditioned, p, product] = vectors(4, size);
  let radius = 0;
  let steepestDescent = false;

  /** Returns how far along p the direction may go before an entry exceeds the radius. */
  function stepToRadius(d: Float64Array): number {
    let t = Infinity;
    for (let j = 0; j < size; j++) if (p[j]) t = Math.min(t, (Math.sign(p[j]) * radius - d[j]) / p[j]);
    return t;
  }

  function solve(multiply: Product, gradient: Float64Array, epsilon: number, d: Float64Array): void {
    for (let j = 0; j < size; j++) residual[j] = free[j] ? -gradient[j] : 0;
    face.precondition(residual, p);
    const first = largest(p);
    const target = Math.max(
      Math.min(forcing, Math.sqrt(first)) * first,
      Math.min(forcing * first, toleranceShare * epsilon),
    );
    let rho = dot(residual, p);
    d.fill(0);
    for (let k = 0; k < Math.min(maxProducts, productsPerVariable * size) && rho > 0; k++) {
      multiply(p, product);
      for (let j = 0; j < size; j++) if (!free[j]) product[j] = 0;
      const curvature = dot(p, product);
      const most = stepToRadius(d);
      // Along negative curvature the model falls without end, but holds only about as far as its slope takes to double.
      const alpha = curvature ? Math.min(most, rho / Math.abs(curvature)) : most;
      addScaled(d, alpha, p);
      if (alpha === most || curvature < 0 || context.interrupted()) return;
      addScaled(residual, -alpha, product);
      face.precondition(residual, preconditioned);
      if (largest(preconditioned) <= (k < exactProducts ? exactForcing * first : target)) return;
      const previous = rho;
      rho = dot(residual, preconditioned);
      for (let j = 0; j < size; j++) p[j] = preconditioned[j] + (rho / previous) * p[j];
    }
  }

  return {
    direction(point, subproblem, d) {
      const { x, gradient } = point;
      face.choose(point);
      radius ||= Math.max(1, largest(x));
      if (steepestDescent) {
        face.precondition(gradient, p);
        addScaled(d.fill(0), -1 / Math.max(1, largest(p)), p);
        return;
      }
      const multiply = hessianAt(x, subproblem);
      let passes: number = SUBPROBLEM.facePasses;
      do solve(multiply, gradient, subproblem.epsilon, d);
      while (--passes && face.hold(x, d));
    },
    update(from, to) {
      for (let j = 0; j < size; j++) p[j] = to.x[j] - from.x[j];
      radius = Math.max(radiusGrowth * largest(p), radius / radiusGrowth);
      steepestDescent = false;
    },
    reset: () => !steepestDescent && (steepestDescent = true),
  };
}
