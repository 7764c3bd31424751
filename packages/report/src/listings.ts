// A result's numbers as tables of a page.
import type { Value } from '@alm/core';
import { causes } from './causes.js';
import { grid, jointListing, listingOf, scrolling, staticListing, UNSCROLLED_ROWS, type Listing } from './listing.js';
import { element, type Markup } from './markup.js';
import { counted, formatNumber } from './numbers.js';
import { shapeOf, type Answer, type Quantity } from './quantities.js';
import { sections, type Section } from './sections.js';

/** How many entries of a vector, and rows of a matrix, stand beside its name. A longer one gets a table too. */
const SHOWN_ENTRIES = 8;
/** The most rows of one table, and of all tables of entries together, which keeps a page quick to open. */
const [MOST_ROWS, MOST_ROWS_IN_ALL] = [2000, 20_000];
/** A section with more quantities than this has one table for them all. */
const MOST_NAMES = 100;

/** A piece of a summary. Whoever shows it decides how to show a table that may be very long. */
export type Block = Markup | Listing;

export const isListing = (block: Block): block is Listing => typeof block !== 'string' && 'cells' in block;

/** The blocks for a page without scripts. */
export function staticBlocks(blocks: readonly Block[]): Markup[] {
  const most = Math.min(MOST_ROWS, Math.ceil(MOST_ROWS_IN_ALL / blocks.filter(isListing).length));
  return blocks.map((block) => (isListing(block) ? staticListing(block, most) : block));
}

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
export function listings(result: Answer): Block[] {
  const all = sections(result);
  const blocks: Block[] = [];
  const last: Listing[] = [];
  // Short sections stand side by side, until one has tables.
  const short: Markup[] = [];
  all.forEach((section, k) => {
    const { title, note, plain, tabular, repeats } = section;
    const crowded = plain.length > MOST_NAMES;
    const own = [...(crowded && !repeats ? tables(title, plain) : []), ...tables(title, tabular)];
    if (!crowded && !repeats) last.push(...tables(title, plain.filter(isLong)));
    // What is only repeated here stands in the one table of its own section.
    const beside = crowded ? [] : plain;
    if (beside.length > 0 || note) short.push(named({ ...section, plain: beside }));
    if (short.length > 0 && (own.length > 0 || k === all.length - 1))
      blocks.push(element('div.columns', {}, short.splice(0)));
    blocks.push(...own);
  });
  return [...blocks, ...last];
}

const tables = (title: string, group: readonly Quantity[]): Listing[] =>
  group.length > MOST_NAMES ? [jointListing(title, group)] : group.map((quantity) => listingOf(title, quantity));

const isLong = ({ value }: Quantity): boolean => shapeOf(value).some((length) => length > SHOWN_ENTRIES);

function named({ title, note, plain }: Section): Markup {
  const rows = plain.map(({ name, value }) =>
    element('tr', {}, element('th', { scope: 'row' }, name), element('td', {}, show(value))),
  );
  const table = element('table.named', {}, element('caption', {}, title), element('tbody', {}, rows));
  return element(
    'div',
    {},
    rows.length > UNSCROLLED_ROWS ? scrolling(title, table) : table,
    note !== undefined && element('p.notice', {}, note),
  );
}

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
