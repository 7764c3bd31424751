import { AlmError, type Value } from '@alm/core';

/** No array has more dimensions, and a file that nests further must not exhaust the stack. */
const MAX_DEPTH = 64;

/** Checks the JSON value at `path`, and returns what it stands for. */
export type Field<Type> = (value: unknown, path: string) => Type;

export const mustBe = (expected: string, value: unknown, path: string): AlmError =>
  new AlmError('invalid-file', value === undefined ? 'is missing' : `must be ${expected}`, { path });

export const text: Field<string> = (value, path) => {
  if (typeof value === 'string') return value;
  throw mustBe('text', value, path);
};

export const flag: Field<boolean> = (value, path) => {
  if (typeof value === 'boolean') return value;
  throw mustBe('true or false', value, path);
};

/** JSON has no numbers that are not finite, so they stand as text. */
export const number: Field<number> = (value, path) => {
  if (typeof value === 'number') return value;
  if (value === 'Infinity' || value === '-Infinity' || value === 'NaN') return Number(value);
  throw mustBe('a number', value, path);
};

export const optional =
  <Type>(field: Field<Type>): Field<Type | undefined> =>
  (value, path) =>
    value === undefined ? undefined : field(value, path);

export const list =
  <Type>(item: Field<Type>): Field<Type[]> =>
  (value, path) => {
    if (Array.isArray(value)) return value.map((entry, i) => item(entry, `${path}[${i}]`));
    throw mustBe('a list', value, path);
  };

function members(value: unknown, path: string): Readonly<Record<string, unknown>> {
  if (typeof value === 'object' && value && !Array.isArray(value)) return value as Record<string, unknown>;
  throw mustBe('a map', value, path);
}

export const oneOf =
  <Word extends string>(...words: Word[]): Field<Word> =>
  (value, path) => {
    if (words.includes(text(value, path) as Word)) return value as Word;
    throw mustBe(`one of ${words.join(', ')}`, value, path);
  };

export const map =
  <Type>(item: Field<Type>): Field<Record<string, Type>> =>
  (value, path) =>
    Object.fromEntries(
      Object.entries(members(value, path)).map(([name, entry]) => [name, item(entry, `${path}.${name}`)]),
    );

/** A number, or lists that hold numbers at one depth. The first entries tell that depth. */
export const array: Field<Value> = (value, path) => {
  let field: Field<unknown> = number;
  for (let first = value, depth = 0; Array.isArray(first) && depth < MAX_DEPTH; first = first[0], depth++)
    field = list(field);
  return field(value, path) as Value;
};

export const named = map(array);

export type Fields<Type> = { readonly [Key in keyof Type]-?: Field<Type[Key]> };

/** A map with these keys. Others are passed over, since later releases may add some. */
export const record =
  <Type>(fields: Fields<Type>): Field<Type> =>
  (value, path) => {
    const given = members(value, path);
    const entries = Object.entries<Field<unknown>>(fields).map(([key, field]) => [
      key,
      field(given[key], path ? `${path}.${key}` : key),
    ]);
    return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined)) as Type;
  };
