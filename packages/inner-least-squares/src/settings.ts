/** The solver's tuning constants. All are ratios or counts, so none depends on the units of x or f. */
export const SETTINGS = {
  /** With more variables than this, a problem that has second derivatives is solved sooner by Newton's method. */
  fitVariables: 200,
  /** With more than this, one dense QR takes seconds, and many cheap quasi-Newton steps are the better bargain. */
  denseFitVariables: 1000,

  /** QR is used while it takes at most this many operations, or else while this share of the Jacobian is filled. */
  denseOperations: 2e5,
  denseShare: 0.25,
  /** A pivot of the QR below this, among columns of length 1, is rounding error. A higher one hides real directions. */
  rankTolerance: 1e-13,
  /** The same for a Jacobian that may be one of finite differences, which are right to about ten digits. */
  noisyRankTolerance: 1e-8,
  /** A column that has shrunk below this length is measured afresh, since subtracting squares has cost eight digits. */
  downdatedLength: 1e-4,
  /** Damping by this share of the least pivot picks the shortest of many solutions, and biases it by rounding only. */
  leastNormDamping: 1e-8,
  /** The damping that the sparse system gets if it is singular without. It is far above the rounding of JᵀJ. */
  sparseRegularization: 1e-10,

  /** A column is rounding error if its variable, moving by its size, changes the residuals by less than this share. */
  noiseColumn: 1e-14,
  /** A step within this factor of the radius will do. A closer fit costs factorisations and gains nothing. */
  radiusSlack: 1.3,
  /** Newton's iteration for the damping needs two or three rounds, and bisection with an indefinite model a dozen. */
  dampingRounds: 30,
  /** While that iteration has only one end of its bracket, the damping moves by these factors. Overshooting closes it. */
  dampingRise: 10,
  dampingFall: 1e-3,
  /** A search along a line cuts its step to this share. Cutting less takes more trials for much the same point. */
  backtrack: 0.25,
  /** Changes of the active set within one step. Each costs a factorisation, and the next step goes on from there. */
  activeSetRounds: 20,

  /** Ratios of actual to predicted decrease, as in MINPACK: a step is taken, the radius shrinks, the radius grows. */
  acceptRatio: 1e-4,
  poorRatio: 0.25,
  goodRatio: 0.75,
  /** The radius after a poor step, a step that raised ℒ, and a good step, as multiples of its length. */
  shrink: 0.5,
  shrinkAfterRise: 0.25,
  grow: 2,
  /** The radius grows by this factor instead if the ratio is this close to 1, as it is for linear residuals. */
  growFast: 10,
  exactRatio: 1e-6,
  /** A radius that did not bind is kept, up to this many times the step's length. */
  idleRadius: 1e3,
  /** A longer correction for curvature, relative to its step, shows that the expansion behind it does not hold. */
  longestCorrection: 0.75,
  /** A step that shortens a column by this factor, relative to the residuals, has probably gone onto a plateau. */
  columnCollapse: 1e-2,
  /** Only so many steps are refused for that, since a solution may lie where a variable has no effect. */
  plateauRefusals: 10,

  /** A step that leaves more than this share of ‖R‖² is slow, so that the second-order term may matter. */
  slowShare: 0.8,
  /** The second-order term is left out while it is below this share of the predicted decrease. */
  secondOrderShare: 0.1,
  /** It is also left out if more than this share of Gauss–Newton's error would remain, as when the step is too long. */
  unexplainedShare: 0.5,
  /** The secant approximation of that term is dense, so it is kept only up to this many variables. */
  secantVariables: 200,

  /** Variable projection is tried after this many steps. Most fits need fewer, and it costs a second Jacobian a step. */
  stepsBeforeProjection: 30,
  /** It gets this many steps. Where it helps at all, it seldom needs half of them. */
  projectionSteps: 150,
  /** It is also tried if the columns at the solution are this close to dependent, as when two terms have merged. */
  degeneracy: 1e-5,
  /** Residuals count as linear along a long step if they are so to this share. It allows for finite differences. */
  linearity: 1e-7,
  /** A solve for the linear variables is refined this often at most, since each gains only sixteen digits. */
  projectionRounds: 4,

  /** The rounding error of a residual, as a share of the sizes of its terms. */
  rounding: 2 * Number.EPSILON,
  /** Where ℒ cannot tell steps apart, they go on while the predicted decrease falls to this share of the last one. */
  contraction: 0.6,
  /** The relative offset aimed at, as a share of the tolerance. A further step is cheaper than a further subproblem. */
  offset: 1e-3,
  /** So many short steps in a row end a subproblem. One or two can be the last digits of a wild start being shed. */
  shortSteps: 3,
  /** A subproblem is accurate enough when it has this share of the penalty on its violation left to gain. */
  violationShare: 1e-3,
  /** It has stalled after this many steps in which ‖R‖² did not fall to this share. */
  patience: 200,
  progress: 0.99,

  /** c₀ for linear constraints, where a large c costs QR nothing, and for curved ones, where it makes narrow valleys. */
  linearPenalty: 1e4,
  curvedPenalty: 10,

  /** Hessian products in a search for negative curvature. With Gauss–Newton as preconditioner a few are the rule. */
  curvatureProducts: 20,
  /** That preconditioner's damping, and the relative curvature and residual that count as none. */
  curvatureTolerance: 1e-4,
  /** Lengths tried along a direction without positive curvature. The last is a thousandth of the first. */
  escapeLengths: 6,
} as const;
