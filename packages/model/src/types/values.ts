// The shapes that variables and parameters have, as types, from their declarations.
import type { Value } from '@alm/core';

/** Lists within lists, one level for each item of a tuple. */
type Nested<Dimensions> = Dimensions extends readonly [unknown, ...infer Rest] ? Nested<Rest>[] : number;

type SizedValue<Size> = Size extends readonly [unknown, ...unknown[]]
  ? Nested<Size>
  : Size extends readonly unknown[]
    ? number[] | number[][]
    : Size extends undefined
      ? number
      : number[];

type Extent<V> = 'size' extends keyof V ? V['size'] : V['over' & keyof V];

export type VariableValue<V> = V extends { symmetric: true }
  ? number[][]
  : [('size' | 'over') & keyof V] extends [never]
    ? number
    : SizedValue<Extent<V>> | (true extends V['symmetric' & keyof V] ? number[][] : never);

/** A formula may have any shape, and so may an entry that is one. */
export type DataValue<D> = D extends number
  ? number
  : D extends string
    ? Value
    : D extends ArrayLike<number>
      ? number[]
      : D extends readonly (readonly (readonly unknown[])[])[]
        ? DataValue<D[number]>[]
        : D extends readonly (readonly unknown[] | ArrayLike<number>)[] | { to2DArray(): unknown }
          ? number[][]
          : Value;

export type VariableValues<Variables> = { -readonly [Name in keyof Variables]: VariableValue<Variables[Name]> };
