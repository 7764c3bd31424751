import { addScaled, largest, option, readOptions, type Lagrangian, type PenaltyRule, type Step } from '@alm/core';

/** Options of {@link onProgress}. */
export interface OnProgressOptions {
  /** c stays if the measure fell to this share of its last value. Default 0.25. */
  tau?: number;
  /** Otherwise c grows by this factor. Default 10. */
  gamma?: number;
  /** Whether the measure takes λₙ (the default) or λₙ₊₁. */
  measure?: 'current' | 'updated';
}

/** Measures ‖V‖, V = G − P_K(G + λ/c), which vanishes exactly where G is feasible and complementary to λ. */
export function progressMeasure({ cone, problem }: Lagrangian): (step: Step, lambda: Float64Array) => number {
  const shifted = new Float64Array(problem.rows);
  return ({ y, c }, lambda) => {
    for (let i = 0; i < y.length; i++) shifted[i] = y[i] + lambda[i] / c;
    cone.project(shifted, shifted);
    addScaled(shifted, -1, y);
    return largest(shifted);
  };
}

/** The classic rule, (39) in the paper: c grows unless feasibility and complementarity improved enough. */
export function onProgress(options?: OnProgressOptions): PenaltyRule {
  const { tau, gamma, measure } = readOptions('on-progress', options, {
    tau: option.number(0.25, 0, 1 - Number.EPSILON),
    gamma: option.number(10, 1, Number.MAX_VALUE),
    measure: option.choice('current', 'updated'),
  });
  return {
    name: 'on-progress',
    guarantees: ['B3', 'B4'],
    open(lagrangian) {
      const sizeOf = progressMeasure(lagrangian);
      let last = Infinity;
      return (step, next) => {
        if (step.outcome === 'unbounded') return gamma * step.c;
        const size = sizeOf(step, measure === 'current' ? step.lambda : next);
        const enough = size <= tau * last || (step.feasible && (size <= step.target || step.outcome !== 'converged'));
        last = size;
        return enough ? step.c : gamma * step.c;
      };
    },
  };
}
