export { cholesky, multiply, rankUpdate, solveTriangular, symmetricEigen } from './dense.js';
export type { SymmetricPattern } from './pattern.js';
export { symmetricSolver, type SymmetricSolver } from './symmetric.js';
/** @internal */
export { eliminationTree, type EliminationTree } from './elimination-tree.js';
/** @internal */
export { multiplyEntries, sampleEntries } from './entries.js';
/** @internal */
export { quasiDefiniteSolver, type QuasiDefiniteSolver, type Regularisation } from './quasi-definite.js';
/** @internal */
export { DenseFactor } from './dense-factor.js';
/** @internal */
export { type BlockMap, type PackedBlock, type SchurSum, SemidefiniteScaling } from './semidefinite-scaling.js';
/** @internal */
export { sharedHeap, type Block, type Kernels } from './heap.js';
