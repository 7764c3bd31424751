// All that the page can ask of a worker. A task takes an input, and a function by which it can tell of its progress.
export { graphs, verdicts } from './axioms.js';
export { hang } from './chain.js';
export { compare } from './compare.js';
export { analysis, dualCurves } from './duality.js';
export { fitCurve } from './fit.js';
export { landscape } from './landscape.js';
export { check, partNames } from './outline.js';
export { abort, run, step } from './run.js';
