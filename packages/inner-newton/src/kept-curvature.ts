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
  if (units && hessian.learnt)
    kept?.set(keepCurvature, { learnt: hessian.learnt(), units, objectiveScale } satisfies Kept);
}

/** The problems that have had a session. A second one is a restart, which is to owe nothing to the first. */
const opened = /* @__PURE__ */ new WeakSet<StandardForm>();

/** Takes up what the last solve has left, and tells whether there was anything. A solve that fails leaves nothing. */
export function recallCurvature({ kept, units }: InnerContext, problem: StandardForm, hessian: Hessian): boolean {
  if (!kept || !hessian.recall) return false;
  const last = opened.has(problem) ? undefined : (kept.get(keepCurvature) as Kept | undefined);
  opened.add(problem);
  kept.delete(keepCurvature);
  if (!last || units?.length !== last.units.length) return false;
  const stretch = units.map((unit, j) => unit / last.units[j]);
  hessian.recall(last.learnt, stretch, Math.abs(problem.objectiveScale / last.objectiveScale));
  return true;
}
