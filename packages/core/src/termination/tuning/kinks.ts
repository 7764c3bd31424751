// When finite differences are taken to reach across a kink.

/** A kink within the step of a finite difference matters if rounding it off changes f by this many tolerances. */
export const margin = 10;
/** The step is stretched thrice by this. Beside a parabola, a kink's part then grows 4 to 9 times, and a smooth one 256. */
export const stretch = 4;
export const leastGrowth = 2;
export const mostGrowth = 12;
/** Below this share of the second difference, that part is rounding. */
export const leastShare = 1e-3;
