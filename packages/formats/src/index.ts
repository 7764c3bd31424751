export type { Format } from './detect.js';
export { readProblem, type ProblemFile, type ReadOptions } from './read.js';
export { writeSol } from './nl/sol.js';
export { readResult, writeResult, type SavedResult } from './result/saved.js';
export { readTable, type TableOptions } from './table/read.js';

// For ALM's own packages. The published declarations leave this out.
/** @internal */
export { findTableFiles } from './table-files.js';
/** @internal */
export { readableText } from './bytes/readable.js';
/** @internal */
export { formatByName, formatByText } from './detect.js';
