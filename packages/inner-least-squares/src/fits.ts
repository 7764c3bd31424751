import type { StandardForm } from '@alm/core';
import { SETTINGS } from './settings.js';

/**
 * Whether the objective is a sum of squares on which this method does better than Newton's. Newton's method is quicker
 * on large sparse problems, and its barrier serves better where the constraints are the hard part.
 */
export function isFit(problem: StandardForm): boolean {
  const { size, rows } = problem;
  const small = size <= SETTINGS.fitVariables;
  // The size comes first, so that a large problem does not pay for the search for its squares.
  if (!small && problem.hessian()) return false;
  const squares = problem.squares?.();
  if (!squares) return false;
  if (small && rows === 0) return true;
  const { count } = squares;
  const isDense = (): boolean => squares.pattern().columns.length >= SETTINGS.denseShare * count * size;
  // Without second derivatives, JᵀJ is far more than a quasi-Newton method knows.
  if (!problem.hessian()) return size <= SETTINGS.denseFitVariables || !isDense();
  return count > size && count > rows && isDense();
}
