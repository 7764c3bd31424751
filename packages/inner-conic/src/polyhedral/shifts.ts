import type { Refinement } from './refinement.js';
import { settings } from './settings.js';
import type { System } from './system.js';

const { regularisation: SHIFT } = settings;

/**
 * What is added to the two diagonals of Newton's equations. Too much holds the steps back, as a proximal term does, and
 * too little lets rounding spoil the factors. Stability depends on the product, so one shift can make up for the other.
 */
export class Shifts {
  primal: number = SHIFT.first;
  dual: number = SHIFT.first;
  private lowered = false;
  private failures = 0;

  raise(): void {
    this.primal *= SHIFT.factor;
    this.dual *= SHIFT.factor;
  }

  /** Answers what a refinement has found. If neither more nor less will do, the system begins to pivot. */
  adapt(refinement: Refinement, system: System): void {
    if (!refinement.roundingPrevails) {
      this.lowered = true;
      this.primal = adapted(this.primal, refinement.primalShiftError);
      this.dual = adapted(this.dual, refinement.dualShiftError);
    } else if (!(refinement.errorLeft <= 1)) {
      if (this.lowered && ++this.failures >= SHIFT.failures && !system.pivots) system.startPivoting();
      else this.raise();
    }
  }
}

/** `error` is what the shift has caused, as a share of what is allowed. */
function adapted(shift: number, error: number): number {
  if (error > 1) return Math.max(SHIFT.least, shift / SHIFT.factor);
  return error < SHIFT.harmless && shift < SHIFT.most ? shift * SHIFT.factor : shift;
}
