import type { InnerContext, StandardForm } from '@alm/core';
import type { Hessian, Learnt } from './hessian.js';

/** A quasi-Newton matrix, with the units in which it was learnt. */
interface Kept {
  readonly learnt: Learnt;
  readonly units: Float64Array;
  readonly objectiveScale: number;
}

/** Leaves what a quasi-Newton matrix has learnt for the next warm solve. */
export function keepCurvature({ kept, units }: InnerContext, { objectiveScale }: StandardForm, hessian: Hessian): void {
  if (units && hessian.learnt) kept?.set(keepCurvature, { learnt: hessian.learnt(), units, objectiveScale } satisfies Kept);
}

/** Takes up what the last solve has left, and tells whether there was anything. A solve that fails leaves nothing. */
export function recallCurvature({ kept, units }: InnerContext, { objectiveScale }: StandardForm, hessian: Hessian): boolean {
  const last = kept?.get(keepCurvature) as Kept | undefined;
  kept?.delete(keepCurvature);
  if (!last || !hessian.recall || units?.length !== last.units.length) return false;
  const stretch = units.map((unit, j) => unit / last.units[j]);
  hessian.recall(last.learnt, stretch, Math.abs(objectiveScale / last.objectiveScale));
  return true;
}
