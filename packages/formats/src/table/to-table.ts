import type { Columns, Table } from '@alm/model';
import type { Column, Grid } from './columns.js';
import type { Header } from './header.js';

/** The columns under their names. One with no name is left out if it is empty or only numbers the rows. */
export function toTable(
  { columns, lines }: Grid,
  { names }: Header,
  source?: string,
): Table & { readonly columns: Columns; readonly lines: Int32Array } {
  const kept = columns.flatMap((column, j) => {
    const isEmpty = column.survey.numbers + column.survey.texts === 0;
    if (!names[j] && (isEmpty || (j === 0 && isRowNumbers(column)))) return [];
    let name = names[j] || `column${j + 1}`;
    while (!names[j] && names.includes(name)) name += '_';
    return [{ ...column, name }];
  });
  const isSecondHeader = kept.every(
    ({ survey }) => survey.text?.line === lines[0] && (survey.texts === 1 || survey.numbers === 0),
  );
  const hint =
    isSecondHeader && kept.length > 1 ? `. If that line is the header, set the option 'header' to ${lines[0]}` : '';
  // Unlike an assignment, fromEntries takes `__proto__` for a name like any other.
  return {
    columns: Object.fromEntries(kept.map(({ name, cells }) => [name, withNulls(cells)])),
    ...(source !== undefined && { source }),
    lines,
    unclear: Object.fromEntries(kept.flatMap(({ name, unclear }) => (unclear ? [[name, unclear + hint]] : []))),
  };
}

/** pandas and R number the rows in a first column with no name. */
const isRowNumbers = ({ cells }: Column): boolean =>
  cells instanceof Float64Array &&
  (cells[0] === 0 || cells[0] === 1) &&
  cells.every((cell, i) => cell === cells[0] + i);

function withNulls(cells: Column['cells']): Columns[string] {
  if (Array.isArray(cells) || !cells.includes(NaN)) return cells;
  return Array.from(cells, (cell) => (Number.isNaN(cell) ? null : cell));
}
