// A point that passes the test is refined until it meets these aims too, for as long as that succeeds.

/** The violation of a scalar row, in tolerances. It can be met almost exactly, so a small shortfall is a real one. */
export const violation = 0.01;
/** The same where rows are curved and the violation has stopped falling, as at the fold of a family of solutions. */
export const curvedViolation = 0.1;
/** Σ|μᵢGᵢ| in the problem's own units, in tolerances. It is about the error of f. */
export const gap = 3;
/** Like that gap, the violation of a scalar row is lowered to this, since its terms may be far larger than its bound. */
export const finalViolation = 1e-3;
/** Without multipliers at the solution that gap closes very slowly, so it gets only so many iterations. */
export const gapIterations = 6;
/** The share of the duality gap that a warm start may leave. Off the central path, x is only as good as its root. */
export const warmGap = 0.1;
/** With finite differences, a slope below this many tolerances is not lowered further for the user's units' sake. */
export const differencedSlope = 1e-3;
/** Newton's step, in tolerances. It is about the error of x. */
export const step = 10;
/** A step that gains less than this share of the objective's size is not taken, even where f itself is as small. */
export const leastDecrease = 1e-18;
/** A value of f up to this multiple of its rounding error counts as 0. */
export const aboveNoise = 100;
/** A plain slope is not put down to a rounding error that is this share of f, both here and at a start this much smaller. */
export const obscuring = 1e-4;
/** A variable is pressed against its bound if its force exceeds its room by this factor. */
export const pressed = 1e3;
/** The share of a variable's own slope that may be left unbalanced, however slight that slope is beside the others. */
export const imbalance = 0.01;
/** A row or a bound with more room than this balances nothing: its multiplier is only a barrier's. */
export const idleRoom = 1e-3;
/** A slope below this share of the objective's size is put down to rounding. */
export const slightest = 1e-14;
/** Two points that pass are not the same solution if a variable differs by this share of its size, and f has fallen. */
export const drift = 0.1;
/** Iterations in which the error does not fall by the factor, nor f, after which a point that passes stands. */
export const patience = 5;
export const progress = 0.5;
/** One whose subproblem stalled counts for so many. */
export const stalledSubproblem = 2;
