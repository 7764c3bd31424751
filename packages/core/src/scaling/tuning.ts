// The constants of scaling. Sizes are handled as logarithms to base 2, and so are the figures marked "octaves".
// The module is the record, imported whole as `SCALING`, which lets a bundler drop the names.

/** Weights of the evidence, beside 1 for each entry of the Jacobian. A start is a user's own guess of the size. */
export const startWeight = 1;
/** The length over which a slope changes by its own size. It is small by accident near a stationary point. */
export const curvatureWeight = 0.5;
/** How far a row is from its bound. It is small by accident at a nearly feasible start. */
export const residualWeight = 0.5;
/** The room within the bounds, which people often set far wider than they need to. */
export const roomWeight = 0.1;
/** An entry of f's gradient. f is one sum of unlike terms, which need not be alike in size. */
export const objectiveWeight = 0.5;
/** Evidence that is this many octaves off counts half, and less with the square of the distance. */
export const outlier = 3.3;
/** Sweeps of the fit. More change the sizes by little, and each costs two passes over the Jacobian. */
export const sweeps = 2;
/** Rounds in which sizes spread to variables with no evidence of their own. It bounds the work on long chains. */
export const rounds = 30;
/** The log-size of a variable that nothing ties to the others. A small one keeps it near its start. */
export const sizeless = -5;
/** A start this many octaves above every length that the problem shows is an offset, as a timestamp is, and no size. */
export const offset = 7;
/** A variable whose start is this many octaves above its size is measured from there. */
export const shift = 5;
/** A start whose effect on every function is below this share of another's stands for 0. */
export const negligible = 1e-11;
/** The fit moves a size at most this many octaves from a start, since many entries can all mislead in one way. */
export const startRange = 6;
/** A difference below this share of its terms is a rounding error, and no evidence. */
export const rounding = 1e-14;
/** Curvature is measured over this share of a size: short enough for a size that turns out to be an offset. */
export const curvatureStep = 1e-10;
/** A second move, which tells the kinds of curvature apart, is this share of the first. */
export const secondMove = 1 / 128;
/** Its rates are mixed derivatives if they differ by more than this share, and of higher order if they shrink below the next. */
export const agreement = 0.05;
export const higherOrder = 1 / 24;
/** Up to this share of a row's entries may agree by chance. */
export const chance = 0.2;
/** With finite differences, it is measured over this many of their steps, since they are noisy. */
export const differenceSteps = 200;
/** The sizes are found anew, at most this often, if they differ by the next figure (octaves) from those assumed. */
export const passes = 4;
export const surprise = 8;
/** The largest entry of f's gradient and of each row's at the start, after scaling. */
export const objectiveSlope = 4;
export const rowSlope = 4;
/** With a user's c, a function is scaled only if its slope exceeds the first, or it varies by less than the second. */
export const steepest = 100;
export const faintest = 1e-4;
/** The share of a function's curvature that counts as slope. It matters where the start is nearly stationary. */
export const objectiveCurvature = 0.01;
export const rowCurvature = 0.25;
/** Where slopes do not tell how much a function varies, it is sampled so often, at this share of a size away. */
export const samples = 2;
export const sampleLength = 0.25;
/** At a restart, a variable within this share of its old size from 0 keeps that size. */
export const vanished = 1e-5;
/** No size is further from 1 than this many octaves, so that products of sizes stay in range. */
export const range = 300;

/** The constants for a linear or quadratic program that is given by its matrices. */
export const matrices = {
  /** Passes of geometric scaling. They end early once no size changes by the next factor. */
  passes: 8,
  settled: 4,
  /** A term further than this factor below its row's largest counts as that far, so that noise sets no size. */
  widestRow: 1e8,
  /** A bound further than this factor from the terms beside it stands for none, or for 0. */
  credible: 1e18,
  /** A variable that changes f by more than this multiple of the usual does not set f's size. */
  outlier: 30,
  /** Sizes by which one changes it by more than this multiple would make the test of a solution far too lenient. */
  lopsided: 1e10,
  /** In a closer look, no value is more sizes than this. More would bring rounding errors up to the tolerance. */
  magnification: 1.6e7,
};
/** From this order on, a matrix variable has a thousand entries, and may go to a method that its sizes matter to. */
export const leastMatrixOrder = 45;
/** After an attempt has failed, a cone whose entries differ by more than this factor gets factors that suit each. */
export const unlikeEntries = 1e4;
