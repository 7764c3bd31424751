/** The tuning constants. All are ratios or counts, so none depends on the units of the data. */
export const SETTINGS = {
  /** Rows are evaluated so many at a time, so that all the columns in use stay in the processor's cache. */
  blockRows: 256,
  /** A solve comes back to the points before its latest ones, and each costs a pass over the data. */
  rememberedPoints: 6,
  /** Programs often fit one formula to many small tables, where compiling it would be a sixth of the work. */
  rememberedFormulas: 8,

  /** From so many rows, JᵀJ is formed in place of a QR, while the slopes are this independent. Ten digits then remain. */
  gram: { rows: 1000, independence: 3e-3 },

  sizes: {
    /** A parameter is an offset if a change by this share of it moves the curve across all the observations. */
    offset: 1e-2,
    /** A start fits well if its cost is below this share of their spread. */
    closeFit: 0.5,
    /** A parameter that must change by more times itself than this has too little effect to tell its size by. */
    largest: 1e4,
  },

  /** A fit that needs more steps is a hard one, and is solved again from every residual. Most need under ten. */
  quickSteps: 25,
  /** That is also done if the slopes at the solution are this close to dependent, as when two terms have merged. */
  degeneracy: 1e-5,
  /** The solver keeps about ten copies of a whole Jacobian, so it is given one only up to this many entries. */
  mostEntries: 1e6,

  /** A point that has not converged counts as feasible with this violation, and beats one that has by this share of the cost. */
  feasible: 1e-6,
  clearlyLower: 1e-3,

  /** Large data are first fitted on a sample of so many rows, if they have at least `saving` times as many. */
  sample: {
    rows: 2000,
    saving: 4,
    /** From the sample's solution, all the rows usually need three steps. After so many, the solve gets scales. */
    steps: 12,
    /** It stands for the whole if each parameter's effect per row is the same in both, within this factor. */
    agreement: 1.5,
  },

  search: {
    /** Starts are scored on so many rows, which show a curve's shape at a few microseconds a trial. */
    rows: 256,
    /** Independent searches, each ending in a solve: so many for each parameter that is guessed, and so many more. */
    chains: 6,
    mostChains: 36,
    /** They stop early once so many have ended at the lowest cost, to within this share. */
    agreements: 6,
    agreement: 1e-7,
    /** Residuals below this share of the observations are rounding errors, and all such fits are equal. */
    exact: 1e-12,
    /** Trials in a long search and in a short one, for each parameter that is guessed. The first share draws them all. */
    trials: 200,
    shortTrials: 25,
    freshShare: 0.2,
    /** A guess lies within this many powers of ten of a size that the data suggest, or now and then within the next. */
    decades: 1.5,
    wideDecades: 8,
    /** The shares of guesses that are wide, and that are negative. */
    wideShare: 0.1,
    negativeShare: 0.25,
    /** The share that are values of a column, by whether the formula adds the parameter to one. */
    locationShares: { seen: 0.75, unseen: 0.05, unknown: 0.3 },
    /** The share of trials that only nudge a parameter, by up to this share of its value, or down to the next. */
    nudgeShare: 0.3,
    nudge: 0.5,
    leastNudge: 1e-3,
    /** The solve from one start gets this many steps. The best goes on without a limit. */
    steps: 200,
    /** A curve counts as linear in some parameters if it is so, to this share of its size, along so many random lines. */
    linearity: 1e-9,
    linearityTrials: 40,
    /** A linear parameter whose column is this close to the others' is left at 0, since it would only cancel them. */
    dependence: 1e-7,
    /** Rounds of reweighting that find the linear parameters under a robust loss. */
    reweightings: 4,
    /** A solve must lower the cost by this share to replace an earlier one. */
    tie: 1e-9,
  },

  robust: {
    /** The scale is estimated again from each fit's residuals, until it changes by less than this share. */
    change: 1e-3,
    rounds: 30,
    /** It stays above this share of the typical response, since exact data would take it to 0. */
    least: 1e-12,
  },

  differences: {
    /** The first step, as a share of the parameter. It is about the cube root of the rounding error. */
    first: 1e-5,
    /** A step is shortened while the second difference is above this share of the first. The error is about its square. */
    bend: 1e-4,
    /** It is lengthened while rounding is above this share of the first difference. */
    rounding: 1e-10,
    /** The slopes are then right to this share, and parameters whose slopes differ by less cannot be told apart. */
    accuracy: 1e-8,
    /** A step changes by this factor, and so many times at most, on so many rows. */
    factor: 8,
    trials: 16,
    rows: 48,
    /** The steps are chosen again once a parameter has moved by so many of them. */
    reach: 1e4,
  },

  /** Given standard deviations are doubted if the residuals are this many times as large or small, and so far beyond chance. */
  sigmaMismatch: { factor: 1.5, deviations: 3 },
} as const;
