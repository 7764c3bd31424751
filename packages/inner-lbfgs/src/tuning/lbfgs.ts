// The constants of `lbfgs` alone. They assume a scaled problem, whose variables and slopes are near 1.

/** The default of `maxSteps`. Steps are cheap, and an ill-conditioned subproblem takes thousands. */
export const maxSteps = 5000;
/** A long memory saves many steps, and is cheap while pairs × variables is this small. It stays between the next two. */
export const memoryEntries = 6000;
export const minMemory = 15;
export const maxMemory = 60;
/** A pair whose s and y are nearer to a right angle than this cosine says nothing reliable about curvature. */
export const minCosine = 1e-10;
