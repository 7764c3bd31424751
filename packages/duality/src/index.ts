export { diagnose, type AssumptionCheck, type Diagnosis } from './diagnose.js';
export { createDuality } from './duality.js';
export type * from './types.js';

// For `@alm/solver`. The published declarations leave it out.
/** @internal */
export { findingsOfSolve } from './run-findings.js';
