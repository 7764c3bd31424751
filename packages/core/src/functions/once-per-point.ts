import { current } from '../checkpoint.js';
import { checkFunction } from './read.js';

/**
 * Wraps a simulation that several of a problem's functions call, so that it runs once for each point. Within one solve,
 * a call with the same arguments as the last gets the same result, which must therefore not be changed. Nothing is
 * remembered from one solve to the next or outside a solve, so the simulation may read data that change in between.
 */
export function oncePerPoint<Arguments extends unknown[], Output>(
  simulate: (...given: Arguments) => Output,
): (...given: Arguments) => Output {
  checkFunction(simulate, 'oncePerPoint');
  let last: { solve: object; given: unknown; output: Output } | undefined;
  return (...given) => {
    const solve = current;
    if (last && last.solve === solve && matches(last.given, given)) return last.output;
    const before = solve && { solve, given: snapshot(given, DEPTH) };
    last = undefined;
    const output = simulate(...given);
    last = before && { ...before, output };
    return output;
  };
}

/** The list of arguments, an object of named values, and a matrix's two levels. What lies deeper never matches. */
const DEPTH = 4;

/** The contents of an array or an object, when it was passed. */
class Snapshot {
  constructor(
    readonly kind: unknown,
    readonly keys: readonly string[] | undefined,
    readonly entries: readonly unknown[],
  ) {}
}

const isArray = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

/** A Map, a Date and their like hide their contents. */
const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

function snapshot(value: unknown, depth: number): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (depth === 0 || !(isArray(value) || isRecord(value))) return NaN;
  const entries = Array.from(isArray(value) ? value : Object.values(value), (entry) => snapshot(entry, depth - 1));
  return new Snapshot(value.constructor, isArray(value) ? undefined : Object.keys(value), entries);
}

function matches(kept: unknown, value: unknown): boolean {
  if (!(kept instanceof Snapshot)) return kept === value;
  if (!(isArray(value) || isRecord(value)) || value.constructor !== kept.kind) return false;
  if (!isArray(value) && !Object.keys(value).every((key, k) => key === kept.keys?.[k])) return false;
  const entries = isArray(value) ? value : Object.values(value);
  return entries.length === kept.entries.length && kept.entries.every((entry, k) => matches(entry, entries[k]));
}
