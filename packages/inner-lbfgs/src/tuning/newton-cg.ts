// The constants of `newton-cg` alone. They assume a scaled problem, whose variables and slopes are near 1.

/** The defaults of `maxSteps` and `maxProducts`. A subproblem that needs more is handed back for the rules to ease. */
export const maxSteps = 200;
export const maxProducts = 1000;
/** In rounding, conjugate gradients need more than one product for each variable. */
export const productsPerVariable = 4;
/** Newton's equation is solved until its residual is at most this share of the gradient, and less near the end. */
export const forcing = 0.01;
/** A residual below this share of ε would buy accuracy that the subproblem does not ask for. */
export const toleranceShare = 0.1;
/** A small residual can hide large errors along flat directions, so this many products aim for the next share. */
export const exactProducts = 20;
export const exactForcing = 1e-10;
/** A direction may be this many times longer than the last step. Far from a solution that saves most products. */
export const radiusGrowth = 10;
/** A Jacobian with up to this many places is cheap to store even if it is dense, and its products are exact. */
export const maxStoredEntries = 10_000;
/** √ε balances truncation against rounding in a forward difference. */
export const differenceStep = 1.5e-8;
