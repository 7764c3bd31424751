// When a violation is taken to be at a local minimum.

/** The violation is stuck if it has stayed within this factor for so many iterations, while c grew by the last. */
export const stuckFactor = 0.9;
export const stuckIterations = 3;
export const stuckGrowth = 999;
/** A violated row that varies by less than this share of what the scales assume calls for new ones. */
export const fadedRow = 1e-3;
/** The violation is stationary if its gradient cancels to this share, or to the next when the run can go no further. */
export const flat = 1e-8;
export const nearlyFlat = 1e-3;
/** Multipliers that are c times the violation to within this share stand in for it. */
export const proportional = 0.01;
/** Beyond this c, the solver cannot make the gradient any smaller. */
export const exhaustedPenalty = 1e18;
/** A point nearby is a way off a saddle if it lowers the squared violation by this share. */
export const escapeGain = 1e-5;
