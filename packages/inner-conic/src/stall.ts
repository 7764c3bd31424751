import { StallDetector } from '@alm/core';
import type { Measures } from './measures.js';
import { settings } from './settings.js';

/** Makes a test, to be called after each step, of whether the steps have ceased to lead to a solution or to a ray. */
export function stallTest(tolerance: number): (measures: Measures) => boolean {
  const { stallSteps, recordFactor, negligibleResidual } = settings.termination;
  const detector = new StallDetector(stallSteps);
  /** A negligible residual has to beat the record like any other, but is entered as 0, which nothing beats. */
  function observeResidual(k: number, residual: number): void {
    if (residual < negligibleResidual * tolerance) detector.observe(k, 0, recordFactor, residual);
    else detector.observe(k, residual, recordFactor);
  }
  return ({ objectiveSize, primal, dual, gap, infeasibility, unboundedness }) => {
    detector.step();
    observeResidual(0, primal);
    observeResidual(1, dual);
    detector.observe(2, gap * objectiveSize, recordFactor);
    detector.observe(3, infeasibility, recordFactor);
    detector.observe(4, unboundedness, recordFactor);
    return detector.stalled;
  };
}
