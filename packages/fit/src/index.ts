export { AlmError } from '@alm/core';
export { fit } from './fit.js';
export type { FitResult, FormulaFit, FunctionFit } from './types.js';
