// How the sizes of the functions, and their rounding errors, are found.

/** How far away the functions are sampled to see how much they vary: far enough for x⁴ to show, near enough for eˣ. */
export const probeLength = 1 / 32;
/** Where they are not defined there, the length is cut by this factor, so many times. */
export const probeCut = 1 / 64;
export const probeTrials = 3;
/** Until they have been sampled, a row counts as at least this share of its size at the start. */
export const leastRowShare = 1e-3;
/** Rounding errors are taken to be this many units in the last place, since they add up over a formula. */
export const ulps = 4;
/** A jump of more than this share of a function's size is a kink, or x is too far out to tell, and excuses nothing. */
export const credibleNoise = 1e-3;
