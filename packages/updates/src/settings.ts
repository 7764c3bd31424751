// The tuning constants of the rules that no option sets. They assume a scaled problem, whose rows' slopes are near 1.
// Each rule has a record of its own, so that a bundle holds only those that it uses.

export const FIRST_ORDER = {
  /** The λ of a multiplicative Φ keeps this share of its last value, so that it stays inside K* and can come back. */
  minKeptShare: 1e-3,
};

export const LEAN = {
  /** The violation, in units of ε, that shrinking λ may cost. It is too little to delay the next ε. */
  allowedViolation: 0.003,
  /** The same after a subproblem that ran out of steps, for which a large λ may be to blame. */
  allowedViolationAtLimit: 3,
  /** If that has not helped after this many, λ is let converge. */
  maxLimits: 10,
};

export const BALANCED = {
  /** c stays if the measure fell to this share of its last value, and otherwise grows by the factor, as in `on-progress`. */
  progress: 0.25,
  growth: 10,
  /** After a subproblem without a minimum it grows by this, since each such subproblem is work lost. */
  runawayGrowth: 100,
  /** Where ε has just fallen by this factor, a measure below the next share of it is as small as is of any use. */
  tightening: 0.5,
  negligibleMeasure: 0.01,
  /** An unfinished subproblem says nothing against c, but only so many are excused, so that (B3) holds. */
  maxLimits: 20,
  /** c falls by this factor after one whose violation is below the next share of ε: the valleys are needlessly narrow. */
  decrease: 100,
  decreaseViolation: 0.1,
  /** It falls only at an ε this fine, since a coarse one says little of the violation to come. */
  decreaseTolerance: 0.01,
  /** It falls only so often, so that (B4) holds, and not below the usual c₀. */
  maxDecreases: 8,
  minPenalty: 10,
};

export const NONMONOTONE = {
  /** One failed subproblem may be an accident. This many in a row are blamed on c. */
  failures: 2,
};

export const DECAYING = {
  /** The default floor, as a share of the ε that the run's tolerance should need. The margin is for when it needs more. */
  floor: 1e-3,
};

export const SUBGRADIENT = {
  /** The most doublings that find a bracket. They span 18 orders of magnitude. */
  doublings: 60,
  /** Halvings that take a bracket down to the rounding errors of its upper end. */
  halvings: 52,
};
