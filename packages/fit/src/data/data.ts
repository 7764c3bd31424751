import { AlmError, type Place } from '@alm/core';
import { cellKey, cellLabel, cellNumber, type Cell, type Columns, type Records, type Table } from '@alm/model';
import { findHeader } from './headers.js';

const FORMS = 'must be an array of records, an object of columns, or a table';

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isList = (value: unknown): value is ArrayLike<Cell> => Array.isArray(value) || ArrayBuffer.isView(value);
const isEmpty = (cell: Cell): boolean =>
  cell === null || cell === undefined || cell !== cell || (typeof cell === 'string' && cell.trim() === '');

/** Whether a cell has the form of a date. It may still be none, as 30 February is not. */
export const isDate = (cell: Cell): boolean =>
  cell instanceof Date || (typeof cell === 'string' && /^\s*\d{4}-\d\d-/.test(cell));

/** A table in any of its forms, whose columns are turned into numbers as they are needed. */
export class Data {
  readonly count: number;
  readonly names: string[];
  private readonly table: Table;
  private readonly converted = new Map<string, Float64Array>();

  /** With `allowEmpty`, an empty cell is NaN. Otherwise it is an error. */
  constructor(
    given: unknown,
    private readonly allowEmpty: boolean,
  ) {
    const { rows, columns = {} } = (this.table = asTable(given));
    if (rows) {
      const names = new Set<string>();
      for (let i = 0; i < rows.length; i++) {
        if (!isObject(rows[i]) || Array.isArray(rows[i]))
          throw this.error(i, 'must be a record such as { t: 1, y: 2.5 }');
        for (const name in rows[i]) names.add(name);
      }
      [this.names, this.count] = [[...names], rows.length];
      return;
    }
    this.names = Object.keys(columns);
    this.count = columns[this.names[0]]?.length ?? 0;
    for (const name of this.names) {
      if (!isList(columns[name])) throw new AlmError('invalid-problem', `the column '${name}' is no list`, this.place);
      if (columns[name].length === this.count) continue;
      const reason = `the column '${name}' has ${columns[name].length} rows, but '${this.names[0]}' has ${this.count}`;
      throw new AlmError('size-mismatch', reason, this.place);
    }
  }

  get place(): Place {
    return this.table.source === undefined ? { path: 'data' } : { file: this.table.source };
  }

  /** The same cells, with each column that stands for one of `headers` under that header. */
  under(headers: readonly string[]): Data {
    const missing = headers.filter((header) => !this.names.includes(header));
    if (missing.length === 0) return this;
    const others = this.names.filter((name) => !headers.includes(name));
    const headerOf = new Map(others.map((name) => [name, findHeader(name, missing, 'data')]));
    const renamed = <T>(record: Readonly<Record<string, T>>): Record<string, T> =>
      Object.fromEntries(Object.entries(record).map(([name, value]) => [headerOf.get(name) ?? name, value]));
    const { rows, columns } = this.table;
    return new Data(rows ? rows.map(renamed) : renamed(columns as Columns), this.allowEmpty);
  }

  /** A row as people count it: by its line in a file, or else from 1. */
  describe(row: number): string {
    return this.table.lines ? `line ${this.table.lines[row]}` : `row ${row + 1}`;
  }

  error(row: number, reason: string, column?: string): AlmError {
    const where = this.describe(row) + (column === undefined ? '' : `, column '${column}'`);
    return new AlmError('invalid-problem', `${where}: ${reason}`, this.place);
  }

  cell(name: string, row: number): Cell {
    const { rows, columns } = this.table;
    return rows ? rows[row][name] : (columns as Columns)[name][row];
  }

  /** The first cell of a column that is not empty. */
  firstCell(name: string): Cell {
    for (let i = 0; i < this.count; i++) if (!isEmpty(this.cell(name, i))) return this.cell(name, i);
    return undefined;
  }

  hasDates(name: string): boolean {
    return isDate(this.firstCell(name));
  }

  /** Whether a column begins like one of numbers or dates. */
  seemsNumeric(name: string): boolean {
    return !Number.isNaN(cellNumber(this.firstCell(name)));
  }

  /** A column as numbers, with dates as days since 1970. It may be the user's own array, and must not be changed. */
  numbers(name: string): Float64Array {
    let numbers = this.converted.get(name);
    if (!numbers) this.converted.set(name, (numbers = this.convert(name)));
    return numbers;
  }

  /** 1 in the rows whose cell is `label`, or unless `equal` in those whose cell is not, and 0 in the others. */
  indicator(name: string, label: string, equal: boolean): Float64Array {
    this.checkHas(name);
    const key = cellKey(label);
    return new Float64Array(this.count).map((_, i) => {
      const cell = this.cell(name, i);
      return isEmpty(cell) ? this.emptyValue(name, i) : +((cellKey(cellLabel(cell)) === key) === equal);
    });
  }

  private checkHas(name: string): void {
    if (!this.names.includes(name)) throw new AlmError('unknown-name', `the column '${name}' is missing`, this.place);
  }

  private emptyValue(name: string, row: number): number {
    if (this.allowEmpty) return NaN;
    const found = Number.isNaN(this.cell(name, row)) ? 'NaN' : 'empty';
    throw this.error(row, `the cell is ${found}. To leave such rows out, set the option 'missing' to 'skip'`, name);
  }

  private convert(name: string): Float64Array {
    this.checkHas(name);
    const { rows, columns, unclear } = this.table;
    if (unclear && Object.hasOwn(unclear, name))
      throw new AlmError('invalid-problem', `column '${name}': ${unclear[name]}`, this.place);
    const cells = rows ? rows.map((row) => row[name]) : (columns as Columns)[name];
    if (cells instanceof Float64Array && allFinite(cells)) return cells;
    const numbers = new Float64Array(this.count);
    const dates = this.hasDates(name);
    for (let i = 0; i < numbers.length; i++) {
      const cell = cells[i];
      numbers[i] = isDate(cell) !== dates ? NaN : typeof cell === 'number' ? cell : cellNumber(cell);
      if (Number.isFinite(numbers[i])) continue;
      if (isEmpty(cell)) numbers[i] = this.emptyValue(name, i);
      else {
        const expected = dates ? 'a date such as 2024-03-31' : 'a finite number';
        throw this.error(i, `'${String(cell).slice(0, 40)}' is not ${expected}`, name);
      }
    }
    return numbers;
  }
}

export function allFinite(values: Float64Array): boolean {
  let zero = 0;
  for (let i = 0; i < values.length; i++) zero += values[i] - values[i];
  return zero === 0;
}

/** A column may itself be called `rows` or `columns`, but then it holds cells. */
function asTable(given: unknown): Table {
  if (Array.isArray(given)) return { rows: given as Records };
  if (!isObject(given) || isList(given)) throw new AlmError('invalid-problem', FORMS, { path: 'data' });
  const { rows, columns } = given;
  const hasRecords = Array.isArray(rows) && (rows.length === 0 || (isObject(rows[0]) && !(rows[0] instanceof Date)));
  return hasRecords || (isObject(columns) && !isList(columns)) ? given : { columns: given as Columns };
}
