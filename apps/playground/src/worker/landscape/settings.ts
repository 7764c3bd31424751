export const SETTINGS = {
  /** Samples along a curve, and along each side of a contour map. More would slow the sliders down. */
  curveSamples: 601,
  mapSamples: 121,
  contours: 14,
  /** A round of bisection. Over one, the difference across a continuous function falls by far more than half. */
  halvings: 4,
  /** It must fall in so many rounds in a row, since the first may be the falls of a slope beside a jump. */
  falls: 3,
  /** A difference that has not done that after so many rounds is a jump or a pole. */
  mostRounds: 9,
  /** A step between two samples of a curve is searched for a jump if it is above this share of the plot's height. */
  steepStep: 0.01,
  /** A point is in a cone if projection moves it by less than this share of its size, which is rounding. */
  inCone: 1e-10,

  /** Iterates further out than this many times the start or where they settle are running away, and may leave the picture. */
  far: 10,
  /** Iterates that grew by less than this factor over the second half of a run are not running away. */
  settled: 2,
  /** One that is this large and no solution has run away, even in a single iteration. */
  enormous: 1e12,
  /** A variable's size is at most this many times the spread of its iterates. */
  mostSpreads: 5,
  /** The room on each side of the iterates, as shares of their spread and of the variable's size. */
  spreadMargin: 0.1,
  sizeMargin: 0.4,
  /** A variable that stays below this share of the other's size is 0 but for the solver's errors. */
  negligible: 1e-6,
  /** The size of a variable of which nothing is known. */
  defaultSize: 2,
  /** The window reaches this share of its width past a bound, so that an iterate on the bound can be seen. */
  pastBound: 0.05,
  /** A window is stretched by up to this factor to give both variables the same scale, so that a disc looks round. */
  mostStretch: 3,

  /** The feasible set is looked for in a window this many times that of the iterates, with so many samples a side. */
  searchReach: 4,
  searchSamples: 41,
  /** Each search narrows the window about tenfold. A set that is still not resolved is a point or a line. */
  mostSearches: 8,
  /** A set that takes less than this share of a window is too small to make out in it. */
  small: 0.125,
  /** A window round the feasible set alone is this many times as wide as the set. */
  roundSet: 1.6,
} as const;

export const COLOURS = { lagrangian: 0, iterates: 1, feasible: 2, equality: 3 } as const;
