// A result's numbers in a terminal.
import type { Result, Value } from '@alm/core';
import {
  causes,
  chooseRows,
  entryTable,
  sections,
  shapeOf,
  type Cause,
  type Quantity,
  type Section,
} from '@alm/report';
import { formatNumber, printable } from '../output.js';
import { shorten, widthOf } from './width.js';

/** Without `--all`: the entries of a vector or rows of a matrix beside a name, and the names or rows of a table. */
const SHOWN_ENTRIES = 8;
const SHOWN_ROWS = 20;
/** A wider label is shortened. With `--all` it is not, and pushes the rest of its own row aside. */
const WIDEST_LABEL = 41;
/** Likewise for the name of an entry, which holds all its labels. */
const WIDEST_ENTRY = 81;

/** The numbers, and then the conflict or the runaway variables. `cut` tells whether some were left out. */
export function showListings(result: Result, all: boolean): { text: string; cut: boolean } {
  const parts = sections(result);
  const found = causes(result, all ? Infinity : SHOWN_ROWS);
  const text = [...parts.map((part) => showSection(part, all)), ...found.map((cause) => showCause(cause, all))];
  return { text: text.join(''), cut: !all && (parts.some(isCut) || found.some((cause) => cause.more > 0)) };
}

const isLong = ({ value }: Quantity): boolean => shapeOf(value).some((length) => length > SHOWN_ENTRIES);

const isCut = ({ plain, tabular }: Section): boolean =>
  Math.max(plain.length, tabular.length) > SHOWN_ROWS ||
  plain.some(isLong) ||
  tabular.some(({ value }) => shapeOf(value).reduce((a, b) => a * b, 1) > SHOWN_ROWS);

function showSection({ title, note, plain, tabular, repeats }: Section, all: boolean): string {
  const short = all ? plain.filter((quantity) => !isLong(quantity)) : plain;
  const tables = all && !repeats ? [...tabular, ...plain.filter(isLong)] : tabular;
  const most = all ? Infinity : SHOWN_ROWS;
  const rows = short
    .slice(0, most)
    .flatMap(({ name, value }) => showValue(value).map((line, i) => [i === 0 ? name : '', line]));
  const listed = grid(rows, 2, all ? undefined : WIDEST_LABEL) + more(short.length - most) + sentence(note);
  return [
    listed && `\n${printable(title)}\n${listed}`,
    ...tables.slice(0, most).map((quantity) => showTable(title, quantity, all)),
    tables.length > most ? `\n${printable(title)}\n${more(tables.length - most)}` : '',
  ].join('');
}

function showTable(section: string, quantity: Quantity, all: boolean): string {
  const { keys, columns } = entryTable(quantity);
  const { rows, note } = chooseRows(quantity, all ? Infinity : SHOWN_ROWS);
  const cells = rows.map((row) => [
    ...keys.map(({ at }) => `${at(row)}`),
    ...columns.map(({ numbers }) => formatNumber(numbers[row])),
  ]);
  const titles = [...keys, ...columns].map(({ title }) => title);
  const table = grid([titles, ...cells], keys.length, all ? undefined : WIDEST_LABEL);
  return `\n${printable(`${section}: ${quantity.name}`)}\n${table}${sentence(note)}`;
}

function showCause({ title, notes, titles, rows, more: others }: Cause, all: boolean): string {
  const table = grid([titles, ...rows], titles.length, all ? undefined : WIDEST_ENTRY);
  return `\n${title}\n${table}${more(others)}${notes.map(sentence).join('')}`;
}

const sentence = (text?: string): string => (text ? `  ${printable(text)}\n` : '');
const more = (count: number): string => (count > 0 ? `  … and ${count} more\n` : '');

/** Indented columns. The first `labels` of them stand to the left, and the others to the right. */
function grid(rows: readonly (readonly string[])[], labels: number, widest?: number): string {
  const widths: number[] = [];
  const fitted = rows.map((row) =>
    row.map((text, j) => {
      const shown = widest && j < row.length - 1 ? shorten(printable(text), widest) : printable(text);
      widths[j] = Math.max(widths[j] ?? 0, Math.min(widthOf(shown), WIDEST_ENTRY));
      return shown;
    }),
  );
  const pad = (text: string, j: number): string => {
    const spaces = ' '.repeat(Math.max(0, widths[j] - widthOf(text)));
    return j < labels ? text + spaces : spaces + text;
  };
  return fitted.map((row) => `  ${row.map(pad).join('  ').trimEnd()}\n`).join('');
}

function showValue(value: Value): string[] {
  if (typeof value === 'number') return [formatNumber(value)];
  if (!Array.isArray(value[0])) return [showVector(value as number[])];
  const rows = (value as number[][]).slice(0, SHOWN_ENTRIES).map(showVector);
  return value.length > SHOWN_ENTRIES ? [...rows, `… ${value.length} rows in all`] : rows;
}

export function showVector(entries: readonly number[]): string {
  const shown = entries.slice(0, SHOWN_ENTRIES).map((entry) => formatNumber(entry));
  if (entries.length > SHOWN_ENTRIES) shown.push(`… ${entries.length} in all`);
  return `[${shown.join(', ')}]`;
}
