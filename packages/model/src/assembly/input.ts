import { AlmError, unknownName } from '@alm/core';
import { conform, covers } from '../language/broadcast.js';
import { stack } from '../language/matrices.js';
import { parseExpression } from '../language/parser.js';
import { MAX_DIMENSIONS, tooManyDimensions, type Scope } from '../language/scope.js';
import { describe, sameShape, type Frame, type Tensor } from '../language/tensor.js';

/** Runs `action`, and puts `path` in front of the path of any error from it. */
export function within<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof AlmError)) throw error;
    const rest = error.place.path ?? '';
    const joint = rest === '' || rest.startsWith('[') ? '' : '.';
    throw new AlmError(error.code, error.reason, { ...error.place, path: path + joint + rest });
  }
}

/** The error for a value of the wrong type. `expected` completes "must be …". */
export function mustBe(expected: string, value: unknown, path?: string): AlmError {
  let shown = typeof value === 'function' ? 'a function' : 'a map';
  if (Array.isArray(value)) shown = 'a list';
  else if (value === null || value === undefined) shown = 'empty';
  else if (typeof value === 'string') shown = `'${value.slice(0, 40)}'`;
  else if (typeof value !== 'object' && typeof value !== 'function') shown = String(value);
  return new AlmError('invalid-problem', `must be ${expected}, not ${shown}`, { path });
}

/** A map of names to anything. A key with nothing after it in a file is an empty one. */
export function readMap(value: unknown, expected: string): Readonly<Record<string, unknown>> {
  if (value === undefined || value === null) return {};
  if (Object.prototype.toString.call(value) !== '[object Object]') throw mustBe(expected, value);
  return value as Record<string, unknown>;
}

/** A map with no keys but the `known` ones. */
export function readFields<Key extends string>(value: unknown, known: readonly Key[]): { [K in Key]?: unknown } {
  const fields = readMap(value, `a map with keys among ${known.join(', ')}`);
  for (const key of Object.keys(fields)) {
    if ((known as readonly string[]).includes(key)) continue;
    if (!/^\d|[)\]]$/.test(key)) throw unknownName('key', key, known, { path: key });
    const advice = "write decimals with '.', and put a formula that has commas in quotes";
    throw new AlmError('syntax', `a comma made '${key}' a key: ${advice}`, { path: key });
  }
  return fields as { [K in Key]?: unknown };
}

export function readFlag(value: unknown, path: string): boolean {
  if (value === undefined || typeof value === 'boolean') return value ?? false;
  throw mustBe('true or false', value, path);
}

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

/** What the builder's expressions are made of. */
export class Term {
  constructor(
    readonly scope: Scope,
    readonly tensor: Tensor,
  ) {}
}

/** Adds `Data`, which may hold the builder's expressions, to the graph. */
export function readData(scope: Scope, data: unknown, depth = 0): Tensor {
  if (typeof data === 'number' && !Number.isNaN(data)) return scope.number(data);
  if (typeof data === 'string') return parseExpression(scope, data);
  if (data instanceof Term) {
    if (data.scope !== scope) throw new AlmError('invalid-problem', 'this expression belongs to another model');
    return data.tensor;
  }
  const matrix = data as { to2DArray?: () => unknown } | undefined;
  const items = typeof matrix?.to2DArray === 'function' ? matrix.to2DArray() : data;
  if (!isList(items)) throw mustBe('a number, a formula or a list of them', data);
  if (depth === MAX_DIMENSIONS) throw tooManyDimensions();
  scope.admit([items.length]);
  const entries: Tensor[] = [];
  for (let i = 0; i < items.length; i++) {
    const item: unknown = items[i];
    const isNumber = typeof item === 'number' && !Number.isNaN(item);
    entries.push(isNumber ? scope.number(item) : within(`[${i}]`, () => readData(scope, item, depth + 1)));
    if (i === 0) scope.admit([items.length, entries[0].nodes.length]);
  }
  return stack(scope, entries);
}

/** Whether a matrix of one row or column can stand for a vector, as ml-matrix has no other vectors. */
export const fits = (given: readonly number[], shape: readonly number[]): boolean =>
  sameShape(given, shape) ||
  (shape.length === 1 && given.length === 2 && given.includes(1) && given[0] * given[1] === shape[0]);

/** Data without variables for each entry of a frame, read from the key `path` if that is given. */
export function readConstant(scope: Scope, data: unknown, frame: Frame, path: string): Tensor | undefined {
  return data === undefined ? undefined : within(path, () => checkConstant(scope, readData(scope, data), frame));
}

/** The tensor as one number, or with an entry for each of the frame's. It must have no variables. */
export function checkConstant(scope: Scope, tensor: Tensor, frame: Frame): Tensor {
  const { shape } = frame;
  if (!scope.isConstant(tensor)) throw new AlmError('invalid-problem', 'cannot depend on variables');
  const isLabelled = tensor.axes && frame.axes;
  if (tensor.shape.length === 0 || (!isLabelled && fits(tensor.shape, shape))) return tensor;
  // A list of one entry for a longer vector is more likely unfinished than meant for every entry.
  const lead = shape.length - tensor.shape.length;
  const spreads = shape.length > 1 && lead >= 0 && tensor.shape.every((n, d) => n === 1 || n === shape[lead + d]);
  if ((isLabelled || spreads) && covers(frame, tensor)) return conform(scope, tensor, frame);
  const expected = shape.length === 0 ? 'a number' : `a number or ${describe(shape)}`;
  throw new AlmError('size-mismatch', `must be ${expected} to match the size, not ${describe(tensor.shape)}`);
}
