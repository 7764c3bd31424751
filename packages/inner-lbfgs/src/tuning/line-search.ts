// The constants of the line search. They assume a scaled problem, whose variables and slopes are near 1.

/** Wolfe's conditions: this share of the predicted decrease, and a slope that has flattened to the next share. */
export const sufficientDecrease = 1e-4;
export const curvature = 0.9;
/** Values within this share of 1 + |ℒ| may differ by rounding alone, so slopes decide between them. */
export const noise = 1e-11;
/** No first trial moves a variable by more than this many times its own size, so as not to leap onto a plateau. */
export const maxFirstStep = 2;
/** A step that is too short is stretched by this factor. */
export const expansion = 4;
/** One that is too long is cut to a share between these, which guard against a poor parabola, or without one to the last. */
export const minCut = 0.1;
export const maxCut = 0.5;
export const blindCut = 0.25;
/** A bracket whose ends are within this factor holds no step that is much better. */
export const narrowBracket = 1.5;
/** Enough trials to shrink or stretch a step across every scale that doubles resolve. */
export const trials = 60;
