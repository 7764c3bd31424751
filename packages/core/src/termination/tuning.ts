/** The constants of termination. Lengths are shares of a variable's size, and "tolerances" are multiples of the run's. */
export const TERMINATION = {
  residuals: {
    /** A multiplier and its slack also count as complementary if their product is this far below the tolerance. */
    productMargin: 100,
    /** A small slack is not negligible if closing it would change f by 1/this tolerances, as beside log x. */
    gainWeight: 1e-3,
    /** The length of the step by which the gradient is projected on a set that is not a box. */
    projectionStep: 1e-3,
    /** On a mesh, the terms of a difference quotient grow as it is refined, so they count only for their rounding errors. */
    meshTermShare: 1e-6,
  },
  sizes: {
    /** How far away the functions are sampled to see how much they vary: far enough for x⁴ to show, near enough for eˣ. */
    probeLength: 1 / 32,
    /** Where they are not defined there, the length is cut by this factor, so many times. */
    probeCut: 1 / 64,
    probeTrials: 3,
    /** Until they have been sampled, a row counts as at least this share of its size at the start. */
    leastRowShare: 1e-3,
    /** Rounding errors are taken to be this many units in the last place, since they add up over a formula. */
    ulps: 4,
    /** A jump of more than this share of a function's size is a kink, or x is too far out to tell, and excuses nothing. */
    credibleNoise: 1e-3,
  },
  /** A point that passes the test is refined until it meets these too, for as long as that succeeds. */
  refinement: {
    /** The violation of a scalar row, in tolerances. It can be met almost exactly, so a small shortfall is a real one. */
    violation: 0.01,
    /** The same where rows are curved and the violation has stopped falling, as at the fold of a family of solutions. */
    curvedViolation: 0.1,
    /** Σ|μᵢGᵢ| in the problem's own units, in tolerances. It is about the error of f. */
    gap: 3,
    /** Like that gap, the violation of a scalar row is lowered to this, since its terms may be far larger than its bound. */
    finalViolation: 1e-3,
    /** Without multipliers at the solution that gap closes very slowly, so it gets only so many iterations. */
    gapIterations: 6,
    /** The share of the duality gap that a warm start may leave. Off the central path, x is only as good as its root. */
    warmGap: 0.1,
    /** With finite differences, a slope below this many tolerances is not lowered further for the user's units' sake. */
    differencedSlope: 1e-3,
    /** Newton's step, in tolerances. It is about the error of x. */
    step: 10,
    /** A step that gains less than this share of the objective's size is not taken, even where f itself is as small. */
    leastDecrease: 1e-18,
    /** A value of f up to this multiple of its rounding error counts as 0. */
    aboveNoise: 100,
    /** A plain slope is not put down to a rounding error that is this share of f, both here and at a start this much smaller. */
    obscuring: 1e-4,
    /** A variable is pressed against its bound if its force exceeds its room by this factor. */
    pressed: 1e3,
    /** The share of a variable's own slope that may be left unbalanced, however slight that slope is beside the others. */
    imbalance: 0.01,
    /** A row or a bound with more room than this balances nothing: its multiplier is only a barrier's. */
    idleRoom: 1e-3,
    /** A slope below this share of the objective's size is put down to rounding. */
    slightest: 1e-14,
    /** Iterations in which the error does not fall by the factor, nor f, after which a point that passes stands. */
    patience: 5,
    progress: 0.5,
    /** One whose subproblem stalled counts for so many. */
    stalledSubproblem: 2,
  },
  subproblems: {
    /** The ε that should be enough, in tolerances, and the share of the ε that seems to be needed if it was not. */
    target: 0.05,
    shortfall: 0.3,
    /** ε follows the problem's own units down to this share of the objective's size, and the test down to the next. */
    finestStated: 1e-4,
    finest: 1e-15,
    /** The rules hear that a point is feasible at this many tolerances, or at the next while the gap is still open. */
    feasible: 0.1,
    amplyFeasible: 1e-4,
  },
  newtonStep: {
    /** Conjugate gradients get so many products for each variable, since rounding needs more than one, up to a limit. */
    productsPerVariable: 3,
    mostProducts: 200,
    /** They get no more than the run has taken steps, which bounds their share of the time, or else this many. */
    leastProducts: 20,
    /** They end when the residual has fallen by this factor. A flat direction shows only after the steep ones are gone. */
    accuracy: 1e-9,
    /** The same with finite differences, whose noise ends the progress sooner. */
    approximateAccuracy: 1e-5,
    /** They also end at a slope that is only this share of the terms that cancel in it. */
    cancellation: 1e-13,
    /** The penalty, beside the objective's size, that keeps the step along the active constraints. */
    stiffness: 1e3,
    /** The step of a difference: about √ε. */
    difference: 1e-7,
    /** A prediction is believed if one of so many trials, each shorter by the factor, gains this share of it. */
    trials: 5,
    cut: 0.25,
    realised: 0.1,
  },
  escape: {
    /** A stationary point may be a saddle, so points at these lengths are tried in so many directions. */
    lengths: [0.01, 0.3],
    directions: 6,
    /** A variable is idle if it changes f by less than this share of f's size. */
    flat: 1e-10,
    /** The shares of its way from the start at which it is tried. */
    shares: [0.5, 0.1, 0.01, 0],
  },
  progress: {
    /** Iterations without a record after which a run has stalled. One whose subproblem went unsolved counts for more. */
    patience: 24,
    weights: { converged: 1, unbounded: 1, limit: 2, stalled: 4 },
    /** So many saddles of the violation, or plateaus of f, are left in one attempt. */
    escapes: 4,
    /** A record must beat the last by this factor, or for f by this many tolerances. */
    record: 0.99,
    objectiveRecord: 1e-3,
    /** A lower f is a record only with a scaled violation below this, as along a curved constraint. */
    nearlyFeasible: 1e-3,
    /** The scales no longer fit if f varies by less than this share of what they assume. */
    collapse: 1e-9,
    /** Nor do they if a subproblem goes unsolved while a variable is this many times its size. */
    outgrown: 1e3,
    /** After so many rescalings that no longer counts, so that a descent without end can show itself. */
    earlyRescalings: 2,
    /** Nor do the steps of finite differences if it varies by more than this multiple. */
    steepening: 1e4,
  },
  infeasibility: {
    /** The violation is stuck if it has stayed within this factor for so many iterations, while c grew by the last. */
    stuckFactor: 0.9,
    stuckIterations: 3,
    stuckGrowth: 999,
    /** A violated row that varies by less than this share of what the scales assume calls for new ones. */
    fadedRow: 1e-3,
    /** The violation is stationary if its gradient cancels to this share, or to the next when the run can go no further. */
    flat: 1e-8,
    nearlyFlat: 1e-3,
    /** Multipliers that are c times the violation to within this share stand in for it. */
    proportional: 0.01,
    /** Beyond this c, the solver cannot make the gradient any smaller. */
    exhaustedPenalty: 1e18,
    /** A point nearby is a way off a saddle if it lowers the squared violation by this share. */
    escapeGain: 1e-5,
  },
  certificates: {
    /** The sums of a ray must cancel to this share of their terms, which rounding alone can explain. */
    cancellation: 1e-13,
    /** On a curved cone a ray may exist only in the limit, and this will do. */
    conicCancellation: 1e-8,
    /** Only a proposal whose sums cancel to this share is worth sharpening. */
    promising: 1e-3,
    /** The shares of the largest entry below which entries are taken to vanish, tried in turn. */
    cuts: [1e-13, 1e-9, 1e-5],
    /** The steps of conjugate gradients that sharpen a ray. */
    sharpeningSteps: 200,
  },
  divergence: {
    /** f below minus this, or x beyond it, calls for a look at whether the problem is unbounded. */
    far: 1e20,
    /** A variable takes part in the escape once it is this many times its size. Up to there, feasibility is beyond rounding. */
    escaped: 1e6,
    /** The variables within this factor of the largest lead the escape. */
    foremost: 1e3,
    /** An x that has outgrown its sizes so often has come about as far as one that is `far`. */
    outgrowths: 2,
    /** A ray is followed this far, where squares are still in range. */
    horizon: 1e150,
    /** Far out, a row holds if it does so to this share of its terms. */
    rounding: 1e-12,
  },
  restarts: {
    /** A small c₀ lets f lead the way past a point of locally least violation; a larger one keeps f from leading astray. */
    gentlePenalty: 1,
    stiffer: 1e3,
    /** How many sizes a gentle start is moved for each attempt so far, and the factor by which each stiff one goes further. */
    gentleReach: 0.1,
    stiffReach: 4,
    /** A point of least violation stands unless another attempt came nearer by this factor. */
    nearer: 100,
    /** An earlier point is better than a solution if its f is lower by this many tolerances. */
    clearlyLower: 100,
    /** After a mere stall or infeasibility, the problem's own units get an attempt only if all sizes are this near 1. */
    plainSize: 1e4,
    /** So many subproblems may run out of steps before the problem's own units get an attempt. */
    unfinished: 8,
    /** How often the scales may be renewed. Each time covers at least nine orders of magnitude. */
    rescalings: 12,
  },
};
