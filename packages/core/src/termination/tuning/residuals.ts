// How the first-order conditions are measured.

/** A multiplier and its slack also count as complementary if their product is this far below the tolerance. */
export const productMargin = 100;
/** A small slack is not negligible if closing it would change f by 1/this tolerances, as beside log x. */
export const gainWeight = 1e-3;
/** The length of the step by which the gradient is projected on a set that is not a box. */
export const projectionStep = 1e-3;
/** On a mesh, the terms of a difference quotient grow as it is refined, so they count only for their rounding errors. */
export const meshTermShare = 1e-6;
