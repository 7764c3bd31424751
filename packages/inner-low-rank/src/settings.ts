/** The tuning constants. Core has scaled the problem so that X's diagonal, each Aₖ and C's eigenvalues are about 1. */
export const settings = {
  first: {
    /** c₀ and ε₀. A gentle penalty keeps the first subproblems well conditioned. */
    penalty: 1,
    tolerance: 1e-2,
    /** R begins with this many columns times log m or, if that is more, this share of the √(2m) that always suffice. */
    columnsPerLog: 2,
    share: 0.2,
    /** Under the penalty a new column grows slowly, so each constraint there counts as so many. */
    penalised: 2.5,
  },
  structure: {
    /** From this order on, a dense matrix of rank one is cheaper as a vector. Its entries must agree to the next figure. */
    leastRankOneOrder: 16,
    rankOneError: 1e-14,
  },
  preconditioner: {
    /** This share of the mean curvature is added to each row's, which may vanish. */
    floor: 0.1,
    /** The penalty bends a row of R in only some of its directions, so this share of it counts. */
    penaltyShare: 0.2,
  },
  region: {
    /** The radius as a share of ‖R‖: at first, at least when a subproblem begins, at most, and when it is given up. */
    first: 0.3,
    resumed: 1e-3,
    widest: 1,
    narrowest: 1e-14,
    /** The shares of the predicted decrease at which a step is taken, and below and above which the radius changes. */
    accept: 0.05,
    poor: 0.25,
    good: 0.7,
    shrink: 0.3,
    grow: 2,
    /** The relative rounding error of ℒ. */
    rounding: 1e-14,
    /** The most steps and products with one set of columns in one subproblem. Beyond that, a new λ helps more. */
    steps: 100,
    products: 1000,
    /** With entries of R this large, ℒ has no minimum. */
    farthest: 1e8,
  },
  conjugateGradients: {
    /** They end when the residual has fallen by this factor, or to the next share of ε, or after so many products. */
    forcing: 0.1,
    overshoot: 0.5,
    mostProducts: 500,
  },
  lanczos: {
    /** To see an eigenvalue of −s takes this multiple of 1/√s steps, or so many for each row. It never takes more than the last. */
    reach: 2,
    perRow: 1.5,
    mostSteps: 3000,
    /** It looks after so many steps, and again each time they grow by the factor, for a change below the next share. */
    firstSteps: 30,
    growth: 1.5,
    settled: 0.05,
    /** Values this close are copies of one, and a new vector this short shows that the Krylov space is whole. */
    repeated: 1e-6,
    exhausted: 1e-12,
  },
  rank: {
    /** Columns are added if S has an eigenvalue below −ε times this, at most so many times in one subproblem. */
    negativity: 3,
    rounds: 2,
    /** Each eigenvalue down to this share of the least gives one, up to this share of the rank or else so many. */
    worthwhile: 0.1,
    growth: 0.3,
    leastAdded: 4,
    /** Their weight falls by this factor, at most so often, until ℒ falls by this share of what its slope promises. */
    shorter: 0.25,
    trials: 25,
    sufficient: 0.3,
    /** It is then raised by this factor, since the other columns will make room, and Newton's method shrinks a column faster than it grows one. */
    longer: 100,
    /** A column whose square is below this share of the mean is then dropped. */
    negligible: 1e-5,
    /** Short columns hardly show in the slope, so that must then fall by this factor even if it is below ε. */
    afterwards: 0.2,
  },
  rules: {
    /** c grows by the factor unless the violation has fallen to this share. Faster growth makes subproblems dear. */
    gentle: { progress: 0.5, growth: 2 },
    /** With only so few constraints under the penalty, c makes a few eigenvalues large, which costs a few products. */
    few: 4,
    steep: { progress: 0.25, growth: 20 },
    /** While columns are still missing, c grows only if the violation stays above this share. */
    stuck: 0.9,
    /** ε follows this share of the violation, but falls by no more than the next factor at a time. */
    lead: 0.3,
    fall: 0.2,
  },
  cost: {
    /** A product with the Hessian comes with this many passes over R. */
    passes: 6,
    /** The multiplications between two yields, which take some hundredths of a second. */
    betweenYields: 5e7,
    /** An interior method takes about this many steps, each with so many dense products of the matrices' order. */
    interiorSteps: 15,
    interiorProducts: 12,
    /** A whole solve by projections is worth so many such products. */
    projections: 800,
    /** On cliques it takes this for each row, and the next multiple of the fifth power of the row's count of neighbours. */
    perClique: 1.5e5,
    cliqueFactor: 2.5,
    /** A multiplication here takes as long as this many in a dense kernel. */
    slowness: 2,
    /** A typical solve takes this many products, or the next number where constraints need the penalty. */
    products: 300,
    penalisedProducts: 1000,
    /** After this multiple of a typical solve, it asks whether cliques would do better. */
    overdue: 3,
  },
};
