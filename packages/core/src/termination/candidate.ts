import type { Status } from '../contracts/result.js';
import type { Formulation } from '../transform/formulation.js';
import type { Assessment } from './assessment.js';
import type { Ray } from './certificates.js';

/** A point of the scaled problem, with what is needed to report it. */
export interface Candidate {
  readonly formulation: Formulation;
  readonly x: Float64Array;
  /** Its Lagrange multipliers. */
  readonly mu: Float64Array;
  readonly assessment: Assessment;
}

/** Why an attempt has stalled. The last two ask for another from its last point, with scales that suit it. */
export type Cause = 'no-progress' | 'unproved' | 'runaway' | 'penalty' | 'worse' | 'misfit' | 'far';

/** How an attempt ended, and where. */
export interface Ending {
  readonly status: Status;
  readonly last: Candidate;
  readonly cause?: Cause;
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
  if (!feasible) return !(a.violation >= b.violation);
  const gain = gainOf(first, second);
  const negligible = tolerance * Math.min(a.objectiveSize, b.objectiveSize, Math.abs(a.objective));
  return Math.abs(gain) > negligible ? gain > 0 : a.error <= b.error;
}
