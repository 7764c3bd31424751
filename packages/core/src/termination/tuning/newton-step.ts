// Newton's step, where the inner solver gives none.

/** Conjugate gradients get so many products for each variable, since rounding needs more than one, up to a limit. */
export const productsPerVariable = 3;
export const mostProducts = 200;
/** They get no more than the run has taken steps, which bounds their share of the time, or else this many. */
export const leastProducts = 20;
/** They end when the residual has fallen by this factor. A flat direction shows only after the steep ones are gone. */
export const accuracy = 1e-9;
/** The same with finite differences, whose noise ends the progress sooner. */
export const approximateAccuracy = 1e-5;
/** They also end at a slope that is only this share of the terms that cancel in it. */
export const cancellation = 1e-13;
/** The penalty, beside the objective's size, that keeps the step along the active constraints. */
export const stiffness = 1e3;
/** The step of a difference: about √ε. */
export const difference = 1e-7;
/** A prediction is believed if one of so many trials, each shorter by the factor, gains this share of it. */
export const trials = 5;
export const cut = 0.25;
export const realised = 0.1;
