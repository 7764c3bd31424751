import { AlmError } from '@alm/core';
import type { Cell } from '../tables.js';
import { isCell, isEmpty, keyOf, labelOf, numberOf, quoted, type Label } from './cell.js';

/** Where cells come from, in words for messages. */
export interface Origin {
  /** Such as "table 'routes' (routes.csv)". */
  readonly title: string;
  /** Such as 'row 3' or 'line 4'. */
  row(row: number): string;
  /** The whole place of a cell. */
  cell(row: number, column: string): string;
}

/** A column's different labels, numbered in the order in which they first appear. */
interface Coding {
  /** The code of each row. */
  readonly codes: Int32Array;
  /** The key of each code, and the code of each key. */
  readonly keys: readonly Label[];
  readonly byKey: ReadonlyMap<Label, number>;
}

/** Cells that are read as labels or as numbers, each when that is first needed. */
export class Column {
  /** Some formula has computed with its cells. */
  isQuantity = false;
  private coded?: Coding;
  private read?: { readonly numbers: Float64Array; readonly firstText: number };

  constructor(
    readonly name: string,
    readonly cells: ArrayLike<Cell>,
    readonly origin: Origin,
    /** Why its text could not be read as numbers. */
    readonly unclear?: string,
  ) {}

  get coding(): Coding {
    return (this.coded ??= encode(this));
  }

  /** Every cell is a number, a date or empty. */
  get isNumeric(): boolean {
    return this.unclear === undefined && (this.read ??= readNumbers(this)).firstText < 0;
  }

  /** Records often hold more than cells, which matters only if their column is used. */
  cell(row: number): Cell {
    const cell: unknown = this.cells[row];
    if (isCell(cell)) return cell;
    throw new AlmError('invalid-problem', `${this.place(row)}: must be a number, text or a date`);
  }

  label(row: number): Label {
    return labelOf(this.cell(row));
  }

  key(row: number): Label {
    const { keys, codes } = this.coding;
    return keys[codes[row]];
  }

  place(row: number): string {
    return this.origin.cell(row, this.name);
  }

  /** Text anywhere in the column refuses all of it, since the other cells may then be written in another notation. */
  number(row: number): number {
    if (this.unclear !== undefined) throw new AlmError('invalid-problem', this.unclearReason(this.unclear));
    const { numbers, firstText } = (this.read ??= readNumbers(this));
    if (firstText >= 0) {
      const reason = `${this.place(firstText)}: a number is needed, but ${quoted(this.label(firstText))} is text`;
      throw new AlmError('invalid-problem', reason);
    }
    this.isQuantity = true;
    if (!Number.isNaN(numbers[row])) return numbers[row];
    const advice = 'Fill it in, or say what it stands for with ifEmpty(column, value)';
    throw new AlmError('invalid-problem', `${this.place(row)}: a number is needed, but the cell is empty. ${advice}`);
  }

  private unclearReason(unclear: string): string {
    return `${this.origin.title}${unclear.includes(`'${this.name}'`) ? '' : `, column '${this.name}'`}: ${unclear}`;
  }
}

function encode(column: Column): Coding {
  const { cells } = column;
  const codes = new Int32Array(cells.length);
  const keys: Label[] = [];
  const byKey = new Map<Label, number>();
  for (let row = 0; row < cells.length; row++) {
    const label = column.label(row);
    // Most labels are their own keys, and those that repeat are found without working the key out.
    let code = byKey.get(label);
    if (code === undefined) {
      const key = keyOf(label);
      code = key === label ? undefined : byKey.get(key);
      if (code === undefined) byKey.set(key, (code = keys.push(key) - 1));
    }
    codes[row] = code;
  }
  return { codes, keys, byKey };
}

function readNumbers(column: Column): { numbers: Float64Array; firstText: number } {
  const { cells } = column;
  const numbers = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const cell = column.cell(row);
    numbers[row] = typeof cell === 'number' ? cell : numberOf(cell);
    if (Number.isNaN(numbers[row]) && !isEmpty(cell)) return { numbers, firstText: row };
  }
  return { numbers, firstText: -1 };
}

/** That of labels which are written in a formula, or worked out by one. */
export const FORMULA: Origin = { title: 'the formula', row: (row) => `entry ${row}`, cell: () => 'in the formula' };

/** Some cells of a column: those in `rows`, or else all. */
export interface Picked {
  readonly column: Column;
  readonly rows?: Int32Array;
}

export const rowAt = ({ rows }: { readonly rows?: Int32Array }, index: number): number => (rows ? rows[index] : index);

export const countOf = ({ column, rows }: Picked): number => (rows ?? column.cells).length;
