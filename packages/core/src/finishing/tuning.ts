// What a polished solution may lose, in tolerances.

/** A violation or a loss of objective this small is rounding: a point on a constraint lies as often outside as inside. */
export const negligible = 1e-3;
/** With finite differences the slopes are not taken again, so x may move only so far that they still describe it. */
export const unassessedMove = 10;
/** A point that violates a constraint gains μ times that in f. Twice as much is allowed for, since μ is an estimate. */
export const violationWorth = 2;
