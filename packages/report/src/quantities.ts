// A result's variables, constraints and definitions, each with the numbers that belong to its entries.
import type { Labels, Result, Value } from '@alm/core';

export type Kind = keyof Labels;
export type Axes = Labels[Kind][string];

/** A result without its history, as a saved one is. */
export type Answer = Omit<Result, 'history'>;

export interface Quantity {
  readonly name: string;
  /** The numbers that stand for it where there is room for one column only. */
  readonly value: Value;
  /** The labels of each dimension, if any has some. */
  readonly axes?: Axes;
  /** Arrays of the shape of `value` by their titles, with `value` among them. */
  readonly columns: readonly (readonly [title: string, numbers: Value])[];
}

/** A name such as `constructor` must not find what every object inherits. */
export const own = <Item>(named: Readonly<Record<string, Item>> | undefined, name: string): Item | undefined =>
  named && Object.hasOwn(named, name) ? named[name] : undefined;

export function shapeOf(value: unknown): number[] {
  const shape: number[] = [];
  for (let first = value; Array.isArray(first); first = first[0]) shape.push(first.length);
  return shape;
}

/** The entries of an array of any depth, with the last index changing fastest. */
export function flatten(value: Value): readonly number[] {
  if (typeof value === 'number') return [value];
  if (!Array.isArray(value[0])) return value as number[];
  const entries: number[] = [];
  const add = (part: Value): unknown => (typeof part === 'number' ? entries.push(part) : part.forEach(add));
  add(value);
  return entries;
}

export function quantities(result: Answer, kind: Kind): Quantity[] {
  const { values, boundMultipliers, standardErrors, multipliers, constraintValues, defined = {} } = result;
  const named = { variables: values, constraints: multipliers, defined }[kind];
  const sources = Object.entries(
    {
      variables: { value: values, 'bound multiplier': boundMultipliers, 'standard error': standardErrors },
      constraints: { value: constraintValues, multiplier: multipliers },
      defined: { value: defined },
    }[kind],
  );
  return Object.keys(named).map((name) => ({
    name,
    value: named[name],
    axes: own(result.labels?.[kind], name),
    columns: sources
      .map(([title, source]) => [title, own(source, name)] as const)
      .filter((column): column is [string, Value] => column[1] !== undefined),
  }));
}
