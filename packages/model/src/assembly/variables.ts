import { AlmError, type Problem, type VariableGroup } from '@alm/core';
import type { KnownValues } from '@alm/graph';
import { MAX_DIMENSIONS, MAX_ENTRIES, tooManyDimensions, type Scope } from '../language/scope.js';
import { describe, entriesOf, scalar, spread, subscript, type Frame, type Tensor } from '../language/tensor.js';
import { readConstant, readData, readFields, readFlag, within } from './input.js';
import { checkRange, checkWeight } from './ranges.js';
import { readOver } from './tables.js';

const DEFAULTS = { lower: -Infinity, upper: Infinity, start: 0, weights: 1, typical: 0 };
type Attribute = keyof typeof DEFAULTS;
const ATTRIBUTES: readonly Attribute[] = ['lower', 'upper', 'start', 'weights', 'typical'];

/** A variable's place in x, with its attributes as expressions in the parameters. */
export interface Declared extends Readonly<Record<Attribute, Tensor | undefined>> {
  readonly group: VariableGroup;
  readonly tensor: Tensor;
  readonly offset: number;
  readonly count: number;
}

/** Reads a variable whose entries begin at `offset` in x. */
export function declareVariable(scope: Scope, name: string, given: unknown, offset: number): Declared {
  refuseDiscrete(given);
  const fields = readFields(given, ['size', 'over', 'symmetric', ...ATTRIBUTES]);
  const symmetric = readFlag(fields.symmetric, 'symmetric');
  const frame = readFrame(scope, fields, symmetric);
  const { shape, axes } = frame;
  const order = shape[0];
  const count = symmetric ? (order * (order + 1)) / 2 : entriesOf(shape);
  if (offset + count > MAX_ENTRIES) {
    throw new AlmError('limit-exceeded', `a model may have at most ${MAX_ENTRIES} variables`, {
      path: fields.over === undefined ? 'size' : 'over',
    });
  }
  const [lower, upper, start, weights, typical] = ATTRIBUTES.map((key) => readConstant(scope, fields[key], frame, key));
  const entry = (i: number): number => {
    if (!symmetric) return scope.graph.variable(offset + i);
    const row = Math.max(Math.floor(i / order), i % order);
    const column = Math.min(Math.floor(i / order), i % order);
    return scope.graph.variable(offset + column * order - (column * (column + 1)) / 2 + row);
  };
  const tensor = scope.fill(shape, entry, axes);
  const group = symmetric ? { name, shape, symmetric } : { name, shape };
  return { group, tensor, offset, count, lower, upper, start, weights, typical };
}

function readFrame(scope: Scope, { size, over }: { size?: unknown; over?: unknown }, symmetric: boolean): Frame {
  if (over === undefined) return { shape: within('size', () => readShape(scope, size, symmetric)) };
  if (size !== undefined) throw new AlmError('invalid-problem', "has either 'size' or 'over', and not both");
  const frame = within('over', () => readOver(scope, over));
  if (!symmetric) return frame;
  const [first, second = first] = frame.axes ?? [];
  if (frame.shape.length <= 2 && first && second?.hasSameRows(first)) {
    return { shape: [first.length, first.length], axes: [first, first] };
  }
  throw new AlmError('size-mismatch', 'a symmetric variable ranges over one table or set', { path: 'over' });
}

function readShape(scope: Scope, size: unknown, symmetric: boolean): number[] {
  const nodes = size === undefined ? [] : readData(scope, size).nodes;
  if (nodes.length > MAX_DIMENSIONS) throw tooManyDimensions();
  const shape = nodes.map((node) => scope.whole(scalar(node), 'a size', 1));
  if (!symmetric) return shape;
  if (shape.length > 0 && shape.length <= 2 && shape[0] === shape[shape.length - 1]) return [shape[0], shape[0]];
  throw new AlmError('size-mismatch', `a symmetric variable needs a square size, not ${describe(shape)}`);
}

/** The start, the bounds, the typical sizes and the metric for these values of the parameters. */
export function evaluateVariables(
  variables: readonly Declared[],
  size: number,
  known: KnownValues,
): Required<Pick<Problem, 'start' | 'lower' | 'upper'>> & Pick<Problem, 'typical' | 'metric'> {
  const gather = (key: Attribute): Float64Array => {
    const all = new Float64Array(size).fill(DEFAULTS[key]);
    for (const variable of variables) write(variable, key, known, all);
    return all;
  };
  const [lower, upper, start, weights] = [gather('lower'), gather('upper'), gather('start'), gather('weights')];
  const typical = variables.some((variable) => variable.typical) ? gather('typical') : undefined;
  for (const variable of variables) if (typical && variable.typical) checkTypical(variable, typical);
  for (const { group, tensor, offset, count } of variables) {
    const path = `variables.${group.name}`;
    for (let i = offset; i < offset + count; i++) {
      if (lower[i] < upper[i] && Number.isFinite(start[i]) && weights[i] > 0 && weights[i] < Infinity) continue;
      const entry = group.name + subscript(tensor, flatIndex(group, i - offset));
      checkRange(lower[i], upper[i], entry, path);
      checkWeight(weights[i], entry, `${path}.weights`);
      if (Number.isFinite(start[i])) continue;
      throw new AlmError('invalid-problem', `${entry} cannot start at ${start[i]}`, { path: `${path}.start` });
    }
  }
  const metric = variables.some((variable) => variable.weights) ? { weights } : undefined;
  return { start, lower, upper, typical, metric };
}

function checkTypical({ group, tensor, offset, count }: Declared, typical: Float64Array): void {
  for (let i = 0; i < count; i++) {
    const value = typical[offset + i];
    if (value > 0 && value < Infinity) continue;
    const entry = group.name + subscript(tensor, flatIndex(group, i));
    const reason = `the typical size of ${entry} must be positive and finite, not ${value}`;
    throw new AlmError('invalid-problem', reason, { path: `variables.${group.name}.typical` });
  }
}

/** Where the entry that x holds at `stored` stands in the variable, row by row. */
export function flatIndex({ shape: [order], symmetric }: VariableGroup, stored: number): number {
  if (!symmetric) return stored;
  let column = 0;
  for (; stored >= order - column; column++) stored -= order - column;
  return (column + stored) * order + column;
}

function write(variable: Declared, key: Attribute, known: KnownValues, all: Float64Array): void {
  const { group, offset, count, [key]: tensor } = variable;
  if (!tensor) return;
  if (!group.symmetric) {
    for (let i = 0; i < count; i++) all[offset + i] = known.value(spread(tensor, i));
    return;
  }
  const [order] = group.shape;
  for (let column = 0, at = offset; column < order; column++) {
    for (let row = column; row < order; row++) {
      const below = (all[at++] = known.value(spread(tensor, row * order + column)));
      const above = known.value(spread(tensor, column * order + row));
      if (below === above || Number.isNaN(below) || Math.abs(below - above) < ROUNDING * Math.max(1, Math.abs(below))) {
        continue;
      }
      const reason = `must be symmetric, but [${row}, ${column}] is ${below} and [${column}, ${row}] is ${above}`;
      throw new AlmError('invalid-problem', reason, { path: `variables.${group.name}.${key}` });
    }
  }
}

/** A computed symmetric matrix, such as an inverse, may be off by this much. */
const ROUNDING = 1e-10;

/** Other modelling languages ask for whole numbers under these keys. */
function refuseDiscrete(given: unknown): void {
  const key = ['integer', 'binary', 'type'].find((key) => Object.hasOwn(Object(given), key));
  if (!key) return;
  const reason = `unknown key '${key}'. ALM has only continuous variables, and cannot keep one to whole numbers`;
  throw new AlmError('unknown-name', reason, { path: key });
}
