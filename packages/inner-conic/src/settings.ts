/** The tuning constants of the interior method. */
export const settings = {
  /** Which problems the solver takes. */
  limits: {
    /** The default of `maxSteps`. An interior method that needs more has met trouble. */
    steps: 100,
    /** The order of the largest dense Schur complement. Its three copies take 1.5 GB. */
    schurOrder: 8000,
    /** With curvature in every variable conjugate gradients do well, and overtake a factorisation of this order. */
    curvedSchurOrder: 400,
    /** The share by which P's diagonal is raised, so that rounding does not make a singular P look indefinite. */
    convexityShift: 1e-11,
  },

  /** The subproblems that are asked for. */
  subproblem: {
    /** With μ as a variable a large c does no harm, and makes the step nearly Newton's on the whole problem. */
    firstPenalty: 1e13,
    /** The loop's measurements cost eigenvalues while G(x) is outside K, so the first subproblem goes a long way. */
    firstTolerance: 1e-2,
    /** Matrices take the costly term (μ − λ)/c into account once it exceeds this share of the accuracy. */
    regularisationThreshold: 0.1,
  },

  /** When the method stops. */
  termination: {
    /** Within this many of the run's tolerances the loop's test may pass, so each step ends a subproblem. */
    nearSolution: 2,
    /** The loop wants scalar rows met to this share of the tolerance, and its tests are dear, so the steps go on to that… */
    negligibleShortfall: 1e-3,
    /** …for as long as each leaves less than this share of the shortfall. */
    shortfallFactor: 0.5,
    /** If the test has not passed after so many of those steps, it never will. */
    maxStepsNearSolution: 25,
    /** After so many, errors too small for refinement to notice may be what keeps it back, so the factorisations pivot. */
    stepsBeforePivoting: 7,
    /** One whose equations could not be solved counts for so many. */
    poorStep: 6,
    /** Steps in a row without a record that make a stall. Fewer would end runs that are only recentring. */
    stallSteps: 8,
    /** A measure sets a record when it falls below this share of its last one, which rounding alone does not do. */
    recordFactor: 0.9,
    /** A residual below this share of the tolerance is as good as zero, and sets no more records. */
    negligibleResidual: 0.1,
  },

  /** The search for a certificate of infeasibility or unboundedness. */
  diagnosis: {
    /** A ray with a relative error this small is worth the loop's check. */
    rayTolerance: 1e-7,
    /** A ray with an error below this is grounds for a diagnosis, and so is a stall with a residual above it. */
    trigger: 1e-4,
    /** If the error is above this once it is weighted by x, then x has run off too, and is left out of the proposal. */
    looseRay: 1e-2,
    /** Beyond this, the loop would take x for a sign of wrong units, and could not tell whether it is feasible. */
    farPoint: 1e6,
    /** How often a ray is proposed, each time more accurate by a step, before it is given up. */
    maxProposals: 8,
    /** Steps for each of the two auxiliary problems, which bounds the time spent on a problem that has a solution. */
    maxSteps: 60,
    /** A point counts as feasible within this share of the tolerance, which leaves room for the loop's own test. */
    feasibility: 0.1,
    /** The search for such a point goes on to this share, since the loop may judge a row in much smaller units. */
    finalFeasibility: 1e-4,
  },

  /** The first point, in equilibrated units. */
  start: {
    /** Passes of Ruiz's equilibration. Each takes the square root of the imbalance, and rough units will do. */
    equilibrationPasses: 4,
    /** A start with matrices is at least this far inside K, since one below the solution takes short steps. */
    minSize: 10,
    /** The least by which a least-squares start is moved inside K: the size of the equilibrated data. */
    coldShift: 1,
    /** The same for a warm start. More would lose the guess, and less would block the first steps. */
    warmShift: 1e-2,
    /** A point outside K is moved in by this multiple of its least eigenvalue (Mehrotra). */
    eigenvalueShift: 1.5,
    /** It is then moved by this share of ⟨s, z⟩ over a trace, which makes the products alike (Mehrotra). */
    centringShift: 0.5,
    /** The accuracy of the least-squares solutions, which are shifted anyway. */
    accuracy: 1e-6,
  },

  /** Mehrotra's predictor and corrector. */
  step: {
    /** A matrix's residual this small beside its terms is rounding, and taking it as zero saves two products. */
    roundingResidual: 1e-13,
    /** It is never taken as zero above this share of the tolerance, where the loop's test might see it. */
    maxDroppedResidual: 1e-3,
    /** The share of the way to the boundary that a step goes after short steps, which keeps the point central. */
    minFractionToBoundary: 0.9,
    /** The share after full steps, which bounds the rate of convergence. */
    maxFractionToBoundary: 0.99,
    /** The same in the embedding without matrices. Elsewhere it would leave warm starts off centre, and x less accurate. */
    maxEmbeddedFraction: 0.999,
    /** Residuals below the first share of the gap, which weigh more than the second, show that an interior is lacking. */
    residualLead: 1e-2,
    residualWeight: 1e-2,
    /** A corrector that goes less far than this is corrected again. */
    shortCorrector: 0.9,
    /** So many steps in a row that are shorter than this show a first point far too small, which the embedding mends. */
    maxShortSteps: 3,
    shortStep: 0.25,
    /** A step that would leave the neighbourhood of the central path is cut by this factor, at most so often. */
    cut: 0.8,
    maxCuts: 20,
    /** The relative accuracy of the predictor's step length, which only chooses σ. */
    predictorLengthTolerance: 0.05,
    /** That of the corrector's. Each halving costs a Cholesky factorisation of every matrix. */
    correctorLengthTolerance: 0.02,
    /** The predictor's equations may be out by this share of the tolerance or of the errors left. */
    predictorAccuracy: 0.1,
    /** The same for the corrector, whose error stays in the point. */
    correctorAccuracy: 1e-3,
    /** σ is the predicted fall of the gap to this power after a full predictor (Mehrotra). */
    centringExponent: 3,
    /** A predictor that gets less far than this says little of the second-order term, which is then scaled down. */
    reliablePredictor: 0.2,
    /** A gap below this share of the tolerance only costs accuracy, so no step aims far below it. */
    minGap: 0.05,
    /** From there on, a step aims at no less than this share of the gap. */
    finalGapFactor: 0.1,
    /** A second-order cone's τ stays above this share of s₀z₀, below which its lesser eigenvalue is lost in rounding. */
    secondOrderResolution: 1e-14,
  },

  /** Cones that are known only by a barrier. */
  barrier: {
    /** No step takes a cone's ν/⟨s̃, z̃⟩ below this share of the mean gap, where its scaling would be a poor model. */
    neighbourhood: 1e-3,
    /** From this share, a step that stops short of the boundary cannot get there, and the dear test is spared. */
    wellCentred: 0.1,
    /** Where μ·μ̃ exceeds 1 by less than this, the point is central, and the second secant equation only rounding. */
    central: 1e-8,
    /** A pivot of the Hessian below this share of its diagonal entry is rounding, and is raised to it. */
    minPivot: 1e-15,
    /** Where δ changes the scaling by less than this share, it is left out of it. */
    negligibleDelta: 1e-5,
    /** The length, in the barrier's norm, of the differences that stand in for a third derivative. */
    differenceStep: 0.05,
    /** Newton's method has found a conjugate point after a step of this length, which leaves an error of its square. */
    lastNewtonStep: 1e-5,
    /** Its steps are damped, so a point far from the central path takes dozens. */
    maxNewtonSteps: 100,
    /** The boundary is found to this share of what a step lacks of a full one, and at best to its square. */
    lengthTolerance: 0.04,
    /** A step that has been halved this often is as good as none. */
    maxHalvings: 50,
  },

  /** The solution of Newton's equations. */
  linearSystem: {
    /** What a sparse factorisation adds to the variables' equilibrated diagonal in place of pivoting. Refinement takes it out. */
    regularisation: 1e-9,
    /** The same for the equalities. One that is eliminated early would swamp its variables if it had only its δ. */
    equalityRegularisation: 1e-9,
    /** Once the factorisation pivots, the variables get this and the equalities none, which would hide large multipliers. */
    pivotingRegularisation: 1e-14,
    /** Without pivoting, each diagonal entry also grows by this share, so that its rounding errors leave it definite. */
    relativeShift: 1e-15,
    /** A pivot that has lost its sign even so becomes this, which leaves its unknown out of the step. */
    lostPivot: 1e30,
    /** If refinement misses the accuracy by more than this factor, the factorisations pivot from then on. */
    poorSolve: 10,
    /** If it still does, δ is raised in these stages. That bounds the scaling, and slows the growth of large multipliers. */
    firstDelta: 1e-12,
    deltaGrowth: 10,
    maxDelta: 1e-10,
    /** Cholesky's method needs none, but for a variable that is in no constraint. */
    denseRegularisation: 1e-30,
    /** When rounding has made a dense matrix indefinite, its diagonal grows by this share: a few rounding errors. */
    firstShift: 1e-15,
    /** The factor between such shifts. A smaller one costs factorisations, and a larger one accuracy. */
    shiftGrowth: 10,
    /** Refinement could not undo a shift of this size, so the factorisation fails. */
    maxShift: 1e-3,
    /** Rounds of refinement. Each costs a solve, and keeps one more vector. */
    maxRefinements: 8,
    /** The most by which it may multiply a correction, as where the regularisation is that much above the curvature. */
    maxStretch: 1e4,
    /** Refinement has stalled when two rounds leave more than this share of the error. */
    refinementStall: 0.5,
    /** A diagonal entry of a Schur complement that has cancelled is known only to this share of its terms, which is added. */
    cancellationError: 1e-14,
  },

  /** The model of costs that chooses between equivalent computations. These change the time, and not the method. */
  cost: {
    /** Condensing runs about this many times slower than Cholesky's method, which takes n³/6 multiplications. */
    condensing: 10,
    /** So few multiplications are not worth avoiding. */
    negligible: 1e5,
    /** A second-order cone over no more variables than this is condensed into a small dense block. */
    smallCone: 6,
    /** So is a nonsymmetric one over no more variables than its dimension and this. */
    smallBarrier: 12,
    /** An equality with more entries than this is not substituted into a cone, whose block it would fill. */
    shortEquality: 12,
    /** From this dimension, a column of a cone's dense block costs far more than a look at the clock. */
    interruptibleDimension: 100,
    /** A Schur complement with this share of its entries filled would fill in, and is factorised as dense. */
    denseShare: 0.25,
    /** Up to this order a dense factorisation costs less than a sparse one's bookkeeping. */
    smallSystem: 40,
  },
} as const;
