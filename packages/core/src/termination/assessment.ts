import type { Residuals } from '../contracts/result.js';
import { largest } from '../vectors.js';
import type { Iterate } from './iterate.js';
import {
  boundDistanceOf,
  hiddenViolationOf,
  imbalanceOf,
  residualsOf,
  scalarViolationOf,
  type Errors,
} from './residuals.js';
import type { LocalSizes, StatedUnits } from './sizes.js';
import * as aims from './tuning/refinement.js';

/** How good an iterate is. The objective and the residuals are in the user's units; the other figures have none. */
export interface Assessment extends Residuals {
  readonly objective: number;
  /** The size of f, as `tolerance` refers to it, in the user's units. */
  readonly objectiveSize: number;
  /** The largest residual beside the problem's own sizes. At most `tolerance`, the point passes the first-order test. */
  readonly error: number;
  /** What is left to refine, but for the gap. At most `tolerance`, the aims that go beyond that test are met too. */
  readonly refinedError: number;
  /** The part of that which concerns the violation. */
  readonly infeasibility: number;
  readonly gap: number;
  /** The largest violation of a scaled row, by which infeasible points are compared. */
  readonly scaledViolation: number;
}

const worst = ({ violation, stationarity, complementarity }: Residuals): number =>
  Math.max(violation, stationarity, complementarity);

/** Without multipliers at the solution the gap falls only like a root of the violation, so its square is what counts. */
const errorOf = (errors: Errors): number => Math.max(worst(errors), errors.gap ** 2);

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
  // A tolerance finer than any rounding error asks for what cannot be had.
  const excused = tolerance >= Number.EPSILON;
  const { approximate } = point.formulation.stated.evaluator.derivatives;
  const reported = residualsOf(point, statedUnits, false);
  sizes.estimate();
  let relative = residualsOf(point, sizes, excused);
  const defined = Number.isFinite(point.f + errorOf(reported));
  let error = defined ? errorOf(relative) : Infinity;
  if (defined && (error <= tolerance || stalled)) {
    sizes.sample();
    relative = residualsOf(point, sizes, excused);
    const coarse = largest(point.resolution) > aims.violation * tolerance * sizes.longest;
    const steep = Math.max(relative.stationarity, reported.stationarity) > tolerance;
    if (stalled || coarse || (steep && (approximate || relative.stationarity < aims.violation * tolerance))) {
      sizes.measureNoise();
      relative = residualsOf(point, sizes, excused);
    }
    error = errorOf(relative);
    if (error <= tolerance)
      error = Math.max(error, tolerance * imbalanceOf(point, sizes, sizes.curvature), hiddenViolationOf(point));
  }
  const excusable = Math.max(worst(reported), reported.gap) > tolerance && relative.violation <= tolerance;
  const stated = excusable ? residualsOf(point, statedUnits, excused) : reported;
  const scalar = scalarViolationOf(point, sizes);
  const shortfall = scalar / (sizes.lenient ? aims.curvedViolation : aims.violation);
  const infeasibility = defined ? Math.max(relative.violation, stated.violation, shortfall) : Infinity;
  const distance = error <= tolerance ? boundDistanceOf(point, sizes, statedUnits) / aims.step : 0;
  const resolved = approximate && relative.stationarity <= aims.differencedSlope * tolerance;
  const unmet = resolved ? stated.complementarity : worst(stated);
  const { objectiveScale } = point.form;
  return {
    objective: point.f / objectiveScale,
    objectiveSize: sizes.total / Math.abs(objectiveScale),
    violation: reported.violation,
    stationarity: reported.stationarity,
    complementarity: reported.complementarity,
    error,
    refinedError: defined ? Math.max(error, unmet, infeasibility, distance) : Infinity,
    infeasibility,
    scaledViolation: largest(point.excess),
    gap: Math.max(Math.max(relative.gap, stated.gap, point.misalignment) / aims.gap, scalar / aims.finalViolation),
  };
}

/**
 * Whether a point that passes the test may be reported although it misses some aim. Feasibility is never given up, and
 * a slack that shows plainly in the user's units is one that sizes taken from an offset have hidden.
 */
export function mayStand({ infeasibility, complementarity }: Assessment, tolerance: number): boolean {
  return infeasibility <= tolerance && complementarity ** 2 <= tolerance;
}
