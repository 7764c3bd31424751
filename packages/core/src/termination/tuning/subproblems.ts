// How accurately the subproblems are to be solved.

/** The ε that should be enough, in tolerances, and the share of the ε that seems to be needed if it was not. */
export const target = 0.05;
export const shortfall = 0.3;
/** ε follows the problem's own units down to this share of the objective's size, and the test down to the next. */
export const finestStated = 1e-4;
export const finest = 1e-15;
/** The rules hear that a point is feasible at this many tolerances, or at the next while the gap is still open. */
export const feasible = 0.1;
export const amplyFeasible = 1e-4;
