export type * from './contracts/arithmetic.js';
export type * from './contracts/cone.js';
export type * from './contracts/curvature.js';
export type * from './contracts/inner.js';
export type * from './contracts/labels.js';
export type * from './contracts/lagrangian.js';
export type * from './contracts/phi.js';
export * from './contracts/plugin.js';
export type * from './contracts/problem.js';
export type * from './contracts/result.js';
export type * from './contracts/rewrite.js';
export type * from './contracts/rules.js';
export type * from './contracts/semidefinite.js';
export * from './errors.js';
export * from './options.js';
export { checkDerivatives, type DerivativeCheckOptions, type DerivativeReport } from './derivatives/check.js';
export type { DerivativeMistake } from './derivatives/compare.js';
export type * from './functions/types.js';
export { fromFunctions } from './differences/problem.js';
export { oncePerPoint } from './functions/once-per-point.js';
export { lagrangianOf, type UnscaledLagrangian } from './form/unscaled.js';
export { matrixProblem } from './matrices/matrix-problem.js';
export type * from './matrices/types.js';
export { createRegistry, type Registry } from './registry.js';
export { createRewritingSolver, type RewritingSolverParts } from './rewriting/solver.js';
export { semidefiniteProgram, type MatrixEntry, type SemidefiniteProgram } from './semidefinite/program.js';
export { createSolver, type Solver } from './solver.js';
export type { SolverParts } from './parts.js';
export { tightening as defaultSchedule } from './method/schedule.js';
export { zeros } from './vectors.js';

// For ALM's own packages. The published declarations leave these out. A plugin accepts any later core, so they stay.
/** @internal */
export { addScaled, dot, largest, same, vectors } from './vectors.js';
/** @internal */
export type { Polish, Proposal, Unpolished } from './contracts/polish.js';
/** @internal */
export { checkpoint } from './checkpoint.js';
/** @internal */
export { rowCount } from './form/layout.js';
/** @internal */
export { countOf, flatMultipliers, namedRows, namedValues, variablesOf } from './result/names.js';
/** @internal */
export { axesOf, entryName, indexAt } from './result/entry-name.js';
/** @internal */
export { matchName } from './names.js';
/** @internal */
export { seededRandom } from './random.js';
/** @internal */
export { StallDetector } from './termination/stall-detector.js';
/** @internal */
export { PART_KINDS, PLUGIN_KINDS, type PartKind } from './kinds.js';
/** @internal */
export { SpectralGradient } from './spectral/spectral-gradient.js';
/** @internal */
export { spectralSolver } from './spectral/spectral-solver.js';
/** @internal */
export { fromMatrices } from './matrices/from-matrices.js';
/** @internal */
export { matricesOf } from './matrices/matrices-of.js';
/** @internal */
export { addSymmetricProduct, transposeRows } from './matrices/sparse.js';
/** @internal */
export { registeredCone } from './registry.js';
/** @internal */
export { fromFunctionsWith } from './differences/problem.js';
/** @internal */
export { fromStoredRows, packedIndex, storeRows, storedRows, triangle } from './semidefinite/stored-rows.js';
/** @internal */
export { defineMultiplier } from './semidefinite/matrices.js';
/** @internal */
export { compressRows } from './semidefinite/triplets.js';
