// Reads a model's tables and sets, and what a variable ranges over.
import { AlmError } from '@alm/core';
import { isCell } from '../labels/cell.js';
import { Column, type Origin } from '../labels/column.js';
import { LabelledTable, listOf } from '../labels/table.js';
import { allRows, asLabels, Cells, Rows } from '../language/cells.js';
import { frameOf } from '../language/keys.js';
import { distinct } from '../language/lookup.js';
import { MAX_ENTRIES, type Scope } from '../language/scope.js';
import type { Frame } from '../language/tensor.js';
import type { Cell, Table } from '../tables.js';
import { isList, mustBe, readData, readFields, readMap, Term, within } from './input.js';

const FORMS = 'a list of records, or a map of columns';
type Named = [header: string, cells: ArrayLike<unknown>][];

export function readTable(name: string, given: unknown): LabelledTable {
  const { rows, columns, key, source, lines, unclear = {} } = readForm(given);
  const title = `table '${name}'${source === undefined ? '' : ` (${source})`}`;
  const row = (at: number): string => (lines?.[at] === undefined ? `row ${at + 1}` : `line ${lines[at]}`);
  const origin: Origin = { title, row, cell: (at, column) => `${title}, ${row(at)}, column '${column}'` };
  const named: Named = rows ? columnsOf(rows) : Object.entries(readMap(columns, 'a map of columns') as never);
  // JavaScript lists headers such as 2025 first, wherever they stood. They are seldom a key.
  named.sort(([a], [b]) => +/^\d+$/.test(a) - +/^\d+$/.test(b));
  if (named.length === 0) throw new AlmError('invalid-problem', `${title} has no ${rows ? 'rows' : 'columns'}`);
  const read = named.map(([header, cells]) => {
    checkCells(header, cells, named[0], origin);
    return new Column(header, cells, origin, Object.hasOwn(unclear, header) ? unclear[header] : undefined);
  });
  const headers = typeof key === 'string' ? [key] : key;
  if (headers !== undefined && !(Array.isArray(headers) && headers.length > 0)) {
    throw mustBe("a column's name, or a list of them", key, 'key');
  }
  return new LabelledTable(name, origin, read, headers?.map(String));
}

/** A map of columns may have one that is called `rows`, `columns` or `file`, but that holds cells. */
function readForm(given: unknown): Table {
  if (Array.isArray(given)) return { rows: given };
  const fields = typeof given === 'string' ? { file: given } : readMap(given, FORMS);
  if (typeof fields.file === 'string') {
    const advice =
      'read it with readTable of @alm/formats and give the result here, or load the model with readProblem';
    throw new AlmError('invalid-problem', `a model in a program cannot name the file '${fields.file}': ${advice}`);
  }
  const hasRows = Array.isArray(fields.rows) && !(fields.rows.length > 0 && isCell(fields.rows[0]));
  if (!hasRows && (fields.columns === undefined || isList(fields.columns))) return { columns: fields as never };
  const table = readFields(fields, ['rows', 'columns', 'key', 'source', 'lines', 'unclear']);
  if (table.rows && table.columns)
    throw new AlmError('invalid-problem', "has either 'rows' or 'columns', and not both");
  return { ...table, unclear: within('unclear', () => readMap(table.unclear, 'a map of messages')) } as Table;
}

function columnsOf(records: readonly unknown[]): Named {
  const columns = new Map<string, unknown[]>();
  for (let row = 0; row < records.length; row++) {
    const record = records[row] as Record<string, unknown>;
    if (typeof record !== 'object' || !record || Array.isArray(record) || record instanceof Date) {
      const advice = isCell(record) ? ". A list of labels belongs under 'sets'" : '';
      const { reason } = mustBe('a record such as { name: …, cost: … }', record);
      throw new AlmError('invalid-problem', reason + advice, { path: `[${row}]` });
    }
    for (const header of Object.keys(record)) {
      let cells = columns.get(header);
      if (!cells) columns.set(header, (cells = new Array<unknown>(records.length)));
      cells[row] = record[header];
    }
  }
  return [...columns];
}

function checkCells(
  header: string,
  cells: unknown,
  [first, { length }]: [string, { length?: number }],
  origin: Origin,
): asserts cells is ArrayLike<Cell> {
  if (!isList(cells)) throw mustBe('a list of cells', cells, header);
  if (cells.length > MAX_ENTRIES) throw new AlmError('limit-exceeded', `a table may have at most ${MAX_ENTRIES} rows`);
  if (cells.length !== length) {
    const reason = `${origin.title}: column '${header}' has ${cells.length} rows, but column '${first}' has ${length}`;
    throw new AlmError('size-mismatch', reason);
  }
}

/** A list of labels, or a formula whose different values they are. */
export function readSet(scope: Scope, name: string, given: unknown): LabelledTable {
  if (isList(given)) {
    scope.admit([given.length]);
    const labels = Array.from(given);
    const stray = labels.findIndex((label) => !isCell(label));
    if (stray >= 0) throw mustBe('text or a number', labels[stray], `[${stray}]`);
    return listOf(name, labels as Cell[]);
  }
  const values = typeof given === 'string' || given instanceof Term ? readData(scope, given) : undefined;
  if (values?.shape.length === 1) return distinct(asLabels(scope, values), name);
  throw mustBe('a list of labels, or a column such as orders.product', given);
}

/** The dimensions of a variable: tables, sets, parts of them, the different labels of a column, or plain lengths. */
export function readOver(scope: Scope, given: unknown): Frame {
  const read = (item: unknown): Frame => {
    if (isList(item)) throw new AlmError('invalid-problem', "must name a table or a set: put labels under 'sets'");
    const value = readData(scope, item);
    if (value.shape.length === 0 && !(value instanceof Cells)) return { shape: [scope.whole(value, 'a size', 1)] };
    const rows = value instanceof Cells ? allRows(scope, distinct(value)) : value;
    const [axis] = (rows instanceof Rows && rows.shape.length === 1 && rows.axes) || [];
    if (!axis) throw mustBe('a table or a set', item);
    if (axis.length === 0)
      throw new AlmError('size-mismatch', `${axis.table.origin.title} has no entries to range over`);
    axis.table.checkKey();
    return rows;
  };
  if (!Array.isArray(given)) return frameOf([read(given)]);
  if (given.length === 0) throw new AlmError('invalid-problem', 'must name at least one table or set');
  return frameOf(given.map((item, i) => within(`[${i}]`, () => read(item))));
}
