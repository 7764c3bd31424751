// Where the iterates run off, the problem's own data blur the ray that they follow. Two problems with half the data each
// give accurate ones. Without q the dual is feasible, so the iterates reach a feasible x or run along a ray in z.
// Without b the primal is feasible, so they settle or run along a ray in x.
import { dot } from '@alm/core';
import { startCold } from './first-point.js';
import type { Iterate } from './iterate.js';
import type { Measures } from './measures.js';
import { settings } from './settings.js';
import { stallTest } from './stall.js';
import { takeStep } from './step.js';

/**
 * What a step has found: a point to publish, one that is feasible, one whose z is a ray, a ray in z beside an x that has
 * run off too, nothing, or a ray in x from the last point.
 */
export type DiagnosisResult = 'point' | 'feasible' | 'dual-ray' | 'lone-dual-ray' | 'nothing' | 'primal-ray';

/** Looks for a proof that there is no solution, yielding after each step. If it ends, the iterate is as it was. */
export function* diagnose(iterate: Iterate): Generator<DiagnosisResult, void, void> {
  const { point, program, residuals, tolerance } = iterate;
  const { rayTolerance, trigger, looseRay, maxProposals, maxSteps, feasibility, finalFeasibility } = settings.diagnosis;
  const vectors = [point.x, point.s, point.z];
  const saved = vectors.map((v) => v.slice());
  const origin = new Float64Array(program.n);

  function* steps(q: Float64Array, b: Float64Array): Generator<Measures, void, void> {
    Object.assign(iterate, { q, b, regularised: false });
    residuals.delta.fill(0);
    point.x.fill(0);
    startCold(iterate);
    iterate.measure();
    const hasStalled = stallTest(tolerance);
    for (let step = 0; step < maxSteps && takeStep(iterate); step++) {
      yield iterate.measures;
      if (hasStalled(iterate.measures)) return;
    }
  }

  let feasible = false;
  let proposals = 0;
  for (const { primal, infeasibility } of steps(origin, program.b)) {
    const isRay = residuals.dual.reduce((sum, value) => sum + Math.abs(value), 0) < -trigger * dot(program.b, point.z);
    yield !isRay ? 'point' : infeasibility <= looseRay ? 'dual-ray' : 'lone-dual-ray';
    feasible = primal <= feasibility * tolerance;
    if (primal <= finalFeasibility * tolerance || (isRay && ++proposals === maxProposals)) break;
  }
  if (feasible) yield 'feasible';
  proposals = 0;
  for (const { dual, unboundedness } of feasible ? steps(program.q, new Float64Array(program.m)) : []) {
    yield unboundedness <= rayTolerance ? 'primal-ray' : 'nothing';
    if (dual <= feasibility * tolerance || (unboundedness <= rayTolerance && ++proposals === maxProposals)) break;
  }
  Object.assign(iterate, { q: program.q, b: program.b });
  vectors.forEach((v, k) => v.set(saved[k]));
  iterate.embedding?.centre(iterate.system.degree);
}
