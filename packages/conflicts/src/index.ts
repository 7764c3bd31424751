// For @alm/solver. The published declarations leave these out.
/** @internal */
export { withConflict, withRunaway } from './culprits.js';
/** @internal */
export type { Means } from './trials.js';
