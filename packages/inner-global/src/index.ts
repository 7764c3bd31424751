import type { Plugin } from '@alm/core';
import { branchAndBound } from './global.js';
import { multistart } from './multistart.js';

export { branchAndBound, type BranchAndBoundOptions } from './global.js';
export type { LocalSolvers } from './local.js';
export { multistart, type MultistartOptions } from './multistart.js';

// For ALM's own packages, which pin this one's version. The published declarations leave these out.
/** @internal */
export { isConvexAsDeclared, risesAboveChord } from './declared.js';
/** @internal */
export { provedFeasible, provedInfeasible } from './incumbent.js';
/** @internal */
export { solveLocally } from './local.js';
/** @internal */
export type { Descent, LocalPoint, Search } from './search.js';
/** @internal */
export { searchLagrangian, searchOptimalValue } from './searches.js';

/** Registers the inner solvers `global` and `multistart`. */
const plugin: Plugin = { name: '@alm/inner-global', contract: 1, inner: { global: branchAndBound, multistart } };
export default plugin;
