/** The tuning constants of the solver for a Φ with kinks. */
export const settings = {
  /** A kinked Φ is exact once c exceeds the multipliers, and a large c does not spoil the smoothed problems. */
  firstPenalty: 1000,
  /** The default of `maxRounds`. It lets t grow over its whole range, with rounds to spare. */
  maxRounds: 30,
  /** Smoothed problems that may end unsolved in one subproblem. A new shift often mends one, and seldom more. */
  maxFailures: 2,
  /** While y is far from u, a round is solved only to this share of the distance, since the shift will change. */
  forcing: 0.1,
  /** Steps of the default smooth solver in one round. They are cheap, and it converges only linearly. */
  maxGradientSteps: 10_000,

  /** The penalty t on y − u, which is the parameter of the Moreau envelope. */
  envelopePenalty: {
    /** It begins low, since the smoothed problem's condition number grows with it. */
    first: 10,
    /** It grows unless a round leaves at most this share of ‖y − u‖. */
    progress: 0.5,
    /** The factor by which it grows. A larger one saves rounds, and makes each harder. */
    growth: 10,
    /** Beyond this, rounding in t·(y − u) would spoil the subgradient. */
    max: 1e10,
  },

  /** The proximal step from cutting planes. */
  bundle: {
    /**
     * The model is exact at u once it is this close to Φ(u), relative to the terms that cancel in it. ν is then right to
     * the square root of this. Any nearer to a curved kink, rounding spoils the subgradients by more than that.
     */
    gap: 1e-12,
    /** A slope this close to the others' affine hull, relatively, is in it. The step then runs until a cut drops out. */
    dependence: 1e-12,
    /** One step adds at most this many cuts, times the dimension plus 2, since a curved Φ is never met exactly. */
    cutsPerDimension: 20,
  },

  /** The proximal step of a function of the distance to K. */
  radial: {
    /** The slope at the kink is read this far from K, relative to the point's size: near, yet well clear of rounding. */
    offset: 1e-9,
    /** A subgradient lies along the normal if the square of its cosine with it is this close to 1, as rounding allows. */
    alignment: 1e-9,
  },

  /** Equations in one unknown. */
  root: {
    /** The Illinois method takes about ten steps to full precision. This many end a search that rounding has spoilt. */
    maxSteps: 100,
    /** The relative rounding error of a norm, below which a point is on the sphere. */
    normTolerance: 4 * Number.EPSILON,
  },
} as const;
