// A quantity as a table with a row for each entry.
import { entryName, indexAt } from '@alm/core';
import { flatten, shapeOf, type Quantity } from './quantities.js';

export type Label = string | number;

export interface KeyColumn {
  readonly title: string;
  /** A row's label, or its position from 0 in a dimension without labels. */
  at(row: number): Label;
}

export interface EntryTable {
  readonly size: number;
  readonly keys: readonly KeyColumn[];
  readonly columns: readonly { readonly title: string; readonly numbers: readonly number[] }[];
}

/** No two columns share a title, and no key column has one of the `reserved` titles. */
export function entryTable({ value, axes, columns }: Quantity, reserved: readonly string[] = []): EntryTable {
  const shape = shapeOf(value);
  const unlabelled = shape.filter((_, dimension) => !axes?.[dimension]).length;
  const keys = shape.flatMap((length, dimension) => {
    const stride = product(shape.slice(dimension + 1));
    const position = (row: number): number => Math.floor(row / stride) % length;
    const axis = axes?.[dimension];
    if (!axis) return [{ title: `index${unlabelled > 1 ? dimension + 1 : ''}`, table: '', at: position }];
    return Object.entries(axis.keys).map(([title, labels]) => ({
      title,
      table: axis.name,
      at: (row: number) => labels[position(row)] ?? position(row),
    }));
  });
  const taken = new Set([...reserved, ...columns.map(([title]) => title)]);
  return {
    size: product(shape),
    keys: keys.map(({ title, table, at }) => {
      const shared = taken.has(title) || keys.some((other) => other.title === title && other.table !== table);
      const stem = shared && table && table !== title ? `${table}.${title}` : title;
      let unique = stem;
      for (let copy = 2; taken.has(unique); copy++) unique = `${stem}${copy}`;
      taken.add(unique);
      return { title: unique, at };
    }),
    columns: columns.map(([title, numbers]) => ({ title, numbers: flatten(numbers) })),
  };
}

const product = (lengths: readonly number[]): number => lengths.reduce((a, b) => a * b, 1);

/** The name of every entry, in the order of the rows. */
export function entryNamesOf({ name, value, axes }: Quantity): string[] {
  const shape = shapeOf(value);
  return Array.from({ length: product(shape) }, (_, row) => entryName(name, indexAt(shape, row), axes));
}

/**
 * The rows to show where there is room for `most`, and a sentence on the others. Most entries of a long plan are 0, and
 * most of its constraints idle, so the rows in which the quantity's own `value` is 0 go first.
 */
export function chooseRows({ value, columns }: Quantity, most: number): { rows: number[]; note?: string } {
  const numbers = flatten(value);
  const size = numbers.length;
  const first = (): number[] => Array.from({ length: Math.min(size, most) }, (_, row) => row);
  if (size <= most) return { rows: first() };
  const rows: number[] = [];
  let nonzero = 0;
  for (let row = 0; row < size; row++) if (numbers[row] !== 0 && nonzero++ < most) rows.push(row);
  const title = columns.find((column) => column[1] === value)?.[0];
  if (nonzero === size) return { rows, note: `These are the first ${most} of ${size} entries.` };
  if (nonzero === 0)
    return { rows: first(), note: `These are the first ${most} of ${size} entries, and every ${title} is 0.` };
  if (nonzero <= most) return { rows, note: `The ${title} is 0 in the other ${size - nonzero} of ${size} entries.` };
  return {
    rows,
    note: `These are the first ${most} of the ${nonzero} entries, out of ${size}, whose ${title} is not 0.`,
  };
}
