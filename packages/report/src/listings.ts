// A result's numbers as tables of a page.
import type { Value } from '@alm/core';
import { causes } from './causes.js';
import { chooseRows, entryTable } from './entries.js';
import { element, type Markup } from './markup.js';
import { counted, formatNumber } from './numbers.js';
import { shapeOf, type Answer, type Quantity } from './quantities.js';
import { sections, type Section } from './sections.js';

/** How many entries of a vector, and rows of a matrix, stand beside its name. A longer one gets a table too. */
const SHOWN_ENTRIES = 8;
/** A table with more rows scrolls, and starts folded unless it has labels. */
const UNSCROLLED_ROWS = 12;
/** The most rows of one table, and of all tables of entries together, which keeps a page within a few megabytes. */
const [MOST_ROWS, MOST_ROWS_IN_ALL] = [2000, 20_000];
/** The most tables of entries in a section. */
const MOST_TABLES = 100;

const EVERYTHING = 'The result as CSV or JSON has them all.';

/** The conflict and the runaway variables. */
export function causeTables(result: Answer): Markup[] {
  return causes(result, MOST_ROWS).map(({ title, notes, titles, rows, more }) =>
    element(
      'div.listing',
      {},
      element('h2', {}, title),
      element('p', {}, notes.join(' ')),
      grid(title, titles, rows, titles.length),
      more > 0 && element('p.quiet', {}, `… and ${counted(more, 'other')}`),
    ),
  );
}

/** What is short stands beside its name. Whatever has labels gets a row for each entry, and so, last, does what is long. */
export function listings(result: Answer): Markup[] {
  const all = sections(result);
  const long = all.map(({ plain, repeats }) => (repeats ? [] : plain.filter(isLong)));
  const groups = [...all.map(({ tabular }) => tabular), ...long];
  const count = groups.reduce((sum, { length }) => sum + Math.min(length, MOST_TABLES), 0);
  const most = Math.min(MOST_ROWS, Math.ceil(MOST_ROWS_IN_ALL / count));
  function tables(title: string, group: readonly Quantity[]): Markup[] {
    const shown = group.slice(0, MOST_TABLES).map((quantity) => entries(title, quantity, most));
    const more = group.length - MOST_TABLES;
    return more > 0 ? [...shown, element('p.quiet', {}, `${title}: ${more} more have no table. ${EVERYTHING}`)] : shown;
  }
  // Short sections stand side by side, until one has tables.
  const blocks: Markup[] = [];
  const short: Markup[] = [];
  all.forEach((section, k) => {
    if (section.plain.length > 0 || section.note) short.push(named(section));
    if (short.length > 0 && (section.tabular.length > 0 || k === all.length - 1))
      blocks.push(element('div.columns', {}, short.splice(0)));
    blocks.push(...tables(section.title, section.tabular));
  });
  return [...blocks, ...all.flatMap(({ title }, k) => tables(title, long[k]))];
}

const isLong = ({ value }: Quantity): boolean => shapeOf(value).some((length) => length > SHOWN_ENTRIES);

function named({ title, note, plain }: Section): Markup {
  const rows = plain
    .slice(0, MOST_ROWS)
    .map(({ name, value }) => element('tr', {}, element('th', { scope: 'row' }, name), element('td', {}, show(value))));
  const more = plain.length - MOST_ROWS;
  const table = element('table.named', {}, element('caption', {}, title), element('tbody', {}, rows));
  return element(
    'div',
    {},
    rows.length > UNSCROLLED_ROWS ? scrolling(title, table) : table,
    more > 0 && element('p.quiet', {}, `… and ${counted(more, 'other')}. ${EVERYTHING}`),
    note !== undefined && element('p.notice', {}, note),
  );
}

function entries(section: string, quantity: Quantity, most: number): Markup {
  const { size, keys, columns } = entryTable(quantity);
  const { rows, note } = chooseRows(quantity, most);
  const title = `${section}: ${quantity.name}`;
  const titles = [...keys, ...columns].map((column) => column.title);
  const cells = rows.map((row) => [
    ...keys.map(({ at }) => `${at(row)}`),
    ...columns.map(({ numbers }) => formatNumber(numbers[row])),
  ]);
  return element(
    'details.listing',
    quantity.axes || size <= UNSCROLLED_ROWS ? { open: 'open' } : {},
    element('summary', {}, title, ' ', element('span.quiet', {}, size === 1 ? '1 entry' : `${size} entries`)),
    grid(title, titles, cells, keys.length),
    note !== undefined && element('p.quiet', {}, `${note} ${EVERYTHING}`),
  );
}

/** The first `labels` columns hold text, and the others numbers. */
function grid(title: string, titles: readonly string[], rows: readonly (readonly string[])[], labels: number): Markup {
  const head = titles.map((text, j) => element(j < labels ? 'th' : 'th.number', { scope: 'col' }, text));
  const cell = (text: string, j: number): Markup =>
    j < labels ? element('th', { scope: 'row' }, text) : element('td', {}, text);
  const body = rows.map((cells) => element('tr', {}, cells.map(cell)));
  return scrolling(
    title,
    element('table.entries', {}, element('thead', {}, element('tr', {}, head)), element('tbody', {}, body)),
  );
}

const scrolling = (title: string, table: Markup): Markup =>
  element('div.scroll.tall', { tabindex: 0, role: 'region', 'aria-label': title }, table);

function show(value: Value): Markup[] {
  if (typeof value === 'number') return [formatNumber(value)];
  if (!Array.isArray(value[0])) return vector(value as number[]);
  const rows = (value as number[][]).slice(0, SHOWN_ENTRIES).map(vector);
  if (value.length > SHOWN_ENTRIES) rows.push([`… ${value.length} rows in all`]);
  return rows.map((row) => element('div', {}, row));
}

/** Lines break between entries only, and not at the minus of an exponent. */
function vector(entries: readonly number[]): Markup[] {
  const shown = entries.slice(0, SHOWN_ENTRIES).map((entry) => formatNumber(entry, 6));
  if (entries.length > SHOWN_ENTRIES) shown.push(`… ${entries.length} in all`);
  if (shown.length === 0) return ['[]'];
  return shown.flatMap((text, k) => {
    const last = k === shown.length - 1;
    return [element('span.entry', {}, `${k === 0 ? '[' : ''}${text}${last ? ']' : ','}`), last ? '' : ' '];
  });
}
