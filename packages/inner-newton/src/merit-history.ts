import { StallDetector } from '@alm/core';
import type { Point } from './merit.js';
import { settings } from './settings.js';

const { memory, noise: relativeNoise } = settings.search;

/** The recent values of one merit function, which give the reference of a nonmonotone search and show a stall. */
export class MeritHistory {
  /** What the next step's merit must stay below. */
  reference = Infinity;
  private readonly recent = new Array<number>(memory).fill(0);
  private readonly detector = new StallDetector(settings.subproblem.stallSteps);
  /** Set for good by a stall. At a kink, steps that may go up never settle. */
  private monotone = false;
  private count = 0;

  /** Forgets the past, since the merit function has changed. */
  reset(): void {
    this.count = 0;
    this.detector.reset();
  }

  /** While a filter accepts steps, a lower objective is progress too, though the merit may rise. */
  note({ merit, f, barrier }: Point, residual: number, filtered: boolean): void {
    const { detector, recent } = this;
    const noise = relativeNoise * (Math.abs(merit) + Math.abs(f));
    detector.step();
    detector.observe(0, residual, settings.subproblem.residualRecord);
    // Only a fall well beyond the noise is a record.
    detector.observe(1, merit, 1, 10 * noise);
    if (filtered) detector.observe(2, f + barrier, 1, 10 * noise);
    recent[this.count++ % memory] = merit;
    let worst = merit;
    for (let k = Math.min(this.count, memory); k-- > 0;) worst = Math.max(worst, recent[k]);
    this.monotone ||= this.stalled;
    this.reference = (this.monotone ? merit : worst) + noise;
  }

  get stalled(): boolean {
    return this.detector.stalled;
  }
}
