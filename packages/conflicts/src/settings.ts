// The constants of the search for a conflict, and of the choice of the variables that run away.

/** Work is counted as steps times the size of the problem solved, so that a result never depends on the clock. */
export const effort = {
  /** The extra solves of a large problem may take this multiple of the work of its own solve. */
  multiple: 4,
  /** Those of a small one may take up to this multiple, since a minimal set needs two solves for each member, */
  smallMultiple: 100,
  /** but only as far as this much work, which takes about a second. */
  smallWork: 2e6,
  /** This share more is set aside to check the set that is left from other starts, and to find its shortfalls. */
  reserve: 0.5,
  /** What a solve costs besides its steps, in steps, and what a step costs besides its size, in entries. */
  setUpSteps: 10,
  stepOverhead: 100,
  /** One extra solve gets this multiple of the steps that the problem took, and these steps more. */
  stepMultiple: 3,
  spareSteps: 300,
  /** The reduction of a certificate may touch this many entries for each unit of the solve's work, and these more. */
  eliminationMultiple: 10,
  spareElimination: 5e6,
  /** Shortfalls that take a solve each are sought for this many members. */
  shortfalls: 30,
  /** Plain functions are probed at up to this many bounds, at two calls each. */
  probedBounds: 4000,
  /** Up to this many places, a Jacobian that may need finite differences is worth forming. */
  denseJacobian: 1e6,
};

export const farkas = {
  /** A sum counts as 0 in a proof if it cancels to this share of its terms, which rounding alone can explain. */
  cancellation: 1e-12,
  /** The same during elimination, where errors add up. Its outcome is checked against `cancellation`. */
  negligible: 1e-10,
  /** The contradiction must exceed this share of its terms. */
  rounding: 8 * Number.EPSILON,
  /** A pivot is at least this share of the largest on offer. A smaller share keeps more zeros, and fewer digits. */
  pivot: 0.1,
};

export const search = {
  /** A row is left out of the first guess if its part in the violation is below this share of the largest. */
  weakRow: 1e-6,
  /** A bound is left out of it if the forces on its variable cancel to this share. */
  weakBound: 1e-4,
  /** Up to this many members are dropped one by one. With more, halves are tried first. */
  singly: 6,
  /** Other starts lie this many sizes from the least violated point, far enough to pass a bound that was dropped. */
  reach: 3,
  /** A variable within this share of its size of a bound is taken to be on it. It is also the length of a probe. */
  onBound: 1e-3,
  /** Plain functions are taken for convex if they are so between this many pairs of points. x·y fails every other pair. */
  convexityPairs: 24,
  /** A probe shows a force if the rows' changes do not cancel to this share. */
  force: 1e-2,
};

export const runaway = {
  /** Without a ray, a variable must have moved this many times its size, unless it leads. */
  far: 1e3,
  /** The variables within this factor of the fastest lead. */
  foremost: 1e3,
  /** Entries of a ray below this share of the largest are rounding errors. */
  negligible: 1e-12,
  /** A curved row holds a variable back if its slack is below this share of its terms. */
  active: 1e-3,
};

/** A message names this many members or variables, and gives numbers to this many digits. */
export const wording = { named: 4, digits: 6 };
