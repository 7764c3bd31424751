// When the iterates are taken to run away.

/** f below minus this, or x beyond it, calls for a look at whether the problem is unbounded. */
export const far = 1e20;
/** A variable takes part in the escape once it is this many times its size. Up to there, feasibility is beyond rounding. */
export const escaped = 1e6;
/** The variables within this factor of the largest lead the escape. */
export const foremost = 1e3;
/** An x that has outgrown its sizes so often has come about as far as one that is `far`. */
export const outgrowths = 2;
/** A ray is followed this far, where squares are still in range. */
export const horizon = 1e150;
/** Far out, a row holds if it does so to this share of its terms. */
export const rounding = 1e-12;
/** The leading variables of a far solution are drawn back by this factor at a time, to see what keeps them out there. */
export const retreat = 0.1;
/** What then grows by less than this factor is levelling off. A violation that grows by more may be a power of x. */
export const steepening = 3;
/** It is one if two such factors differ by less than this. If it reached 0 on the way out, they differ by 0.75 or more. */
export const steady = 0.5;
