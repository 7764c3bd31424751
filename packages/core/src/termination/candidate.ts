import type { Status } from '../contracts/result.js';
import type { Formulation } from '../transform/formulation.js';
import type { Assessment } from './assessment.js';
import type { Ray } from './certificates.js';
import * as REFINEMENT from './tuning/refinement.js';

/** A point of the scaled problem, with what is needed to report it. */
export interface Candidate {
  readonly formulation: Formulation;
  readonly x: Float64Array;
  /** Its Lagrange multipliers. */
  readonly mu: Float64Array;
  readonly assessment: Assessment;
}

/** Why an attempt has stalled. The last two ask for another from its last point, with scales that suit it. */
export type Cause = 'no-progress' | 'unproved' | 'runaway' | 'penalty' | 'worse' | 'slow' | 'misfit' | 'far';

/** How an attempt ended, and where. */
export interface Ending {
  readonly status: Status;
  readonly last: Candidate;
  readonly cause?: Cause;
  /** Why it has stalled in words, where no cause says so. */
  readonly reason?: string;
  /** The proof that the problem is infeasible or unbounded. */
  readonly ray?: Ray;
}

/** By how much the objective of `a` is better than that of `b`, in the user's units. */
export function gainOf(a: Candidate, b: Candidate): number {
  return a.formulation.stated.objectiveScale * (b.assessment.objective - a.assessment.objective);
}

/** Feasible beats infeasible; then comes a clearly better objective, a smaller violation, or smaller residuals. */
export function isBetter(first: Candidate, second: Candidate | undefined, tolerance: number): boolean {
  if (!second) return true;
  const [a, b] = [first.assessment, second.assessment];
  if (!Number.isFinite(a.objective + a.violation)) return false;
  const feasible = a.infeasibility <= tolerance;
  if (feasible !== b.infeasibility <= tolerance) return feasible;
  if (!feasible) {
    const measure = first.formulation === second.formulation ? 'scaledViolation' : 'violation';
    return !(a[measure] >= b[measure]);
  }
  if (isClearlyLower(second, first, tolerance)) return false;
  // Errors within a factor of two are as good as equal.
  return isClearlyLower(first, second, tolerance) || a.error <= (gainOf(first, second) >= 0 ? 2 : 0.5) * b.error;
}

/** Whether the objective of `a` is better by more than `tolerance`, beside its size and beside its value. */
export function isClearlyLower(a: Candidate, b: Candidate, tolerance: number): boolean {
  const { objective, objectiveSize } = a.assessment;
  const size = Math.min(objectiveSize, b.assessment.objectiveSize, Math.abs(objective));
  return gainOf(a, b) > Math.max(tolerance * size, REFINEMENT.slightest * Math.abs(objective));
}
