import type { StandardForm } from '@alm/core';
import { suitsDense } from './dense-system.js';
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
  const count = squares.rowStart.length - 1;
  const entries = squares.columns.length;
  // Without second derivatives, JᵀJ is far more than a quasi-Newton method knows.
  if (!problem.hessian()) return !suitsDense(count, size, entries) || size <= SETTINGS.denseFitVariables;
  return count > size && count > rows && entries >= SETTINGS.denseShare * count * size;
}
