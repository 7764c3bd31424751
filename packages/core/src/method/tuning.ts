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
