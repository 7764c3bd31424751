// Where and how often a run begins again.

/** A small c₀ lets f lead the way past a point of locally least violation; a larger one keeps f from leading astray. */
export const gentlePenalty = 1;
export const stiffer = 1e3;
/** How many sizes a gentle start is moved for each attempt so far, and the factor by which each stiff one goes further. */
export const gentleReach = 0.1;
export const stiffReach = 4;
/** A point of least violation stands unless another attempt came nearer by this factor. */
export const nearer = 100;
/** An earlier point is better than a solution if its f is lower by this many tolerances. */
export const clearlyLower = 100;
/** After a mere stall or infeasibility, the problem's own units get an attempt only if all sizes are this near 1. */
export const plainSize = 1e4;
/** So many subproblems may run out of steps before the problem's own units get an attempt. */
export const unfinished = 8;
/** How often the scales may be renewed. Each time covers at least nine orders of magnitude. */
export const rescalings = 12;
