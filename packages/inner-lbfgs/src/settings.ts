/** The tuning constants of `lbfgs` and `newton-cg`. They assume a scaled problem, whose variables and slopes are near 1. */
export const settings = {
  subproblem: {
    /** c₀. The condition number grows with c, and a method that factorises nothing pays for it. */
    firstPenalty: 10,
    /** Steps in a row that lower neither ℒ, beyond rounding, nor the projected gradient before it has stalled. */
    stallSteps: 50,
    /** It has run away when ℒ is below minus this, or a falling path has come this far from the origin. */
    far: 1e20,
    /** A direction is worked out at most this often, each time with more variables held at their bounds. */
    facePasses: 4,
  },

  lineSearch: {
    /** Wolfe's conditions: this share of the predicted decrease, and a slope that has flattened to the next share. */
    sufficientDecrease: 1e-4,
    curvature: 0.9,
    /** Values within this share of 1 + |ℒ| may differ by rounding alone, so slopes decide between them. */
    noise: 1e-11,
    /** No first trial moves a variable by more than this many times its own size, so as not to leap onto a plateau. */
    maxFirstStep: 2,
    /** A step that is too short is stretched by this factor. */
    expansion: 4,
    /** One that is too long is cut to a share between these, which guard against a poor parabola, or without one to the last. */
    minCut: 0.1,
    maxCut: 0.5,
    blindCut: 0.25,
    /** A bracket whose ends are within this factor holds no step that is much better. */
    narrowBracket: 1.5,
    /** Enough trials to shrink or stretch a step across every scale that doubles resolve. */
    trials: 60,
  },

  lbfgs: {
    /** The default of `maxSteps`. Steps are cheap, and an ill-conditioned subproblem takes thousands. */
    maxSteps: 5000,
    /** A long memory saves many steps, and is cheap while pairs × variables is this small. It stays between the next two. */
    memoryEntries: 6000,
    minMemory: 15,
    maxMemory: 60,
    /** A pair whose s and y are nearer to a right angle than this cosine says nothing reliable about curvature. */
    minCosine: 1e-10,
  },

  saddle: {
    /** Gradients spent on looking for negative curvature. Every solve pays for them, so they are few. */
    maxProducts: 20,
    /** Searches in one attempt, so that noise cannot withhold `optimal` for ever. */
    maxSearches: 5,
    /** c is multiplied by this, which confines the search to directions along the constraints. */
    penaltyFactor: 30,
    /** The step of the differences, relative to x. It is long, since the gradient may itself be a difference. */
    differenceStep: 1e-5,
    /** A variable on its bound takes part if the force on it is below this, which is within the error of a solution. */
    maxIdleForce: 1e-5,
    /** Below this squared residual, conjugate gradients have seen every direction that they can reach. */
    minResidual: 1e-12,
    /** Less curvature than this may be all that the differences see of a cubic term, so the direction is tried too. */
    flatCurvature: 0.05,
    /** Steps tried along a direction, each half as long. The last is a millionth of the size of x. */
    trials: 20,
    /** One counts if it lowers ℒ by this share of the tolerance, and by the next share of ℒ, which rounding cannot. */
    minDecrease: 0.01,
    rounding: 1e-14,
  },
} as const;

/** Those of `newton-cg` alone, which a bundle of `lbfgs` does without. */
export const NEWTON_CG = {
  /** The defaults of `maxSteps` and `maxProducts`. A subproblem that needs more is handed back for the rules to ease. */
  maxSteps: 200,
  maxProducts: 1000,
  /** In rounding, conjugate gradients need more than one product for each variable. */
  productsPerVariable: 4,
  /** Newton's equation is solved until its residual is at most this share of the gradient, and less near the end. */
  forcing: 0.01,
  /** A residual below this share of ε would buy accuracy that the subproblem does not ask for. */
  toleranceShare: 0.1,
  /** A small residual can hide large errors along flat directions, so this many products aim for the next share. */
  exactProducts: 20,
  exactForcing: 1e-10,
  /** A direction may be this many times longer than the last step. Far from a solution that saves most products. */
  radiusGrowth: 10,
  /** A Jacobian with up to this many places is cheap to store even if it is dense, and its products are exact. */
  maxStoredEntries: 10_000,
  /** √ε balances truncation against rounding in a forward difference. */
  differenceStep: 1.5e-8,
};
