import { dot, namedValues, type Problem, type Result, type UnscaledLagrangian } from '@alm/core';
import { covarianceAt, Unavailable, type Covariance } from './covariance.js';
import { Names } from './parametric/names.js';

/** A message names so many entries. */
const MOST_NAMED = 8;

/**
 * The result with the standard errors of its variables: the roots of the diagonal of s²(JᵀJ)⁻¹, over the directions that
 * the active constraints leave free, with s² = ‖r‖²/(residuals − those directions). Its warnings say why any is missing.
 * A `consumer` is given the whole matrix, if there is one.
 */
export function withStandardErrors(
  result: Result,
  problem: Problem,
  lagrangian: UnscaledLagrangian,
  isLate: () => boolean,
  consumer?: { readonly rankTolerance?: number; receive(covariance: Covariance): void },
): Result {
  const check = (): void => {
    if (isLate()) throw new Unavailable('the time limit was reached');
  };
  try {
    const covariance = covarianceAt(result, problem, lagrangian, check, consumer?.rankTolerance);
    consumer?.receive(covariance);
    const { factors, squaredLength, count, rank, onBound } = covariance;
    if (count <= rank) throw new Unavailable('there are no more residuals than free variables');
    const undetermined = covariance.undetermined.flat().sort((a, b) => a - b);
    const errors = new Float64Array(factors.map((row) => Math.sqrt((dot(row, row) * squaredLength) / (count - rank))));
    for (const j of [...onBound, ...undetermined]) errors[j] = NaN;
    const warnings = [...result.warnings];
    if (onBound.length > 0) {
      warnings.push(
        `A variable on a bound has no standard error, and the others are for it held there: ${namesOf(problem, onBound)}.`,
      );
    }
    if (undetermined.length > 0) {
      warnings.push(
        `The data do not determine these variables, so they have no standard error: ${namesOf(problem, undetermined)}.`,
      );
    }
    return { ...result, standardErrors: namedValues(problem, errors), warnings };
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    return { ...result, warnings: [...result.warnings, `There are no standard errors, since ${error.message}.`] };
  }
}

/** Entries of x as a formula would write them. */
function namesOf(problem: Problem, entries: readonly number[]): string {
  const names = new Names(problem);
  const more = entries.length > MOST_NAMED ? ` and ${entries.length - MOST_NAMED} more` : '';
  return (
    entries
      .slice(0, MOST_NAMED)
      .map((j) => names.variable(j))
      .join(', ') + more
  );
}
