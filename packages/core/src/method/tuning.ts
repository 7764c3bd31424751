// The constants of the loop and of its start, imported whole as `METHOD`, which lets a bundler drop the names.

/** c₀ and ε₀ for an inner solver that states none. They keep the first subproblem easy. */
export const firstPenalty = 10;
export const firstTolerance = 0.1;
/** Beyond this c, f is lost in the rounding errors of Φ. */
export const largestPenalty = 1e22;
/** Around a start where the problem is not defined, so many points are tried, from this far off and further by the factor. */
export const startTrials = 60;
export const firstReach = 0.01;
export const reachGrowth = 1.25;
/** A warm λ of a multiplicative Φ is moved off the boundary of K* by this much of the cold one. */
export const inside = 1e-6;
/** A larger c is refused while it makes a multiplicative Φ this much steeper than λ. */
export const steepest = 1e4;
/** A function is called once before the solve, for its size, and may be once after it is broken off, for the result. */
export const UNCOUNTED_CALLS = 2;
