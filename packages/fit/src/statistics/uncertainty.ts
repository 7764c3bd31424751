import { dot, lagrangianOf, type Registry } from '@alm/core';
import { withStandardErrors } from '@alm/sensitivity';
import { builtins } from '@alm/solver';
import type { Minimiser, Solution } from '../minimiser.js';
import { Compressed } from '../objective/compressed.js';
import type { Objective, ScaledLoss } from '../objective/objective.js';
import { fitProblem } from '../objective/problem.js';
import { SETTINGS } from '../settings.js';

type Covariance = Parameters<NonNullable<Parameters<typeof withStandardErrors>[4]>['receive']>[0];

let registry: Registry | undefined;

export interface Uncertainty {
  /** NaN in the row and the column of a parameter that has no standard error. */
  readonly covariance: number[][];
  readonly degreesOfFreedom: number;
  /** The variance of the noise was given, and not estimated. */
  readonly known: boolean;
  readonly onBound: number[];
  readonly undetermined: number[][];
  readonly warnings: string[];
}

/** The covariance s²(JᵀJ)⁻¹. With `hasSigma` the residuals are in standard deviations, so that s is 1. */
export function uncertaintyOf(
  { result, x, compressed }: Solution,
  minimiser: Minimiser,
  hasSigma: boolean,
): Uncertainty {
  const { objective } = compressed;
  const { count, robust, box } = objective;
  const known = hasSigma && !robust;
  const squares = robust ? new Compressed(objective, 'influence') : compressed;
  const problem = fitProblem(squares, x, minimiser.constraints);
  const lagrangian = lagrangianOf(problem, { phi: 'hpr', registry: (registry ??= builtins()) });
  let inverse: Covariance | undefined;
  const rankTolerance = objective.observations.curve.exact ? undefined : SETTINGS.differences.accuracy;
  const consumer = { rankTolerance, receive: (found: Covariance): void => void (inverse = found) };
  const { warnings: reasons } = withStandardErrors(
    { ...result, warnings: [] },
    problem,
    lagrangian,
    () => false,
    consumer,
  );
  if (!inverse) {
    const free = [...x.keys()].filter((j) => box.lower[j] < box.upper[j]);
    const onBound = free.filter((j) => x[j] === box.lower[j] || x[j] === box.upper[j]);
    const covariance = Array.from(x, () => Array.from(x, () => NaN));
    return {
      covariance,
      degreesOfFreedom: Math.max(0, count - free.length),
      known,
      onBound,
      undetermined: [],
      warnings: reasons,
    };
  }

  const { factors, squaredLength, rank, onBound, undetermined } = inverse;
  const degreesOfFreedom = count - rank;
  const warnings: string[] = [];
  let variance = degreesOfFreedom > 0 ? squaredLength / degreesOfFreedom : NaN;
  if (known) {
    if (isSurprising(variance, degreesOfFreedom)) warnings.push(sigmaWarning(Math.sqrt(variance)));
    variance = 1;
  } else if (degreesOfFreedom <= 0) {
    warnings.push('There are no standard errors, since there are no more rows than free parameters.');
  } else if (robust) {
    variance *= huberCorrection(objective, robust, x, rank);
    if (Number.isNaN(variance))
      warnings.push('There are no standard errors, since too few residuals lie within the scale of the loss.');
  }
  const lacking = new Set([...onBound, ...undetermined.flat()]);
  const covariance = factors.map((row, j) =>
    factors.map((column, k) => (lacking.has(j) || lacking.has(k) ? NaN : variance * dot(row, column))),
  );
  return { covariance, degreesOfFreedom, known, onBound, undetermined, warnings };
}

/**
 * An M-estimate has the covariance K²·[Σψ²/(n − p)]/(mean ψ′)²·(JᵀJ)⁻¹, where K = 1 + (p/n)·var ψ′/(mean ψ′)² is Huber's
 * correction for few rows. This is K²/(mean ψ′)².
 */
function huberCorrection(objective: Objective, { loss, scale }: ScaledLoss, x: Float64Array, rank: number): number {
  const { count } = objective;
  let [sum, squares, inside] = [0, 0, 0];
  for (const residual of objective.withLoss(undefined).residuals(x, new Float64Array(count))) {
    const curvature = loss.curvature(residual / scale);
    sum += curvature;
    squares += curvature * curvature;
    if (Math.abs(residual) <= scale) inside++;
  }
  // A tiny scale draws the curve through p rows, whatever the noise, so only further ones tell anything.
  if (inside <= rank || sum <= 0) return NaN;
  const mean = sum / count;
  return ((1 + (rank / count) * (squares / count / mean ** 2 - 1)) / mean) ** 2;
}

/** √(χ²/ν) has a standard deviation of about 1/√(2ν). */
function isSurprising(reducedChiSquare: number, freedom: number): boolean {
  const { factor, deviations } = SETTINGS.sigmaMismatch;
  const ratio = Math.sqrt(reducedChiSquare);
  return Math.max(ratio, 1 / ratio) > factor && Math.abs(ratio - 1) * Math.sqrt(2 * freedom) > deviations;
}

const sigmaWarning = (ratio: number): string =>
  `The residuals are ${Number(ratio.toPrecision(2))} times as large as sigma says, and the standard errors rest on ` +
  'sigma. If it is known only up to a factor, give 1 / sigma^2 as weights.';
