/** The tuning constants of Newton's method. They assume a scaled problem, whose variables and slopes are near 1. */
export const settings = {
  subproblem: {
    /** The default of `maxSteps`. */
    maxSteps: 10_000,
    /** A hard subproblem is handed back after this many steps, so that the rules can ease it. Each time it gets more. */
    firstSteps: 25,
    moreSteps: 1.3,
    /** It needs no more accuracy than this share of the violation that it leaves, if that fell by the next factor. */
    violationShare: 0.1,
    violationProgress: 0.99,
    /** It has run away when f or x is beyond this, or f has fallen while the violation grew by the next factor. */
    far: 1e20,
    runaway: 1e4,
    /** Entries of the gradient whose terms exceed this are measured beside them, since their rounding errors grow too. */
    largeTerm: 100,
    /** Steps in a row that lower neither the merit function nor, by the factor, the residual before it has stalled. */
    stallSteps: 10,
    residualRecord: 0.9,
  },
  penalty: {
    /** c₀ where Φ has a slack on every row. With μ as a variable a large c makes the step nearly that of the whole problem. */
    slack: 1e7,
    /** A warm start takes this multiple, so that the change in λ leaves no violation that would need a second subproblem. */
    warm: 1e3,
    /** Beyond so many rows it grows with their square, as chained rows make J's least singular value fall, up to a limit. */
    rows: 100,
    largest: 1e11,
    /** c₀ otherwise, where a large one would make narrow valleys. */
    smooth: 10,
  },
  start: {
    /** How far a cold start is moved inside its bounds, beside their size and their distance. */
    push: 0.01,
    /** Least-squares multipliers larger than this say more about a poor start than about the solution. */
    largestGuess: 1e3,
    /** The penalty of that least-squares problem, which keeps dependent rows harmless. */
    guessPenalty: 1e6,
    /** τ at a cold start, and the least share of it that is taken where f has few slopes to set against many bounds. */
    coldTau: 0.1,
    leastTauShare: 1e-4,
    /** τ and ε at a warm start, in tolerances. It goes for the run's own accuracy at once. */
    warmTau: 0.005,
    warmTolerance: 0.5,
    /** A violation above this share of that ε would cost a second subproblem, so a cheap step removes it first. */
    warmViolation: 1e-3,
    /** That accuracy follows the problem's own unit of f down to this. */
    finestUnit: 1e-3,
    /** A warm start keeps this share of the central gap, so that a point from the barrier's path stays where it is. */
    warmGap: 0.1,
    /** A bound counts as active there if its gap is below the root of this multiple of τ. */
    activeGap: 1e4,
  },
  barrier: {
    /** τ is this share of ε, so that the barrier's error is below the subproblem's. */
    tauShare: 0.1,
    /** A variable with one bound is pulled back so that the barrier alone would move it to this multiple of its gap, or of 1. */
    reach: 2,
    /** How far z may stray from τ/gap, either way. */
    dualSpread: 1e10,
    /** The least share of each gap that a step may use. */
    fractionToBoundary: 0.99,
    /** The iterates have jammed once this many steps in a row were cut below this length by a bound. */
    jammedSteps: 3,
    jammedLength: 0.2,
    /** τ then rises to this share of the predicted decrease for each bound, by a factor between the next two, up to a limit. */
    decreaseShare: 1,
    leastRise: 3,
    largestRise: 100,
    largestTau: 1e8,
    /** It comes down again by this factor, or by the power once that is faster. */
    fall: 0.2,
    fallPower: 1.5,
  },
  activeSet: {
    /** A warm start begins with active-set steps. They can cycle, so there are only so many. */
    steps: 8,
    /** A bound that is let go is left by this multiple of √τ, and keeps this share of the force that is central there. */
    clearance: 30,
    residualForce: 1e-3,
  },
  regularisation: {
    /** The first δ ever tried, how it grows the first time and later, and how it falls from one step to the next. */
    first: 1e-7,
    firstGrowth: 100,
    growth: 8,
    decay: 1 / 3,
    smallest: 1e-20,
    largest: 1e40,
    /** A solve with a larger backward error is taken as a sign of a singular matrix. */
    trustedError: 1e-5,
    /** So is a step this many times longer than x. Less would hold back a variable whose size was underrated. */
    reach: 1e14,
    /** After a zero pivot, the length of a step beyond this share of x is an accident of rounding. */
    singularReach: 1e-9,
    /** Once δ = 0 has failed this often in a row, it is left out for as long as the first δ tried does not work. */
    failures: 2,
    /** After a step that was shortened this often, δ is raised to give about that length by itself, as in a trust region. */
    backtracks: 2,
    /** That δ is this share of the curvature over the length, which counts as at least the next figure. */
    curvatureShare: 0.25,
    shortest: 1e-3,
    /** After a full step it falls by this factor, and to 0 once it is that small beside the curvature. */
    relief: 0.1,
    /** When the search fails, so many directions are tried, each with a δ larger by the factor and at least the last figure. */
    retries: 3,
    retryGrowth: 1e3,
    retryLeast: 1e-2,
  },
  search: {
    /** The share of the predicted decrease that a step must achieve, beside the worst of so many merit values. */
    armijo: 1e-4,
    memory: 5,
    /** The relative size of the rounding errors in the merit function. */
    noise: 2e-15,
    /** A sum may cancel far more than its size shows, so a step that predicts less than this share of f may rise by the next. */
    unresolved: 1e-10,
    leeway: 1e-8,
    /** f counts there as at least 1, or as this multiple of ε once that is less. */
    sizePerEpsilon: 1e7,
    /** Enough trials to shorten a step to the rounding errors of x. */
    trials: 30,
    /** A step that a bound cuts short is tried at these lengths too, if so many times the cut, with each entry clipped to the share. */
    clippedLengths: [1, 1 / 4, 1 / 16],
    beyondCut: 3,
    clippedShare: 0.9,
    /** Corrections of a trial point go on, so many times, while each cuts the constraints' departure from their model by the factor. */
    corrections: 3,
    correctionGain: 0.5,
    /** They use at most this share of any gap, and their solves need only this accuracy. */
    correctionShare: 0.9,
    correctionAccuracy: 1e-6,
  },
  filter: {
    /** It accepts no violation beyond this, which is a quarter of a row's size, or beyond that multiple of the present one. */
    ceiling: 1,
    growth: 10,
    /** A point improves on an iterate if it has this share of its violation, or is lower by this multiple of its own. */
    gain: 0.99,
    slope: 1e-4,
    /** It is given up after so many unsolved subproblems, since its steps may undo those of the merit function. */
    failures: 6,
  },
  saddle: {
    /** Curvature below minus this shows within one size of x. Up to minus the next it is slight, and beyond that none. */
    plain: 1e-7,
    negligible: 1e-12,
    /** Slight curvature is followed in so many steps, each longer by the factor, which is enough for the slightest to show. */
    stretches: 8,
    stretch: 4,
    /** A bound's curvature may have hidden a saddle if it was above this, and has fallen by the factor in the last step. */
    masking: 1e-7,
    fading: 0.1,
    /** A c stiffer by this factor, up to the limit, confines the test to directions along the constraints. */
    stiffer: 1e3,
    stiffest: 1e10,
    /** With δ within a factor 4 of the lowest eigenvalue, these find its vector. */
    inverseIterations: 15,
    /** The predicted decrease falls by less than this factor from step to step only where the Hessian is singular. */
    slowConvergence: 0.05,
    /** A lower point must gain this multiple of ε, which is about the run's tolerance, and this share of the merit. */
    gain: 20,
    noise: 1e-12,
    /** So many saddle points are left in one run. */
    escapes: 10,
  },
  linearSystem: {
    /** A row with less curvature than this is as good as absent. */
    flat: 1e-20,
    /** The backward error asked of a solve. */
    accuracy: 1e-10,
    /** Conjugate gradients take at most so many steps, and lower their residual by at least this factor. */
    conjugateGradientSteps: 500,
    forcing: 0.1,
    /** A term that touches more variables than this is applied matrix-free instead of being assembled. */
    assemblyLimit: 150,
    /** The analysis of a pattern with more triplets is not kept for a warm start, since it would hold on to much memory. */
    keptTriplets: 1e6,
  },
  quasiNewton: {
    /** Up to this many variables the matrix is dense. Beyond, it keeps so many pairs. */
    denseLimit: 250,
    memory: 8,
    /** Up to this many, the true Hessian may be taken by differences to tell a minimum from a saddle. */
    differenceLimit: 30,
    /** Powell's damping keeps sᵀu above this share of sᵀBs. */
    damping: 0.2,
    /** A shorter step, beside x, changes the gradient by little but rounding errors. */
    shortestStep: 1e-12,
    /** A matrix from an earlier solve is dropped if it misjudges the curvature along the first step by this factor. */
    misjudged: 30,
    /** Its update of rank one needs this cosine between s and u − Bs, and must leave it definite if taken so many times over. */
    rankOne: { leastCosine: 1e-3, margin: 1.1 },
    /** Newton's step from such a matrix, by conjugate gradients. */
    trueStep: {
      /** They lower their residual by the first factor. Below this share of ε it is near the noise of differences, and the last will do. */
      accuracy: 1e-5,
      floor: 0.01,
      leastAccuracy: 0.1,
      /** Where f is below this many tolerances, a slope under that floor may still matter, and the step is left to the loop. */
      slight: 100,
      /** After so many products the matrix is no help, and the step is left to the loop. */
      products: 12,
      /** A variable with less room counts as on its bound. It is more than a step of finite differences. */
      room: 1e-4,
    },
  },
};
