// The shapes that variables and parameters have, as types, from their declarations.
import type { Value } from '@alm/core';
import type { Cell, Columns, Table, TableData } from '../tables.js';

/** Lists within lists, one level for each item of a tuple. */
type Nested<Dimensions> = Dimensions extends readonly [unknown, ...infer Rest] ? Nested<Rest>[] : number;

type SizedValue<Size> = Size extends readonly [unknown, ...unknown[]]
  ? Nested<Size>
  : Size extends readonly unknown[]
    ? number[] | number[][]
    : Size extends undefined
      ? number
      : number[];

/** A list whose length the compiler does not know may have any number of dimensions. */
type OverValue<Over> = Over extends readonly [unknown, ...unknown[]]
  ? Nested<Over>
  : Over extends readonly unknown[]
    ? number[] | number[][] | number[][][]
    : SizedValue<Over>;

export type VariableValue<V> = V extends { symmetric: true }
  ? number[][]
  : [('size' | 'over') & keyof V] extends [never]
    ? number
    : | ('size' extends keyof V ? SizedValue<V['size']> : OverValue<V['over' & keyof V]>)
      | (true extends V['symmetric' & keyof V] ? number[][] : never);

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

/** Records may be of an interface's type, which `Records` refuses for its lack of an index signature. */
export type TableInput = TableData | readonly object[] | (Omit<Table, 'rows'> & { readonly rows: readonly object[] });

/** The headers of a table in any of its forms. */
export type Headers<Given> = Given extends readonly (infer Row)[]
  ? Row extends unknown
    ? keyof Row & string
    : never
  : Given extends { readonly rows: readonly Cell[] }
    ? keyof Given & string
    : Given extends { readonly rows: readonly object[] }
      ? Headers<Given['rows']>
      : Given extends { readonly columns: Columns }
        ? keyof Given['columns'] & string
        : Given extends Columns
          ? keyof Given & string
          : string;

type Sign = ' ' | '+' | '-' | '*' | '/' | '^' | '(' | '[' | '<' | '>' | '=';

/** Whether a formula is just `table.column`. */
export type IsColumn<Text> = Text extends `${number}${string}` | `.${string}` | `${string}${Sign}${string}`
  ? false
  : Text extends `${string}.${string}`
    ? true
    : false;
