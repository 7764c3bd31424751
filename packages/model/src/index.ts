export { createModel, type ModelBuilder } from './builder.js';
export { compile } from './compile.js';
export type { Expression, Operand, Relation } from './expression.js';
export type { FunctionName } from './language/functions.js';
export type * from './model.js';

// For ALM's own packages, which pin this one's version. The published declarations leave these out.
/** @internal */
export { missingComma, unclearComma } from './language/unclear.js';
