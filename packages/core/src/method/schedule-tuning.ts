// The constants of the default schedule.

/** ε falls by at least this factor, and by the power once that is faster. */
export const factor = 0.2;
export const power = 1.5;
/** It also falls to this share of the error already reached, so that the next subproblem has something to do. */
export const reached = 0.1;
/** A subproblem that ran out of steps this far ahead in feasibility gets a smaller ε, down to the next figure. */
export const ahead = 0.1;
export const coarse = 1e-4;
/** ε waits while the violation is this multiple of it, unless that changed by less than the next share. */
export const behind = 10;
export const stuckChange = 0.01;
/** How far ε may go below the run's target, when that turns out not to be enough. */
export const floor = 1e-5;
