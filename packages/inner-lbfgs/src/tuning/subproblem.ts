// The constants of a subproblem. They assume a scaled problem, whose variables and slopes are near 1.

/** c₀. The condition number grows with c, and a method that factorises nothing pays for it. */
export const firstPenalty = 10;
/** Steps in a row that lower neither ℒ, beyond rounding, nor the projected gradient before it has stalled. */
export const stallSteps = 50;
/** It has run away when ℒ is below minus this, or a falling path has come this far from the origin. */
export const far = 1e20;
/** A direction is worked out at most this often, each time with more variables held at their bounds. */
export const facePasses = 4;
