/** The constants of the polish. Lengths and forces are those of the scaled problem, in which both are near 1. */
export const SETTINGS = {
  /**
   * Added to the diagonal of the Newton system. Where x or the multipliers are not unique, it picks the nearest. It lies
   * midway between rounding and 1, so that neither rounding errors move the point nor convergence slows.
   */
  regularisation: 1e-8,
  /** Steps with one factorisation. Each gains about as many digits as the solve had, so two are usually enough. */
  newtonSteps: 5,
  /** After a step this short, the next would be lost in rounding. */
  shortStep: 1e-12,
  /** A longer move is a search for another solution, and no polish. */
  longestMove: 0.1,
  /** A wrong guess of the active set is corrected at most this often, and only once for so many steps of the solve. */
  corrections: 3,
  stepsPerCorrection: 4,
  /** Where the room is below this share of the force, closing it hardly disturbs the balance of the forces. */
  plainly: 1e-3,
  /** A room, a force of the wrong sign or a violation below this is a rounding error. */
  rounding: 16 * Number.EPSILON,
  /** The share of an entry that a sum of a few terms cannot resolve. */
  lastDigits: 4 * Number.EPSILON,
  /** An entry that ends within rounding of 0, after it has shrunk by this factor, is 0. */
  shrunk: 1e-3,
  /** In a cone, the smaller of G and μ is taken to vanish if it is below this share of the other. */
  vanishing: 1e-3,
  /** A point is pushed out of its cone by this share of its length, to find the normal there. An interior method stops nearer. */
  push: 1e-4,
  /** A step without a factorisation takes about this many operations for each entry of J. */
  operationsPerEntry: 10,
} as const;
