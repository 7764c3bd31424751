// A table of any length, whose rows are made when they are asked for.
import { chooseRows, entryNamesOf, entryTable } from './entries.js';
import { element, type Markup } from './markup.js';
import { formatNumber } from './numbers.js';
import { flatten, type Quantity } from './quantities.js';

export interface Listing {
  readonly title: string;
  readonly size: number;
  /** The titles of the columns. The first `labels` of them hold text, and the others numbers. */
  readonly titles: readonly string[];
  readonly labels: number;
  /** It starts unfolded. */
  readonly open: boolean;
  /** The numbers that stand for the rows, as a quantity of their own. */
  readonly quantity: Quantity;
  /** Those numbers, by row. */
  readonly values: readonly number[];
  /** A row's labels, and its numbers with every digit. A number is missing where the column does not apply. */
  cells(row: number): (string | number | undefined)[];
}

/** A table with more rows scrolls, and starts folded unless it has labels. */
export const UNSCROLLED_ROWS = 12;

export function listingOf(section: string, quantity: Quantity): Listing {
  const { size, keys, columns } = entryTable(quantity);
  return {
    title: `${section}: ${quantity.name}`,
    size,
    titles: [...keys, ...columns].map(({ title }) => title),
    labels: keys.length,
    open: quantity.axes !== undefined || size <= UNSCROLLED_ROWS,
    quantity,
    values: flatten(quantity.value),
    cells: (row) => [...keys.map(({ at }) => at(row)), ...columns.map(({ numbers }) => numbers[row])],
  };
}

/** One table for quantities that are too many for a table each. Each entry goes by its full name. */
export function jointListing(title: string, all: readonly Quantity[]): Listing {
  const names = all.flatMap(entryNamesOf);
  const titles = [...new Set(all.flatMap(({ columns }) => columns.map(([each]) => each)))];
  const columns = titles.map((wanted) =>
    all.flatMap(({ value, columns }): readonly (number | undefined)[] => {
      const found = columns.find(([each]) => each === wanted);
      return found ? flatten(found[1]) : flatten(value).map(() => undefined);
    }),
  );
  const value = all.flatMap((quantity) => flatten(quantity.value));
  const [own] = all[0].columns.find(([, numbers]) => numbers === all[0].value) ?? ['value'];
  return {
    title,
    size: names.length,
    titles: ['name', ...titles],
    labels: 1,
    open: true,
    quantity: { name: title, value, columns: [[own, value]] },
    values: value,
    cells: (row) => [names[row], ...columns.map((numbers) => numbers[row])],
  };
}

const shownCells = ({ cells, labels }: Listing, row: number): string[] =>
  cells(row).map((cell = '', j) => (j >= labels && typeof cell === 'number' ? formatNumber(cell) : `${cell}`));

/** Some rows of a listing. */
export function listingRows(listing: Listing, rows: readonly number[]): Markup {
  const cells = rows.map((row) => shownCells(listing, row));
  return grid(listing.title, listing.titles, cells, listing.labels);
}

export function listingHeading({ title, size }: Listing): Markup {
  return element('summary', {}, title, ' ', element('span.quiet', {}, size === 1 ? '1 entry' : `${size} entries`));
}

/** A listing for a page without scripts: a table of `most` rows, and all of a longer one as text, which costs far less. */
export function staticListing(listing: Listing, most: number): Markup {
  const { rows, note } = chooseRows(listing.quantity, most);
  return element(
    'details.listing',
    listing.open ? { open: 'open' } : {},
    listingHeading(listing),
    listingRows(listing, rows),
    note !== undefined && [element('p.quiet', {}, note), asText(listing)],
  );
}

function asText(listing: Listing): Markup {
  const lines = Array.from({ length: listing.size }, (_, row) => shownCells(listing, row).join('\t'));
  return element(
    'details.listing',
    {},
    element('summary', {}, `All ${listing.size} entries as text`),
    element('pre.scroll.tall', { tabindex: 0 }, `${listing.titles.join('\t')}\n${lines.join('\n')}`),
  );
}

/** The first `labels` columns hold text, and the others numbers. */
export function grid(
  title: string,
  titles: readonly string[],
  rows: readonly (readonly string[])[],
  labels: number,
): Markup {
  const head = titles.map((text, j) => element(j < labels ? 'th' : 'th.number', { scope: 'col' }, text));
  const cell = (text: string, j: number): Markup =>
    j < labels ? element('th', { scope: 'row' }, text) : element('td', {}, text);
  const body = rows.map((cells) => element('tr', {}, cells.map(cell)));
  return scrolling(
    title,
    element('table.entries', {}, element('thead', {}, element('tr', {}, head)), element('tbody', {}, body)),
  );
}

export const scrolling = (title: string, table: Markup): Markup =>
  element('div.scroll.tall', { tabindex: 0, role: 'region', 'aria-label': title }, table);
