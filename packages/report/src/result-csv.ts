// A result as CSV, with a row for each entry.
import { AlmError, matchName, unknownName, type Result } from '@alm/core';
import { csvCell, csvLine } from './csv.js';
import { entryTable, type EntryTable, type Label } from './entries.js';
import { quantities, type Kind } from './quantities.js';

/** Without a byte-order mark, Excel does not read a file as UTF-8. */
const MARK = '\ufeff';
const KINDS: Readonly<Record<Kind, string>> = { variables: 'variable', constraints: 'constraint', defined: 'defined' };
const NUMBER_TITLES = ['value', 'multiplier', 'standard error'];
/** Lines are joined this many at a time, so that their pieces are freed while they are young. */
const LINES_JOINED = 1000;

/**
 * The values and multipliers as CSV for a spreadsheet, with their labels and every digit. With `name`, it is the table of
 * that one variable, constraint or definition. Each row ends in the result's status.
 */
export function resultCsv(result: Omit<Result, 'history'>, name?: string): string {
  const kinds = Object.keys(KINDS) as Kind[];
  const all = kinds.flatMap((kind) => quantities(result, kind).map((quantity) => ({ kind, ...quantity })));
  const chosen = name === undefined ? all : [findQuantity(name, all)];
  const leading = name === undefined ? ['kind', 'name'] : [];
  const tables = chosen.map((quantity) => entryTable(quantity, [...leading, ...NUMBER_TITLES, 'status']));
  const keys = [...new Set(tables.flatMap((table) => table.keys.map(({ title }) => title)))];
  const numbers = result.standardErrors ? NUMBER_TITLES : NUMBER_TITLES.slice(0, 2);
  const layout = { keys, numbers, end: `${result.status}\n` };
  const objective = { size: 1, keys: [], columns: [{ title: 'value', numbers: [result.objective] }] };
  return [
    MARK + csvLine([...leading, ...keys, ...numbers, 'status']),
    name === undefined ? lines('objective,objective,', objective, layout) : '',
    ...chosen.map(({ kind, name: each }, k) =>
      lines(name === undefined ? `${KINDS[kind]},${csvCell(each)},` : '', tables[k], layout),
    ),
  ].join('');
}

/** What `name` stands for. Where a name has two meanings, `variables.NAME` or `constraints.NAME` tells them apart. */
export function findQuantity<Named extends { readonly kind: Kind; readonly name: string }>(
  name: string,
  all: readonly Named[],
): Named {
  const [paths, names] = [all.map((each) => `${each.kind}.${each.name}`), all.map((each) => each.name)];
  const path = matchName(name, paths);
  if (path !== undefined) return all[paths.indexOf(path)];
  const matched = matchName(name, names);
  const found = all.filter((each) => each.name === matched);
  if (found.length === 1) return found[0];
  if (found.length === 0) throw unknownName('name', name, names);
  const choices = found.map(({ kind }) => `${kind}.${name}`).join(' or ');
  throw new AlmError('invalid-option', `'${name}' has more than one meaning: write ${choices}`);
}

function lines(
  start: string,
  table: EntryTable,
  layout: { readonly keys: readonly string[]; readonly numbers: readonly string[]; readonly end: string },
): string {
  const keys = layout.keys.map((wanted) => table.keys.find(({ title }) => title === wanted));
  // The multiplier of a variable is that of its bound.
  const columns = layout.numbers.map((wanted) => table.columns.find(({ title }) => title.endsWith(wanted))?.numbers);
  const chunks: string[] = [];
  for (let from = 0; from < table.size; from += LINES_JOINED) {
    const chunk: string[] = [];
    for (let row = from; row < Math.min(table.size, from + LINES_JOINED); row++) {
      let line = start;
      for (const key of keys) line += key ? `${labelCell(key.at(row))},` : ',';
      for (const numbers of columns) line += `${csvCell(numbers?.[row])},`;
      chunk.push(line + layout.end);
    }
    chunks.push(chunk.join(''));
  }
  return chunks.join('');
}

/** A spreadsheet keeps 15 digits of a number, which would make two long codes one. */
const labelCell = (label: Label): string =>
  csvCell(typeof label === 'number' && Math.abs(label) >= 1e15 ? String(label) : label);

/** Whether `text` is as {@link resultCsv} writes it, with no column or row added, and so holds nobody's own work. */
export function isResultCsv(text: string): boolean {
  const header = /^\ufeff(?:[^\n]*,)?value,multiplier,(?:standard error,)?status\n/.exec(text)?.[0];
  if (header === undefined) return false;
  const row = /[^\n]*,(?:optimal|infeasible|unbounded|stalled|iteration-limit|time-limit|aborted|evaluation-error)\n/y;
  row.lastIndex = header.length;
  while (row.lastIndex < text.length) if (!row.test(text)) return false;
  return true;
}
