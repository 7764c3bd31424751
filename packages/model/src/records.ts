import { AlmError, unknownName, type Axis, type Labels, type Result } from '@alm/core';
import { stridesOf } from './language/tensor.js';

/** One entry of a variable, a definition or a constraint, with its labels under the names of their columns. */
export interface LabelledEntry {
  /** For a constraint, the value of its row. */
  readonly value: number;
  /** Of a constraint. */
  readonly multiplier?: number;
  /** Of a variable, if the result has them. */
  readonly boundMultiplier?: number;
  readonly standardError?: number;
  readonly [column: string]: string | number | undefined;
}

type Part = 'values' | 'multipliers' | 'defined' | 'constraintValues' | 'boundMultipliers' | 'standardErrors';
type Reported = Pick<Result, 'labels'> & { readonly [Key in Part]?: unknown };

/** The fields of each kind of entry, and the parts of a result that they come from. The first is never missing. */
const FIELDS: Record<keyof Labels, readonly (readonly [field: string, part: Part])[]> = {
  variables: [
    ['value', 'values'],
    ['boundMultiplier', 'boundMultipliers'],
    ['standardError', 'standardErrors'],
  ],
  defined: [['value', 'defined']],
  constraints: [
    ['multiplier', 'multipliers'],
    ['value', 'constraintValues'],
  ],
};

/**
 * The entries of a variable, a definition or a constraint of a result, as in `[{ plant, market, value }, …]`. A name
 * is looked for in that order, unless `among` says which it is.
 */
export function records(result: Reported, name: string, among?: keyof Labels): LabelledEntry[] {
  const all = Object.keys(FIELDS) as (keyof Labels)[];
  if (among !== undefined && !all.includes(among)) throw unknownName('kind of entry', String(among), all);
  if (!result?.values) throw new AlmError('invalid-problem', 'records takes the result of a solve first');
  const namesIn = (part: Part): string[] => Object.keys(result[part] ?? {});
  const kinds = among ? [among] : all;
  const known = kinds.map((each) => namesIn(FIELDS[each][0][1]));
  const kind = kinds.find((_, k) => known[k].includes(name));
  if (!kind) throw unknownName('name', String(name), known.flat());

  const valueIn = (part: Part): unknown => (result[part] as Record<string, unknown>)[name];
  const present = FIELDS[kind].filter(([, part]) => namesIn(part).includes(name));
  const numbers = present.map(([field, part]) => [field, [valueIn(part)].flat(Infinity)] as const);
  const shape: number[] = [];
  for (let list = valueIn(present[0][1]); Array.isArray(list); list = list[0]) shape.push(list.length);
  const labels = result.labels?.[kind] ?? {};
  const reserved = FIELDS[kind].map(([field]) => field);
  const keys = keyColumns(shape, Object.hasOwn(labels, name) ? labels[name] : [], reserved);
  return numbers[0][1].map((_, i) => {
    const entry: Record<string, unknown> = {};
    for (const [title, at] of keys) entry[title] = at(i);
    for (const [field, values] of numbers) entry[field] = values[i];
    return entry as LabelledEntry;
  });
}

/** A header that two tables share gets its table's name in front. A dimension without labels gives its positions. */
function keyColumns(
  shape: readonly number[],
  axes: readonly (Axis | null)[],
  reserved: readonly string[],
): [title: string, at: (index: number) => string | number][] {
  const columns = stridesOf(shape).flatMap((stride, d) => {
    const position = (index: number): number => Math.floor(index / stride) % shape[d];
    const { name = '', keys } = axes[d] ?? {};
    if (!keys) return [{ title: shape.length > 1 ? `index${d + 1}` : 'index', name, at: position }];
    return Object.entries(keys).map(([title, labels]) => ({ title, name, at: (i: number) => labels[position(i)] }));
  });
  const taken = new Set([...reserved, '__proto__']);
  return columns.map(({ title, name, at }) => {
    const isShared = taken.has(title) || columns.some((other) => other.title === title && other.name !== name);
    const stem = isShared && name && name !== title ? `${name}.${title}` : title;
    let unique = stem;
    for (let copy = 2; taken.has(unique); copy++) unique = `${stem}${copy}`;
    taken.add(unique);
    return [unique, at];
  });
}
