import type { InnerSolver } from '../contracts/inner.js';
import type { Iteration } from '../contracts/result.js';
import type { Parts } from '../parts.js';
import { scaled } from '../scaling/scale.js';
import type { Candidate, Ending } from '../termination/candidate.js';
import * as RESTARTS from '../termination/tuning/restarts.js';
import type { Formulation } from '../transform/formulation.js';
import type { Scales } from '../transform/units.js';
import type { Budget } from './budget.js';
import type { Settings } from './settings.js';

/** Where an attempt begins, in the problem's own units. */
export interface Beginning {
  readonly x: Float64Array;
  /** Lagrange multipliers that go with an x near a solution, or a mere guess of them. */
  readonly warm?: Float64Array;
  readonly guess?: Float64Array;
  readonly lambda?: Float64Array;
  readonly c?: number;
  /** Multiplies the c₀ that the inner solver asks for. */
  readonly stiffness?: number;
  /** The scaled problem to keep, or else the scales of the attempt that has led to x. */
  readonly formulation?: Formulation;
  readonly previous?: Scales;
  /** An inner solver to do without, if another will take the problem. */
  readonly avoid?: InnerSolver;
}

/** What all attempts of a run share. */
export class RunState {
  readonly history: Iteration[] = [];
  /** How often the method has begun again, and how many of those times only for new scales. */
  restarts = 0;
  rescalings = 0;
  /** How many of those were because a feasible x had outgrown its sizes as f fell. */
  outgrowths = 0;
  /** Whether the attempt in the problem's own units is yet to come, is under way, or is over. */
  asWritten: 'due' | 'running' | 'over' = 'due';
  /** The subproblems that have run out of steps before it. */
  unfinished = 0;
  /** The inner solver of the latest attempt. */
  inner: InnerSolver | undefined = undefined;
  best: Candidate | undefined = undefined;
  /** A point that passed the test but missed the aims of refinement, from which a later attempt has begun. */
  unconfirmed: Candidate | undefined = undefined;
  /** Where the first attempt began, in the problem's own units. */
  start: Float64Array | undefined = undefined;
  /** A point was feasible, and small enough for that to be beyond rounding. */
  feasible = false;
  /** The best rigorous lower bound on the least of ±f, in the problem's own units. */
  bound: number | undefined = undefined;
  /** Likewise the best upper bound, which only an exactly feasible point gives. */
  upperBound = Infinity;
  /** Scales a problem. A solver may have a quicker way for some. */
  scaled = scaled;
  /** Scales a problem for a warm solve, in a solver that keeps scales. */
  scaledAgain: typeof scaled | undefined = undefined;
  /** That holds for a warm start without multipliers too. */
  keepsScales: boolean | undefined = undefined;
  /** Gives another ending in place of one that further checks do not bear out, in a solver that has such checks. */
  recheck: ((run: RunState, ending: Ending) => Ending | undefined) | undefined = undefined;
  /** For a rewritten problem: puts the record of an iteration at `x` in the terms of the problem as stated. */
  restate: ((iteration: { -readonly [Key in keyof Iteration]: Iteration[Key] }, x: Float64Array) => void) | undefined =
    undefined;

  constructor(
    readonly parts: Parts,
    readonly settings: Settings,
    readonly budget: Budget,
    /** Whoever drives the run wants it to yield. Each yield passes through every stage, which a small solve notices. */
    readonly pauses = true,
  ) {}

  readonly interrupted = (): boolean => this.budget.spent() !== undefined;

  /** A user who chose λ₀ or c₀ wants to see that very run, and global solves would come out the same from any start. */
  mayRestart(): boolean {
    const { restarts, lambda, c } = this.settings;
    return (
      restarts > 0 && lambda === undefined && c === undefined && this.bound === undefined && !this.budget.exhausted()
    );
  }

  mayChangeUnits(): boolean {
    return this.settings.scaling && this.mayRestart();
  }

  mayRescale(): boolean {
    return this.rescalings < RESTARTS.rescalings && this.mayChangeUnits();
  }
}
