// The tuning constants of sensitivities. All are ratios or counts, so none depends on the user's units.

/** What the accuracy of a problem's derivatives allows. */
export interface Precision {
  /** Refinement ends when a step is this share of the sizes, or is within the second share and no longer shrinks. */
  readonly converged: number;
  readonly stagnant: number;
  /** A gap or a multiplier within this share of its size may be 0. */
  readonly margin: number;
  /** A derivative or a residual within this share of its neighbours is 0. */
  readonly zero: number;
  /** A solution stays on a weakly active bound if it leaves at most this fast. */
  readonly stays: number;
  /** Two estimates of a derivative agree if they differ by at most this share. */
  readonly agreement: number;
  /** The equilibrated matrix is shifted by this. A smaller eigenvalue counts as 0. */
  readonly shift: number;
  /** The shift for a matrix that is merely ill-conditioned, such as that of a fine mesh. */
  readonly leastShift?: number;
}

/** For formulas. */
export const EXACT: Precision = {
  converged: 1e-14,
  stagnant: 1e-9,
  margin: 2e-13,
  zero: 1e-9,
  stays: 1e-9,
  agreement: 1e-7,
  shift: 1e-10,
  leastShift: 1e-13,
};

/** For plain functions, whose second differences have about five digits. */
export const DIFFERENCED: Precision = {
  converged: 1e-9,
  stagnant: 1e-7,
  margin: 1e-6,
  zero: 1e-5,
  stays: 1e-4,
  agreement: 5e-4,
  shift: 1e-6,
};

export const LIMITS = {
  /** A parameter's entries times the variables and rows. A result with this many numbers takes about 100 MB. */
  numbers: 1e7,
  /** A cone whose derivative is only an operator gets a dense block of its dimension. This is a matrix of order 70. */
  denseCone: 2500,
  /** Plain functions without a Hessian cost about 2n² calls for each one. */
  denseHessian: 500,
} as const;

export const SCALING = {
  /** Sweeps that bring the entries' logarithms towards 0. After the first few, entries far below the rest count less. */
  sweeps: 24,
  plainSweeps: 8,
  /** An entry counts half if its logarithm is this far below 0. It may be rounding error. */
  faint: 3,
  /** Sweeps that then bring the largest entry of each row to 1. */
  largestSweeps: 4,
  /** Values and multipliers pass rounding errors to each other, so the level of each is at least this share of the other's. */
  crossShare: 1e-4,
  /** The multipliers exceed the values by at most this factor, if that leaves the Hessian's entries at the next or above. */
  mostImbalance: 1e4,
  leastCurvature: 1e-6,
} as const;

export const GUESS = {
  /** A gap within this share of the largest value is closed at first, whatever its multiplier. */
  closed: 1e-7,
  /** Likewise for a kink, whose multiplier is not known. */
  onKink: 1e-5,
  /** Kinks within this share are made smooth, or at a second try within the next. A solve ends far from one that barely holds. */
  nearKink: 1e-3,
  farKink: 0.1,
  /** A second try takes the values to be at least this share of the multipliers, in case all of them are noise about 0. */
  leastValues: 1e-2,
  /** A cone's value and multiplier are weighed by their own lengths if both exceed this share of the largest. */
  substantial: 1e-3,
} as const;

export const REFINEMENT = {
  /** Newton's steps on one active set. More would mean linear convergence, and so a singular solution. */
  steps: 12,
  /** Conditions that still cannot be met after this many steps call for another active set. */
  stepsBeforeRay: 3,
  /** Changes of the active set in all, and how many of them may change several constraints at once, which can cycle. */
  changes: 100,
  blockChanges: 10,
  /** Weakly active constraints that may be held, each at a factorisation, to show that the objective has a slope. */
  weakChanges: 12,
  /** Random changes of the data from which the size of each gap and multiplier is estimated. */
  samples: 2,
  /** A size is at least this share of the largest that bears on it, since a factorisation spreads its rounding errors. */
  leastSize: 1e-4,
  /** A margin is at least this many times the last step. */
  noise: 30,
  /** A step that is above this share of the one before has stopped shrinking. */
  shrinking: 0.1,
  /** A residual within this share of its terms is rounding error. */
  residual: 1e-14,
  /** A step towards a bound with an infinite slope leaves at least this share of the distance, so that none underflows. */
  leastApproach: 1e-8,
  /** A derivative is taken again at another solution, this share of the largest value or multiplier away. */
  otherSolution: 1e-3,
} as const;

export const SYSTEM = {
  /** The multipliers' shift, as a share of the variables'. Equal ones could cancel along a null vector. */
  dualShift: 0.37,
  /** A random vector is brought into the null space by at most this many solves, and is gone once it is this small. */
  nullSolves: 10,
  nullEntry: 1e-7,
  /** A null vector with a residual above this share belongs to a small eigenvalue, and not to 0. */
  nullResidual: 1e-14,
  /** Solves that take the null space out of a solution. Each leaves a millionth of it at most. */
  projections: 3,
  /** Corrections for the shift, which end when one is this share of the solution. */
  corrections: 12,
  corrected: 1e-13,
  /** The derivative of a projection jumps if its products with a vector of signs differ by this much. */
  jump: 1e-3,
} as const;

export const NOISE = {
  /** A point is shaken by this share, which is well above its error. */
  shake: 1e-12,
  /** A number is noise if taking it again changes it by this share. */
  doubt: 0.2,
  /** A second difference that changes by this share has met a kink, unless the change is within the next of all terms. */
  kink: 0.02,
  negligible: 1e-3,
  /** Second differences cannot resolve a curvature within this share of all terms. */
  unresolved: 1e-9,
  /** The noise of a plain function reaches all its variables, so each level is at least this share of the largest. */
  spread: 1e-2,
} as const;

export const DIFFERENCES = {
  /** The steps in the variables that are tried, as shares of their sizes. Each is checked against a longer one. */
  steps: [1e-5, 1e-4],
  longer: 2.7,
  /** A variable below this share of the largest in its vector may be noise about 0, and takes that one's size. */
  noise: 1e-4,
  /** A size suits if a move by this share of it changes a function by the next share. Else it grows, up to the last. */
  reach: 0.1,
  visible: 1e-4,
  growth: 10,
  largestSize: 1e6,
  /** The first step in a parameter, as a share of it. Others are tried by this factor, so many times each way. */
  first: 1e-3,
  factor: 30,
  rungs: 9,
  /** The share of a step by which it is checked. */
  shorter: 0.37,
  /** Two differences must agree to this share, and change the functions by the next. Below the last there is no change. */
  agreement: 1e-4,
  leastChange: 1e-6,
  noChange: 1e-13,
  /** A parameter is changed by this share to see where it lies and whether it may change. */
  probe: 1e-6,
} as const;
