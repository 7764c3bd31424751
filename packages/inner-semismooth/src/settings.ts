// The tuning constants. They assume a scaled problem.

export const settings = {
  /** Above this share of k² varying entries, dense products with a k × k matrix are quicker than sparse ones. */
  denseShare: 0.15,

  /** P counts as semidefinite if it is definite once its diagonal has grown by this share, and a zero to the next figure. */
  convexity: { shift: 1e-10, leastShift: 1e-100 },

  penalty: {
    /** c₀, as a multiple of the guess of ‖μ‖/‖G‖. At about that ratio, subproblems are easy from any start. */
    first: 3,
    /** The products of a solve grow like √c, so c grows gently, by this factor… */
    growth: 3,
    /** …when the residual keeps more than this share of its last value… */
    slowRate: 0.5,
    /** …or more than this share, after a subproblem of so few products that eigendecompositions were most of its cost. */
    fastRate: 0.05,
    fewProducts: 20,
    /** A residual that keeps this share is stuck, as where there is no feasible point. */
    stuckRate: 0.95,
  },

  newton: {
    /** The most steps in one subproblem. */
    steps: 40,
    /** A subproblem is solved once its gradient would change μ by no more than this share of μ − λ. */
    relativeError: 0.2,
    /** A gradient this far below ε needs no further step, however small μ − λ is. */
    ample: 1e-3,
    /** The first shift of the Hessian, as a share of ‖∇ℒ‖ over the likely size of x. It keeps the step finite. */
    firstDamping: 1,
    /** The damping falls by this factor after a full step. After a shortened one it rises, to this share of what was lacking. */
    relaxation: 3,
    stiffening: 0.3,
    /** A value of ℒ below this counts as falling without bound. */
    unbounded: -1e20,
  },

  search: {
    /** The share of the predicted decrease that a step must gain. */
    sufficient: 1e-4,
    /** A step is shortened by a factor between these, at most so often. */
    least: 0.1,
    most: 0.5,
    trials: 20,
    /** Changes of ℒ below this share of its terms may be rounding, so slopes decide there. */
    noise: 1e-12,
  },

  cg: {
    /** The most products in one solve. */
    steps: 300,
    /** A solve lowers the residual to between these shares of the gradient. */
    forcing: { least: 0.01, most: 0.5 },
    /** Within that range, it aims to leave this share of the update of λ (Rockafellar's criterion), and this share of ε. */
    updateShare: 0.1,
    epsilonShare: 0.5,
    /** This share of the preconditioner's diagonal is added to it, so that it can be factorised without pivoting. */
    diagonalShare: 1e-8,
    /** Its factorisation may cost as much as this many products. */
    factorProducts: 5,
  },

  /** Times, in the floating-point operations that a large Cholesky factorisation does meanwhile. A matrix has order k. */
  cost: {
    /** An eigendecomposition, and a product with the Hessian at a typical rank, in k³. */
    evaluation: 15,
    product: 1.4,
    /** One entry of A in a product, and the fixed cost of any call on a matrix. */
    entry: 80,
    call: 1e5,
    /** How many of each a well-conditioned problem takes, those of the loop's own assessments included. */
    evaluations: 50,
    products: 600,
    /** The steps of an interior method, and what each spends on a matrix, in k³. */
    interiorSteps: 20,
    interiorMatrix: 30,
    /** With `accept: 'cheaper'`, the interior method must cost this multiple, since it copes with any conditioning… */
    margin: 2,
    /** …and factorise a matrix of at least this order, which makes its run take a second or so. */
    leastOrder: 1150,
    /** The run then gives up when it has spent this share of the interior method's cost… */
    budget: 0.5,
    /** …or a share of that after so many setbacks: solves that ran out of products, unsolved subproblems and stuck residuals… */
    setbacks: 4,
    troubledShare: 0.2,
    /** …or when the residual is stuck so many times in a row, as where there is no feasible point. */
    stuckInARow: 4,
  },
};
