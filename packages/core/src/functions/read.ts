import type { Box } from '../contracts/cone.js';
import { AlmError, unknownName } from '../errors.js';

/** The error for a mistake at `path` in a problem. */
export function invalid(path: string, reason: string): AlmError {
  return new AlmError('invalid-problem', reason, { path });
}

/** The error for a wrong size at `path`. */
export function mismatch(path: string, reason: string): AlmError {
  return new AlmError('size-mismatch', reason, { path });
}

/** Refuses anything but an object whose keys are among `known`, which are separated by spaces. */
export function checkKeys(given: unknown, known: string, path: string): void {
  if (typeof given !== 'object' || !given || Array.isArray(given)) {
    throw invalid(path, `expected an object, not ${kindOf(given)}`);
  }
  const names = known.split(' ');
  for (const key of Object.keys(given)) if (!names.includes(key)) throw unknownName('key', key, names, { path });
}

/** Refuses anything but a function. */
export function checkFunction(given: unknown, path: string): void {
  if (typeof given !== 'function') throw invalid(path, `expected a function, not ${kindOf(given)}`);
}

function kindOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (value instanceof Promise) return 'a promise';
  return isList(value) ? 'an array' : typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return typeof value === 'object' && value !== null && 'length' in value;
}

function plain(value: unknown): unknown {
  return (value as { to2DArray?: () => unknown } | undefined)?.to2DArray?.() ?? value;
}

/** `[]` for a number, `[n]` for a vector, and so on, judged by the first entries. */
export function shapeOf(value: unknown): number[] {
  const list = plain(value);
  return isList(list) ? [list.length, ...shapeOf(list[0])] : [];
}

/** Writes a user's numbers row by row. They must fill `out`, and if they come in rows, each must be `width` long. */
export function readInto(out: Float64Array, value: unknown, path: string, width?: number): Float64Array {
  const count = flatten(out, 0, value, path, width, 0);
  if (count !== out.length) {
    throw mismatch(path, `expected ${out.length} number${out.length === 1 ? '' : 's'}, not ${count}`);
  }
  return out;
}

function flatten(out: Float64Array, at: number, value: unknown, path: string, width = 0, depth: number): number {
  if (typeof value === 'number') {
    out[at] = value;
    return at + 1;
  }
  const list = plain(value);
  if (!isList(list)) throw invalid(path, `expected a number${at ? ` at entry ${at}` : ''}, not ${kindOf(list)}`);
  if (depth && width && list.length !== width && typeof list[0] === 'number') {
    throw mismatch(path, `expected rows of ${width} numbers, not ${list.length}`);
  }
  for (let i = 0; i < list.length; i++) {
    const entry = list[i];
    if (typeof entry === 'number') out[at++] = entry;
    else at = flatten(out, at, entry, path, width, depth + 1);
  }
  return at;
}

/** `count` numbers that pass a test, from one for all or one for each. `expects` completes "must be …". */
export function readEach(
  value: unknown,
  count: number,
  path: string,
  expects: string,
  accepts: (entry: number) => boolean,
): Float64Array {
  const out = new Float64Array(count);
  if (typeof value === 'number') out.fill(value);
  else readInto(out, value, path);
  const bad = out.findIndex((entry) => !accepts(entry));
  if (bad < 0) return out;
  throw invalid(typeof value === 'number' ? path : `${path}[${bad}]`, `must be ${expects}, not ${out[bad]}`);
}

/** Quadrature weights or typical sizes, if there are any. */
export function readPositive(value: unknown, count: number, path: string): Float64Array | undefined {
  if (value === undefined) return undefined;
  return readEach(value, count, path, 'positive and finite', (entry) => entry > 0 && entry < Infinity);
}

/** Bounds on `count` entries. A missing one is infinite. */
export function readBounds(given: { lower?: unknown; upper?: unknown }, count: number, path: string): Box {
  const prefix = path && `${path}.`;
  const lower = readEach(given.lower ?? -Infinity, count, `${prefix}lower`, 'below Infinity', (v) => v < Infinity);
  const upper = readEach(given.upper ?? Infinity, count, `${prefix}upper`, 'above -Infinity', (v) => v > -Infinity);
  const bad = lower.findIndex((low, i) => low > upper[i]);
  if (bad < 0) return { lower, upper };
  throw invalid(`${prefix}lower${count > 1 ? `[${bad}]` : ''}`, `${lower[bad]} is above the upper bound ${upper[bad]}`);
}

/** A plain array with these entries, for a user's function to do with as it likes. */
export function copy(x: Float64Array): number[] {
  const list = new Array<number>(x.length);
  for (let i = 0; i < x.length; i++) list[i] = x[i];
  return list;
}
