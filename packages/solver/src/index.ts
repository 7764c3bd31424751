// Enough that a user of this package alone can state any problem, and name the type of whatever a call gives back.
export { AlmError, checkDerivatives, oncePerPoint } from '@alm/core';
export type {
  Box,
  Certificate,
  Cone,
  DerivativeMistake,
  DerivativeReport,
  ErrorCode,
  Finding,
  FunctionConstraint,
  FunctionProblem,
  Iteration,
  Place,
  Plugin,
  Problem,
  Progress,
  Registry,
  Residuals,
  Result,
  SimpleSet,
  Status,
  Value,
} from '@alm/core';
export {
  ball,
  box,
  fromProjection,
  nonnegative,
  nonpositive,
  nsd,
  pointwise,
  product,
  psd,
  rotatedSecondOrder,
  secondOrder,
  simplex,
  zero,
} from '@alm/cones';
export type {
  Analysis,
  Duality,
  DualPoint,
  Figure,
  FixedPenaltyDual,
  Gap,
  Hypotheses,
  HypothesisCheck,
  Minimum,
  PenaltyMap,
  RunCheck,
  RunOptions,
  SaddleTest,
  TheoremCheck,
} from '@alm/duality';
export { compile, createModel } from '@alm/model';
export type {
  CompiledModel,
  Constraint,
  Declared,
  Expression,
  Model,
  ModelBuilder,
  Operand,
  Relation,
  Simulation,
  Variable,
} from '@alm/model';
export { builtins } from './builtins.js';
export { duality, type DualityOptions } from './duality.js';
export { iterate, solve, solveAsync, type Options, type ResultOf, type Solvable } from './solve.js';
