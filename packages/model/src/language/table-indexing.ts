import { Column, rowAt, type Origin } from '../labels/column.js';
import { listOf } from '../labels/table.js';
import { allRows, asLabels, Cells, Rows } from './cells.js';
import { NEW_AXIS, select, type Selector } from './indexing.js';
import { frameOf } from './keys.js';
import { distinct } from './lookup.js';
import type { Scope } from './scope.js';
import { entriesOf, type Tensor } from './tensor.js';

/** `from[selectors]`, for any value. */
export const index = (scope: Scope, from: Tensor, selectors: readonly Selector[]): Tensor =>
  from instanceof Rows ? selectFromTable(scope, from, selectors) : select(scope, from, selectors);

/** What brackets pick from a table: `t['header']` a column, `t[rows, headers]` a matrix, and anything else rows. */
function selectFromTable(scope: Scope, from: Rows, selectors: readonly Selector[]): Tensor {
  const { table } = from;
  const last = selectors[selectors.length - 1];
  if (table.isList || from.shape.length !== 1 || last === NEW_AXIS) return select(scope, from, selectors);
  const isHeader = last instanceof Cells && last.isLiteral && last.shape.length === 0;
  if (selectors.length === 1 && !isHeader) return select(scope, from, selectors);
  const rows = select(scope, from, selectors.length > 1 ? selectors.slice(0, -1) : [{}]) as Rows;
  if (isHeader) return rows.cells(table.column(String(last.label(0))));
  const others = table.columns.filter((column) => !table.key.includes(column)).map(({ name }) => name);
  const isNamed = last instanceof Cells || last instanceof Rows;
  const given = isNamed ? last : select(scope, allRows(scope, listOf('column', others)), [last]);
  const headers = asLabels(scope, given);
  const columns = Array.from({ length: entriesOf(given.shape) }, (_, k) => table.column(String(headers.label(k))));
  const across = given.axes || given.shape.length !== 1 ? given : allRows(scope, distinct(headers, 'column'));
  const frame = frameOf([
    rows,
    { shape: given.shape, axes: across.shape[0] === given.shape[0] ? across.axes : undefined },
  ]);
  const count = columns.length;
  const rowOf = (i: number): number => rowAt(rows, Math.floor(i / count));
  const cells = Array.from({ length: scope.admit(frame.shape) }, (_, i) => columns[i % count].cells[rowOf(i)]);
  const origin: Origin = {
    title: table.origin.title,
    row: (i) => table.origin.row(rowOf(i)),
    cell: (i) => columns[i % count].place(rowOf(i)),
  };
  // A column that cannot be read as numbers throws its own reason.
  columns.find(({ unclear }) => unclear !== undefined)?.number(0);
  return new Cells(scope, frame, new Column(table.name, cells, origin));
}
