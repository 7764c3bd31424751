// The constants of the search for negative curvature. They assume a scaled problem, whose variables and slopes are near 1.

/** Gradients spent on looking for negative curvature. Every solve pays for them, so they are few. */
export const maxProducts = 20;
/** Searches in one attempt, so that noise cannot withhold `optimal` for ever. */
export const maxSearches = 5;
/** c is multiplied by this, which confines the search to directions along the constraints. */
export const penaltyFactor = 30;
/** The step of the differences, relative to x. It is long, since the gradient may itself be a difference. */
export const differenceStep = 1e-5;
/** A variable on its bound takes part if the force on it is below this, which is within the error of a solution. */
export const maxIdleForce = 1e-5;
/** Below this squared residual, conjugate gradients have seen every direction that they can reach. */
export const minResidual = 1e-12;
/** Less curvature than this may be all that the differences see of a cubic term, so the direction is tried too. */
export const flatCurvature = 0.05;
/** Steps tried along a direction, each half as long. The last is a millionth of the size of x. */
export const trials = 20;
/** One counts if it lowers ℒ by this share of the tolerance, and by the next share of ℒ, which rounding cannot. */
export const minDecrease = 0.01;
export const rounding = 1e-14;
