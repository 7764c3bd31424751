import type { Problem, VariableGroup } from '../contracts/problem.js';
import type { SolveOptions } from '../contracts/result.js';
import { AlmError } from '../errors.js';
import { isList } from '../functions/read.js';
import { matchName } from '../names.js';
import { countOf, flatMultipliers, variablesOf } from '../result/names.js';
import { same } from '../vectors.js';

type WarmStart = NonNullable<SolveOptions['warmStart']>;
type Named = Readonly<Record<string, unknown>>;

const PATH = 'options.warmStart';
/** A warning lists this many names. */
const LISTED = 5;

export const isMap = (value: unknown): value is Named => typeof value === 'object' && !!value && !Array.isArray(value);

/** The point and the multipliers that a warm start gives this problem. What it passes over goes to `warnings`. */
export function readWarmStart(
  problem: Problem,
  rows: number,
  given: WarmStart,
  warnings: string[],
): { x: Float64Array; warm?: Float64Array } {
  const x = warmPoint(problem, given, warnings);
  const { multipliers } = given;
  if (!multipliers) return { x };
  const constraints = new Set(problem.blocks.map(({ name }) => name));
  const stray = Object.keys(multipliers).filter((name) => !constraints.has(name));
  if (stray.length > 0)
    warnings.push(`the warm start has multipliers for ${list(stray)}, and no such constraint is here`);
  return { x, warm: flatMultipliers(problem, rows, multipliers) };
}

/**
 * Variables go by name. But `x` goes by position if it was edited and so differs from `values`, or if the names are those
 * of another statement of the problem.
 */
function warmPoint(problem: Problem, { x, values }: WarmStart, warnings: string[]): Float64Array {
  const size = problem.start.length;
  const flat = x && Float64Array.from(x);
  const refuse = (advice = ''): AlmError =>
    new AlmError('size-mismatch', `has ${x?.length} variables, but the problem has ${size}${advice}`, { path: PATH });
  if (!isMap(values)) {
    if (flat?.length === size) return flat;
    throw refuse();
  }
  const { point, unused, matched, broken } = byName(problem, values);
  if (flat?.length === size && unused.length === 0 && same(flat, point)) return flat;
  const edited = flat && !isLaidOut(flat, values);
  if (flat && (edited || matched === 0)) {
    const why = edited ? 'differ from its x' : 'fit no variable here';
    if (flat.length !== size) throw refuse(`, and its values ${why}`);
    warnings.push(`the warm start's values ${why}, so they were passed over, and x was taken by position`);
    return flat;
  }
  if (broken !== undefined)
    throw new AlmError('invalid-option', 'must be finite numbers', { path: `${PATH}.values.${broken}` });
  if (unused.length > 0) {
    warnings.push(
      `the warm start's values for ${list(unused)} were passed over, as no variable has that name and size`,
    );
  }
  return point;
}

/** The problem's own start, with the values that fit one of its variables. `broken` names one that is not numbers. */
function byName(
  problem: Problem,
  values: Named,
): { point: Float64Array; unused: string[]; matched: number; broken?: string } {
  const point = problem.start.slice();
  const groups = new Map<string, { group: VariableGroup; offset: number }>();
  let offset = 0;
  for (const group of variablesOf(problem)) {
    groups.set(group.name, { group, offset });
    offset += countOf(group);
  }
  const unused: string[] = [];
  let matched = 0;
  let broken: string | undefined;
  for (const [key, value] of Object.entries(values)) {
    // Only a name outside ASCII can be typed in two ways.
    const name = groups.has(key) || !/[^\0-\x7f]/.test(key) ? key : (matchName(key, groups.keys()) ?? key);
    const found = name === key || !Object.hasOwn(values, name) ? groups.get(name) : undefined;
    const entries = found && hasShape(value, found.group.shape) && entriesOf(value, found.group.symmetric);
    if (!found || !entries) unused.push(key);
    else if (!entries.every(Number.isFinite)) broken ??= key;
    else {
      point.set(entries as number[], found.offset);
      matched++;
    }
  }
  return { point, unused, matched, broken };
}

/** Whether `x` holds just these values, one after another, as it does in a result. */
function isLaidOut(x: Float64Array, values: Named): boolean {
  let at = 0;
  const follows = (entries: readonly unknown[]): boolean => {
    if (!entries.every((entry, i) => entry === x[at + i])) return false;
    at += entries.length;
    return true;
  };
  // A result does not say which of its matrices are symmetric.
  const fits = (value: unknown): boolean => follows(entriesOf(value)) || follows(entriesOf(value, true));
  return Object.values(values).every(fits) && at === x.length;
}

function hasShape(value: unknown, [length, ...rest]: readonly number[]): boolean {
  if (!isList(value)) return length === undefined;
  return value.length === length && Array.prototype.every.call(value, (entry) => hasShape(entry, rest));
}

/** Row by row. Of a symmetric matrix, the lower triangle by columns, which is the upper one by rows. */
function entriesOf(value: unknown, symmetric = false): unknown[] {
  if (!isList(value)) return [value];
  const rows = Array.from(value);
  if (!isList(rows[0])) return rows;
  return rows.flatMap((row, i) => entriesOf(row).slice(symmetric ? i : 0));
}

const list = (names: readonly string[]): string =>
  names
    .slice(0, LISTED)
    .map((name) => `'${name}'`)
    .join(', ') + (names.length > LISTED ? ` and ${names.length - LISTED} more` : '');
