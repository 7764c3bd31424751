export { createModel, type ModelBuilder } from './builder.js';
export { compile } from './compile.js';
export type { Declared, Expression, Operand, Relation, Simulation, TableExpression } from './expression.js';
export type { FunctionName } from './language/functions.js';
export type { AnyModel, ModelArgument } from './mixed.js';
export type * from './model.js';
export { records, type LabelledEntry } from './records.js';
export type * from './tables.js';
export type { Spelling } from './types/checked.js';

// For ALM's own packages, which pin this one's version. The published declarations leave these out.
/** @internal */
export { missingComma, unclearComma } from './language/unclear.js';
/** @internal */
export { cellKey, cellLabel, cellNumber, parseForRows } from './row-formula.js';
