import { addScaled, largest, option, readOptions, type InnerSolver, type StandardForm } from '@alm/core';
import { descent, refuseKinks } from './descent.js';
import { createFace } from './face.js';
import { Memory } from './memory.js';
import type { Method } from './method.js';
import { withSaddleEscape } from './saddle.js';
import * as SUBPROBLEM from './tuning/subproblem.js';
import * as LBFGS from './tuning/lbfgs.js';

/** The options of {@link lbfgs}. */
export interface LbfgsOptions {
  /** How many steps are remembered, at two vectors each. Default: from 60 on small problems down to 15 on large. */
  readonly memory?: number;
  /** The most steps spent on one subproblem. Default 5000. */
  readonly maxSteps?: number;
}

/** Limited-memory BFGS with projected steps. It needs only values and gradients of ℒ, and takes any set Q. */
export function lbfgs(options?: LbfgsOptions): InnerSolver {
  const { memory, maxSteps } = readOptions<{ memory: number | undefined; maxSteps: number }>('lbfgs', options, {
    memory: { ...option.integer(1, 1), default: undefined },
    maxSteps: option.integer(LBFGS.maxSteps, 1),
  });
  return {
    name: 'lbfgs',
    matrixFree: true,
    refuses: refuseKinks,
    open(lagrangian, context) {
      const { problem } = lagrangian;
      const affordable = Math.min(
        LBFGS.maxMemory,
        Math.max(LBFGS.minMemory, Math.floor(LBFGS.memoryEntries / problem.size)),
      );
      const method = (problem.set.box ? onBox : onSet)(problem, memory ?? affordable);
      const minimize = descent(lagrangian, method, maxSteps);
      let lastC = 0;
      return withSaddleEscape(lagrangian, context, {
        firstPenalty: SUBPROBLEM.firstPenalty,
        *minimize(subproblem) {
          // A new λ leaves the curvature much as it was, but a new c does not.
          if (subproblem.c !== lastC) method.reset();
          lastC = subproblem.c;
          const outcome = yield* minimize(subproblem);
          if (outcome === 'unbounded') method.reset();
          return outcome;
        },
      });
    },
  };
}

/** Quasi-Newton steps in the variables that no bound holds. */
function onBox(problem: StandardForm, capacity: number): Method {
  const face = createFace(problem);
  const memory = new Memory(capacity, face);
  return {
    direction(point, _, out) {
      face.choose(point);
      if (!memory.scale) face.precondition(point.gradient, out);
      const scale = memory.scale || 1 / Math.max(1, largest(out));
      let passes: number = SUBPROBLEM.facePasses;
      do memory.direction(point.gradient, scale, out);
      while (--passes && face.hold(point.x, out));
    },
    update: (from, to) => memory.add(from, to),
    reset: () => memory.clear(),
  };
}

/**
 * Quasi-Newton steps for ρ = (x − P(x − γg))/γ = 0, where ρ is the part of the gradient g that Q lets x follow. The
 * rest, g − ρ, is followed as a plain gradient, which keeps the path pressed against Q's boundary. With an empty memory
 * the path is P(x − tγg), along which ℒ falls whether Q is convex or not.
 */
function onSet(problem: StandardForm, capacity: number): Method {
  const memory = new Memory(capacity, createFace(problem));
  const gamma = (): number => memory.scale || 1;
  return {
    reduce({ x, gradient, slope }) {
      const step = gamma();
      slope.set(x);
      addScaled(slope, -step, gradient);
      problem.set.project(slope, slope);
      for (let j = 0; j < x.length; j++) slope[j] = (x[j] - slope[j]) / step;
    },
    direction({ gradient, slope }, _, out) {
      memory.direction(slope, gamma(), out);
      addScaled(out, gamma(), slope);
      addScaled(out, -gamma(), gradient);
    },
    update: (from, to) => memory.add(from, to),
    reset: () => memory.clear(),
  };
}
