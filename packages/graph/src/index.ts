// For ALM's own packages, which pin this one's version. The published declarations leave these out.
/** @internal */
export { graphFunctions, type GraphFunctions, type GraphOutputs } from './derivatives/functions.js';
/** @internal */
export { expressionsOf, nodeValues, withOtherFunctions, type Expressions } from './expressions.js';
/** @internal */
export type { StatedBounds, StatedData, StatedParameters } from './graph/enclose.js';
/** @internal */
export { Graph } from './graph/graph.js';
/** @internal */
export { isBinary, isLeaf, isList, isStep, Op, type BinaryOperator, type UnaryOperator } from './graph/operators.js';
/** @internal */
export { KnownValues, valueOf } from './graph/values.js';
/** @internal */
export { lagrangianGradient, Lifting, NONE, withQuadratureWeights } from './lifting.js';
