export { analyse, analyseStatically, layOut } from './analysis.js';
export { eigen, eigenWorkspace } from './eigen.js';
export { equilibrate } from './equilibrate.js';
export { reserve } from './memory.js';
export { factorise } from './multifrontal.js';
export { addProduct, firstFreeAddress, mirror, transpose } from './multiply.js';
export { orderTriplets } from './ordering.js';
export { createRecord, recordLength } from './record.js';
export { solve } from './refine.js';
export { factoriseStatically, findTargets, loadValues, targetCount } from './supernodal.js';
export { multiplyInPlace, refineInPlace, solveInPlace } from './supernodal-solve.js';
export { cholesky, divideByTriangle } from './triangular.js';
// Exporting the inner loops keeps them functions of their own, which an engine optimises while their caller runs.
export { factorFront } from './front.js';
export { fillPanels, findTargetsIn, subtractUpdates } from './supernodal.js';
export { addSymmetricProduct, substitutePanels } from './supernodal-solve.js';
export * from './vectors.js';
