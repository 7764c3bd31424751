// The constants of finite differences that save calls. The module is the record, imported whole as `DIFFERENCES`.

/** With fewer variables, finding a pattern costs about as many calls as it saves. */
export const leastVariables = 32;
/** A row with more entries than this, or than this share of the variables, is differenced one variable at a time. */
export const longestRow = 50;
export const longestShare = 0.25;
/** A Hessian with a longer row takes so many gradients that a quasi-Newton method, at one a step, is the better bargain. */
export const longestHessianRow = 20;
/** Up to this many variables a function with a long row is dense in all, since it is called for each variable anyway. */
export const denseVariables = 250;

export const probing = {
  /** Variables move by about this share of their size: far enough for a faint dependence to show above rounding. */
  move: 0.01,
  /** Where the functions are not finite that far away, the move is cut by this factor, so many times. */
  cut: 1e-3,
  trials: 4,
  /** After a pattern has proved wrong, it is also probed at so many points times the number of failures. */
  distantPoints: 3,
  /** After this many failures, a function that fails again is taken to be dense. */
  failures: 6,
};

export const check = {
  /** A row's change along a dense direction may miss the prediction by this share of its terms: a tenth of the default tolerance. */
  slope: 1e-7,
  /** It may also miss by this share of its second difference, which stands for the terms of higher order. */
  higherOrder: 0.01,
  /** A second difference may miss by this share of its terms. Newton's method needs no better Hessian. */
  curvature: 0.02,
  /** The rounding error of a difference, as a share of the sizes of the function's terms. */
  rounding: 16 * Number.EPSILON,
  /** A change above this share of those terms leaves three digits of a slope. */
  visible: 1e-12,
};

/**
 * Up to this many variables, Hessian products at a point that is being judged come from whole Hessians, since about as many
 * products as variables will be asked for. A least-squares method asks for only a few.
 */
export const wholeHessians = { variables: 30, withResiduals: 8 };

/** Two offsets that differ by less than this share are the same but for rounding. */
export const sameOffset = 1e-3;

/** Second differences take steps this many times as long as first ones: about ε^¼ in place of ε^⅓. */
export const secondStep = 16;

/**
 * A second derivative that rounding hides counts as this share of that error, and as convex. Otherwise Newton's method would
 * follow the noise of first differences without end along a direction in which the problem is flat.
 */
export const hiddenCurvature = 0.1;

/** Distances are in sizes of the variables. */
export const oneSided = {
  /** With fewer variables they save a call or two a step, which is not worth their greater trouble with kinks. */
  leastVariables: 3,
  /** Curvature corrects a one-sided difference this far from where it was measured. The error is then about 10⁻⁷ or less. */
  reach: 0.1,
  /** Beyond that it is measured anew once steps are this short, where an error of 10⁻⁵ would begin to slow them. */
  shortStep: 1e-3,
  /** A run that has been assessed this often is a hard one, and gets central differences throughout. */
  refinements: 10,
  /** So does one in which a slope has changed over a single step by this share of its size, as at a kink. */
  kink: 0.01,
};

/** The values and the slopes of so many points are remembered: an iterate, and the three around it by which it is judged. */
export const remembered = 4;
/** Among many figures some pass through 0 at each solve, so this share of them may change by any amount. */
export const outliers = 0.1;
/** Kept scales are not tried on a start that is this many times their size away from where they were found. */
export const keptReach = 32;
