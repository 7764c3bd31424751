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
