/** The constants of the loop and of its start. */
export const METHOD = {
  /** c₀ and ε₀ for an inner solver that states none. They keep the first subproblem easy. */
  firstPenalty: 10,
  firstTolerance: 0.1,
  /** Beyond this c, f is lost in the rounding errors of Φ. */
  largestPenalty: 1e22,
  /** Around a start where the problem is not defined, so many points are tried, from this far off and further by the factor. */
  startTrials: 60,
  firstReach: 0.01,
  reachGrowth: 1.25,
  /** A warm λ of a multiplicative Φ is moved off the boundary of K* by this much of the cold one. */
  inside: 1e-6,
  /** A larger c is refused while it makes a multiplicative Φ this much steeper than λ. */
  steepest: 1e4,
};

/** The constants of the default schedule. */
export const SCHEDULE = {
  /** ε falls by at least this factor, and by the power once that is faster. */
  factor: 0.2,
  power: 1.5,
  /** It also falls to this share of the error already reached, so that the next subproblem has something to do. */
  reached: 0.1,
  /** A subproblem that ran out of steps this far ahead in feasibility gets a smaller ε, down to the next figure. */
  ahead: 0.1,
  coarse: 1e-4,
  /** ε waits while the violation is this multiple of it, unless that changed by less than the next share. */
  behind: 10,
  stuckChange: 0.01,
  /** How far ε may go below the run's target, when that turns out not to be enough. */
  floor: 1e-5,
};

/** A function is called once before the solve, for its size, and may be once after it is broken off, for the result. */
export const UNCOUNTED_CALLS = 2;
