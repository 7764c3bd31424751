import type { SolveOptions } from '@alm/core';
import type { PartOptions } from './defaults.js';

/** How to solve, and with which parts. */
export interface Options extends SolveOptions, PartOptions {
  /** Estimate the standard error of each variable, if the objective is a sum of squares. Default false. */
  readonly standardErrors?: boolean;
  /** The parameters in which to differentiate the objective, the values and the multipliers. Default none. */
  readonly sensitivities?: readonly string[];
  /** Move a solution exactly onto its active bounds, where that is no worse. Default true, where `rewrites` run by default. */
  readonly polish?: boolean;
  /** Search an infeasible problem for a small set of constraints that conflict. Default true. */
  readonly conflict?: boolean;
}
