/** The tuning constants for linear and quadratic programs. Unless said otherwise, sizes are in equilibrated units. */
export const settings = {
  /** The subproblems that are asked for. */
  subproblem: {
    /** The factors have shifts of their own, so a c this large does no harm, and one subproblem is usually enough. */
    firstPenalty: 1e17,
    /** Below this c, the term (μ − λ)/c shows in the rows' residuals. */
    couplingPenalty: 1e10,
    /** A new λ and c that raise the error by more than this factor have moved the solution. */
    jump: 100,
  },

  /** How the errors are weighed against the run's tolerance, so that core's test passes when they are within it. */
  errors: {
    /** The shares of it that a violation, an entry of the gradient and the gap may have. */
    primal: 1e-3,
    dual: 0.1,
    gap: 0.03,
    /** A slack and its multiplier are also complementary if their product is this far below it. */
    product: 100,
    /** A violation within this share of its row's terms is rounding. */
    rounding: 1e-15,
    /** An entry of the gradient within this share of its terms is what solving leaves, and adds nothing to the gap. */
    cancellation: 1e-12,
  },

  /** When the method stops. */
  termination: {
    /** Steps in a row without a record that make a stall, and the share of the last record that sets a new one. */
    stallSteps: 12,
    record: 0.9,
    /** If core's test has not passed after so many steps within the tolerance, it never will. */
    mostStepsPastTolerance: 25,
    /** A stall with a larger residual than this may mean that there is no solution. */
    farFromSolution: 1e-4,
  },

  /** The guess of the sides that hold. */
  activeSet: {
    /** The error at which it is first tried, and the share of that at which it is tried again. Each costs a step. */
    firstGuess: 1e-3,
    nextGuess: 0.01,
    /** How often one guess is solved and mended. A warm start has no interior steps to lose, so it gets more. */
    rounds: 3,
    warmRounds: 4,
    /** A guess is worth mending if at most this share of the sides, and so many more, were wrong. */
    mostChanges: 0.01,
    fewChanges: 4,
    /** z/s is stretched by this factor. What is left of it keeps a solution that is not unique near the interior point. */
    emphasis: 1e4,
    /** The z/s of a side that holds for certain. */
    firm: 1e30,
    /** The share of the tolerance to which its equations are solved. */
    accuracy: 0.1,
    /** A guess that leaves a larger primal error is wrong, and is spared a second step. */
    promising: 1e-3,
    /** The share of an entry of the solution that its equations cannot resolve. */
    lastDigits: 8 * Number.EPSILON,
  },

  /** The search for a certificate of infeasibility or unboundedness. */
  rays: {
    /** x is looked at as a ray only after a dual step shorter than this. */
    shortStep: 0.5,
    /** The error of a ray that is worth core's check, on the way to a solution and in a diagnosis. */
    proposal: 1e-5,
    searchProposal: 1e-6,
    /** How many are proposed in each case. Each must be better than the last by the factor, or within rounding. */
    proposals: 3,
    searchProposals: 3,
    better: 1e-3,
    rounding: 1e-12,
    /** Steps after the first proposal, before the diagnosis takes over. */
    patience: 4,
    /** It also does when x is a ray but for this error, or has grown by the next factor over its least size. */
    trigger: 1e-4,
    runaway: 1e10,
    /** A bound further off than this many sizes of x would undo more of a proof than the slope's error does. */
    distant: 1e6,
    /** Steps for each auxiliary program, which bounds the time spent on a problem that has a solution. */
    steps: 80,
    /** At this s·z, a projection of −q that has not shown itself is lost in rounding. */
    vanished: 1e-30,
  },

  scaling: {
    /** Passes of Ruiz's equilibration. Core has scaled the problem already, so few are needed. */
    passes: 2,
  },

  /** The first point. */
  start: {
    /** How strongly a free variable is drawn to 0, beside 1 for an entry that is drawn to its bound. */
    freePull: 1e-4,
    /** The least weight of that pull beside a quadratic objective, and the shift of its equations. */
    leastWeight: 1e-8,
    shift: 1e-8,
    /** A point is moved in by this multiple of its worst violation, and then by the next share of s·z (Mehrotra). */
    outside: 1.5,
    centring: 0.5,
    /** It is moved by at least this much, since a point that is too near its sides takes short steps. */
    least: 1e-2,
    /** A side with a slack this many times the point's size would spoil those means, and is left out. */
    far: 1e4,
    /** The sizes of x and of the multipliers count as at least this share of the first move. */
    leastSize: 1e-2,
    /** A warm point is moved in by at least this share of its size. */
    leastWarmShare: 1e-6,
  },

  /** Mehrotra's and Gondzio's correctors. */
  step: {
    /** σ is the predicted fall of the gap to this power (Mehrotra). */
    centringExponent: 3,
    /** A predictor that gets less far than this says little of the second-order term, which is then scaled down. */
    reliablePredictor: 0.1,
    /** Below this share of the tolerance, a step aims at no less than the next share of the gap. */
    leastGap: 1e-6,
    finalFactor: 0.1,
    /** One of Gondzio's correctors is allowed for each of these that a solve's share of a step's cost is below. */
    correctorCosts: [0.5, 0.3, 0.1, 0.03],
    /** A step this long needs none. */
    longEnough: 0.9,
    /** A corrector aims at a step that is longer by this factor and this much more, with s·z within the spread. */
    stretch: 1.5,
    extension: 0.1,
    spread: 10,
    /** Another follows if it has gained this share of that. */
    worthwhile: 0.1,
    /** The share of the way to the boundary that a short step goes, which keeps it central, and that a full one goes. */
    leastFraction: 0.9,
    mostFraction: 0.9999,
    /** Unequal lengths may leave this multiple of the error that the shorter one would. */
    unequal: 5,
    /** After so many steps in a row below the length, s·z is raised by the factor, at most so often. */
    blockedSteps: 3,
    blocked: 0.1,
    inflation: 1000,
    inflations: 3,
  },

  /** What is added to the diagonal in place of pivoting, as a share of the multipliers' size over that of x. */
  regularisation: {
    first: 1e-11,
    least: 1e-20,
    most: 1e-6,
    /** The factor by which a shift changes. It may grow if its error is below the next share of what is allowed. */
    factor: 30,
    harmless: 1e-4,
    /** A row also gets this share of its pivot's terms, which is what rounding takes from them. */
    relative: 1e-15,
    /** A pivot below this share of its shift has cancelled. The huge one that replaces it leaves its unknown at 0. */
    cancelled: 0.1,
    replacement: 1e30,
    /** A step whose error stays this far above what is allowed is tried again, so often, with larger shifts. */
    hopeless: 30,
    attempts: 4,
    /** After so many failures of shifts that could not be larger, the pivots are chosen by their size. */
    failures: 2,
  },

  /** The refinement of a step. */
  refinement: {
    /** A step's equations may be out by this share of the errors left, of which the gap counts up to the next. */
    accuracy: 0.05,
    largestGap: 1,
    /** Rounds, each of which costs a solve. They end at one that leaves more than this share of the error. */
    rounds: 6,
    stall: 0.8,
  },

  cost: {
    /** What a solve costs for each entry of L and for each row, in operations of a factorisation. */
    perEntry: 8,
    perRow: 40,
    /** The factorisations that a program with sides is expected to take, which decides the effort on its ordering. */
    steps: 16,
  },
} as const;
