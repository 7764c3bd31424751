import type { InnerOutcome, InnerSession } from './inner.js';
import type { Lagrangian } from './lagrangian.js';

/** The paper's assumptions on a run (section 5.1) that a rule can see to. */
export type Guarantee = 'B2' | 'B3' | 'B4';

/** Iteration n just after Step 1, in scaled units. The vectors are reused, so a rule copies what it wants to keep. */
export interface Step {
  /** n, from 0. */
  readonly index: number;
  /** xₙ. */
  readonly x: Float64Array;
  /** G(xₙ). */
  readonly y: Float64Array;
  /** λₙ. */
  readonly lambda: Float64Array;
  /** cₙ. */
  readonly c: number;
  /** εₙ. */
  readonly epsilon: number;
  /** An ε that is small enough for the run's tolerance. */
  readonly target: number;
  /** The first-order error at xₙ, in the units of ε. It may be far smaller than εₙ. */
  readonly error?: number;
  /** The Lagrange multipliers at xₙ: the inner solver's estimate, or else ∇ᵧΦ(G(xₙ), λₙ, cₙ). */
  readonly estimate: Float64Array;
  /** f(xₙ). */
  readonly objective: number;
  /** The largest entry of G(xₙ) − P_K(G(xₙ)) in size. */
  readonly violation: number;
  /** xₙ meets the constraints well within the run's tolerance. */
  readonly feasible: boolean;
  /** How the subproblem ended. */
  readonly outcome: InnerOutcome;
}

interface Rule<Update> {
  /** What messages call it. */
  readonly name: string;
  /** The assumptions that every run with this rule meets. */
  readonly guarantees: readonly Guarantee[];
  /** Begins a run. What the rule remembers of it lives in the function that is returned. */
  open(lagrangian: Lagrangian, session?: InnerSession): Update;
}

/** Step 2: writes λₙ₊₁ to `next`, which holds λₙ on entry. The loop then brings it into Λ. */
export type MultiplierRule = Rule<(step: Step, next: Float64Array) => void>;

/** Step 3: returns cₙ₊₁ > 0. `next` is λₙ₊₁. */
export type PenaltyRule = Rule<(step: Step, next: Float64Array) => number>;

/** Gives εₙ₊₁ > 0 after a step. Without `first`, ε₀ is the inner solver's choice. */
export type Schedule = Rule<(step: Step) => number> & { readonly first?: number };
