// The shapes that variables and parameters have, as types, from their declarations.
import type { Value } from '@alm/core';

type SizedValue<Size> = Size extends readonly [unknown, unknown]
  ? number[][]
  : Size extends number | string | readonly [unknown]
    ? number[]
    : Size extends undefined
      ? number
      : number[] | number[][];

export type VariableValue<V> = V extends { symmetric: true }
  ? number[][]
  : 'size' extends keyof V
    ? SizedValue<V['size']> | (true extends V['symmetric' & keyof V] ? number[][] : never)
    : number;

/** A formula may have any shape, and so may an entry that is one. */
export type DataValue<D> = D extends number
  ? number
  : D extends string
    ? Value
    : D extends ArrayLike<number>
      ? number[]
      : D extends readonly (readonly unknown[] | ArrayLike<number>)[] | { to2DArray(): unknown }
        ? number[][]
        : Value;

export type VariableValues<Variables> = { -readonly [Name in keyof Variables]: VariableValue<Variables[Name]> };
