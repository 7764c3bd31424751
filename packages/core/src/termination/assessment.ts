import type { Residuals } from '../contracts/result.js';
import { largest } from '../vectors.js';
import type { Iterate } from './iterate.js';
import { imbalanceOf, linearViolationOf, residualsOf, type Errors } from './residuals.js';
import type { LocalSizes, StatedUnits } from './sizes.js';
import { TERMINATION } from './tuning.js';

/** How good an iterate is. The objective and the residuals are in the user's units; the other figures have none. */
export interface Assessment extends Residuals {
  readonly objective: number;
  /** The size of f, as `tolerance` refers to it, in the user's units. */
  readonly objectiveSize: number;
  /** The largest residual beside the problem's own sizes. At most `tolerance`, the point passes the first-order test. */
  readonly error: number;
  /** What is left to refine: at most `tolerance`, the point also meets every aim that goes beyond that test. */
  readonly refinedError: number;
  /** The parts of that which concern the violation, and the gap. */
  readonly infeasibility: number;
  readonly gap: number;
}

const worst = ({ violation, stationarity, complementarity, gap }: Errors, gapMargin = 1): number =>
  Math.max(violation, stationarity, complementarity, gap / gapMargin);

/**
 * Applies the first-order test. The sizes are sampled only for a point that may pass, and the rounding errors measured
 * only if they may be what keeps it back, as when its subproblem has `stalled`.
 */
export function assess(
  point: Iterate,
  sizes: LocalSizes,
  statedUnits: StatedUnits,
  tolerance: number,
  stalled: boolean,
): Assessment {
  const aims = TERMINATION.refinement;
  const reported = residualsOf(point, statedUnits, false);
  sizes.estimate();
  let relative = residualsOf(point, sizes, true);
  const defined = Number.isFinite(point.f + worst(reported));
  let imbalance = 0;
  if (defined && (worst(relative) <= tolerance || stalled)) {
    sizes.sample();
    relative = residualsOf(point, sizes, true);
    const coarse = largest(point.resolution) > aims.linearViolation * tolerance * sizes.longest;
    const { approximate } = point.formulation.stated.evaluator.derivatives;
    const steep = Math.max(relative.stationarity, reported.stationarity) > tolerance;
    if (stalled || coarse || (steep && (approximate || relative.stationarity < aims.linearViolation * tolerance))) {
      sizes.measureNoise();
      relative = residualsOf(point, sizes, true);
    }
    if (worst(relative) <= tolerance) imbalance = imbalanceOf(point, sizes, sizes.curvature);
  }
  const error = defined ? worst(relative) : Infinity;
  const excusable = worst(reported, aims.gap) > tolerance && relative.violation <= tolerance;
  const stated = excusable ? residualsOf(point, statedUnits, true) : reported;
  const linear = linearViolationOf(point, sizes) / aims.linearViolation;
  const infeasibility = defined ? Math.max(relative.violation, stated.violation, linear) : Infinity;
  const gap = Math.max(relative.gap, stated.gap / aims.gap, point.misalignment / aims.gap);
  const { objectiveScale } = point.form;
  return {
    objective: point.f / objectiveScale,
    objectiveSize: sizes.total / Math.abs(objectiveScale),
    violation: reported.violation,
    stationarity: reported.stationarity,
    complementarity: reported.complementarity,
    error,
    refinedError: defined ? Math.max(error, worst(stated, aims.gap), infeasibility, gap, imbalance * tolerance) : Infinity,
    infeasibility,
    gap,
  };
}
