/** The tuning constants of `global` and `multistart`. */
export const settings = {
  /** How much is taken on. */
  limits: {
    /** The default of `maxBoxes`, which bounds the memory that the open boxes take. */
    boxes: 200_000,
    /** With more variables, one box alone would take too long for a time limit to hold. */
    variables: 100,
    /** Likewise for rows. */
    rows: 1000,
  },

  /** The branch and bound. */
  search: {
    /** No subproblem is solved more accurately than this share of the run's tolerance, which is all that the test needs. */
    accuracy: 0.1,
    /** That share is of |ℒ| up to this. A larger value is mostly a constant in f, which must not hide a lower basin. */
    maxMagnitude: 1e3,
    /** Beyond it, bounds are still not asked to meet within this share of |ℒ|, which outward rounding may take. */
    rounding: 1e-12,
    /** f at a solution is accurate to this many tolerances. Further below a bound on f*, it is no solution's. */
    objectiveError: 10,
    /** Boxes cut between yields, with one variable. A box costs more with more of them. */
    boxesPerYield: 64,
    /** Once a box that cannot be resolved decides the lower bound, only this many more are cut, for the upper bound. */
    boxesAfterStall: 500,
    /** A local solve begins in the lowest box after this many boxes, by when that may lie in another basin. */
    firstLocalSolve: 4,
    /** Another begins each time the count of boxes has grown by this factor, so that their share of the work falls. */
    localSolveSpacing: 1.5,
    /** A centre is also worth a local solve if it beats the best point by this share of the accuracy. */
    minImprovement: 0.1,
    /** Points this close, relative to their size, are the same minimiser found twice. */
    sameMinimizer: 1e-5,
  },

  /** Where a side of a box is cut. */
  branching: {
    /** An infinite side is cut this many times as far out as it begins, so that few cuts reach any size. */
    expansion: 8,
    /** An infinite side that begins this far out is not cut, or the cutting would never end. */
    maxDistance: 1e12,
    /** A side this narrow, relative to its ends, has hardly a number inside to cut at. */
    minRelativeWidth: 4 * Number.EPSILON,
    /** The same for a side around 0, which could otherwise be halved a thousand times. */
    minWidth: 1e-40,
  },

  /** Local solves. */
  local: {
    /** They bring the gradient below this share of the tolerance, so that the stopping test can pass. */
    accuracy: 1e-3,
    /** Steps between yields. They are cheap, and each yield counts against the run's limit on steps. */
    stepsPerYield: 16,
    /** Steps of the default local solver. It runs from many starts, so a slow run is cut short. */
    maxGradientSteps: 2000,
  },

  /** Proofs that a point is feasible, or that one lies near it. */
  feasibility: {
    /** A nearly feasible point is rounded to these grids, in case the constraints hold exactly at a simple number. */
    grids: [2 ** -40, 2 ** -20, 2 ** -10, 2 ** -4, 1],
    /** An inequality this close to its bound, relative to its slope, is taken as active. The first that works is used. */
    activeTolerances: [1e-6, 1e-10, 1e-3],
    /** A variable this close to a bound is moved only as a last resort, since the box might cross the bound. */
    boundMargin: 1e-6,
    /** A pivot below this share of its row's largest entry means that the row depends on the others. */
    pivotTolerance: 1e-9,
    /** Newton steps before Krawczyk's test. From a local solver's point, these reach full precision. */
    newtonSteps: 4,
    /** Tries with a wider box. A regular solution passes in the first few. */
    inflations: 5,
    /** Each box is this many times as wide as the last image, which has to fit strictly inside. */
    inflation: 4,
    /** It is widened by this share of its centre too, which covers outward rounding. */
    relativeInflation: 1e-15,
    /** And by this much, so that a box around 0 has an interior. */
    absoluteInflation: 1e-100,
    /** A projection onto a cone is moved inside by these shares of its size in turn, until intervals confirm it. */
    interiorShifts: [0, 1e-15, 1e-13, 1e-10],
    /** A point is drawn into a ball by shares that grow by this factor, from one rounding error. */
    contractionGrowth: 16,
  },

  /** The test of `convex: true`. */
  declaredConvexity: {
    /** A concave stretch that fills a tenth of the box is then rarely missed. */
    chords: 200,
    /** How far a variable without bounds is sampled, in turn. */
    reaches: [1, 10, 1000],
    /** A midpoint may lie above its chord by this share of the ends, which cancellation can account for. */
    rounding: 1e-9,
  },

  /** Proofs that a function falls without bound. */
  ray: {
    /** A local solve that ends this far out may have been stopped only by rounding, so a proof is tried. */
    minDistance: 1e6,
    /** Entries of a direction below this share of the largest may be what is left of the start, and are tried as 0. */
    negligibleEntry: 1e-6,
    /** How far along the ray the proof may begin. Far out, every constraint has settled on one side of its bound. */
    starts: [1, 1e3, 1e6, 1e9, 1e12],
  },

  /** The solver `multistart`. */
  multistart: {
    /** The default of `starts`. A basin that fills a fifth of the region is then missed once in a hundred times. */
    starts: 20,
    /** The default of `radius`: an order of magnitude beyond the first point. */
    radius: 10,
    /** Local minima can be compared only when they are known this accurately, whatever ε is. */
    maxTolerance: 1e-4,
    /** Another minimum must be lower by this share, so that rounding cannot send the iterates to and fro. */
    minImprovement: 1e-12,
  },
} as const;
