// What counts as progress, and when the scales no longer fit.

/** Iterations without a record after which a run has stalled. One whose subproblem went unsolved counts for more. */
export const patience = 24;
export const weights = { converged: 1, unbounded: 1, limit: 2, stalled: 4 };
/** So many saddles of the violation, or plateaus of f, are left in one attempt. */
export const escapes = 4;
/** A record must beat the last by this factor, or for f by this many tolerances. */
export const record = 0.99;
export const objectiveRecord = 1e-3;
/** A lower f is a record only with a scaled violation below this, as along a curved constraint. */
export const nearlyFeasible = 1e-3;
/** The scales no longer fit if f varies by less than this share of what they assume. */
export const collapse = 1e-9;
/** Nor do they if a subproblem goes unsolved while a variable is this many times its size. */
export const outgrown = 1e3;
/** After so many rescalings that no longer counts, so that a descent without end can show itself. */
export const earlyRescalings = 2;
/** Nor do the steps of finite differences if it varies by more than this multiple. */
export const steepening = 1e4;
