import { AlmError, option, readOptions, unknownName, type OptionRule } from '@alm/core';
import type { Columns, Table } from '@alm/model';
import { MAX_BYTES } from '../bytes/unpack.js';
import type { Body } from './body.js';
import { readColumns, type Grid } from './columns.js';
import { detectDelimiter, STATED_DELIMITER } from './delimiter.js';
import { checked, findHeader, headerOf, type Header } from './header.js';
import { Rows } from './rows.js';
import { settings } from './settings.js';
import { tableText } from './text.js';
import { toTable } from './to-table.js';
import { endsInTotals, keptTotal } from './totals.js';

/** How a table's file is read. Whatever is not given is worked out from the file. */
export interface TableOptions {
  /** The file's name, for messages. */
  readonly file?: string;
  /** The character between fields. A space stands for any run of spaces and tabs. */
  readonly delimiter?: string;
  /** The decimal mark. The other of the two then separates thousands. */
  readonly decimal?: '.' | ',';
  /** The line of the header, counting from 1, or the names of the columns if the file has no header. */
  readonly header?: number | readonly string[];
  /** Columns that are labels even if they look like numbers, such as 1.1 and 1.10. */
  readonly text?: readonly string[];
  /** Whether the last row holds totals, and is to be left out. */
  readonly totals?: boolean;
  /** The most bytes that the file may have once decompressed. The default, 500,000,000, is also the greatest. */
  readonly maxBytes?: number;
  /** Is told of what was left out or filled in, such as a row of totals. */
  readonly onWarning?: (warning: string) => void;
}

const isNames = (value: unknown): boolean => Array.isArray(value) && value.every((name) => typeof name === 'string');
const optional = <Value>(expects: string, accepts: (value: unknown) => boolean): OptionRule<Value | undefined> => ({
  default: undefined,
  expects,
  accepts,
});

/** Reads a table in CSV or TSV, as spreadsheets and people save them. A fault in the file throws an `AlmError`. */
export function readTable(
  content: Uint8Array | ArrayBuffer | string,
  options?: TableOptions,
): Table & { readonly columns: Columns; readonly lines: ArrayLike<number> } {
  const given = readOptions('readTable', options, {
    file: optional<string>('text', (value) => typeof value === 'string'),
    delimiter: optional<string>(
      'one character other than a quote, such as ";" or "\\t"',
      (value) => typeof value === 'string' && /^([^"\r\n\ufeff]|\\t)$/.test(value),
    ),
    decimal: optional<'.' | ','>("'.' or ','", (value) => value === '.' || value === ','),
    header: optional<number | readonly string[]>('the number of a line, or a list of names', (value) =>
      typeof value === 'number' ? Number.isInteger(value) && value > 0 : isNames(value) && String(value) !== '',
    ),
    text: { default: [] as readonly string[], expects: 'a list of names of columns', accepts: isNames },
    totals: optional<boolean>('true or false', (value) => typeof value === 'boolean'),
    maxBytes: option.number(MAX_BYTES, 0, MAX_BYTES),
    onWarning: optional<(warning: string) => void>('a function', (value) => typeof value === 'function'),
  });
  const { file, decimal, totals, onWarning: warn = () => {} } = given;
  const whole = tableText(content, given.maxBytes, file);
  const stated = STATED_DELIMITER.exec(whole);
  const text = stated ? whole.slice(stated[0].length) : whole;
  const rows = new Rows(text, given.delimiter?.replace('\\t', '\t') ?? stated?.[1] ?? detectDelimiter(text));
  const header = readHeader(rows, given.header, file, warn);
  const unknown = given.text.find((name) => !header.names.includes(name));
  if (unknown !== undefined) throw unknownName('column', unknown, header.names, { file });

  const capacity = countLines(text);
  const body: Body = { rows, header, file, unendedLine: text.endsWith('\n') ? undefined : capacity };
  const read = (totalsLine?: number): Grid =>
    readColumns({ ...body, totalsLine }, { decimal, text: given.text, capacity });
  let grid = read();
  const line = grid.last?.line;
  const found = totals === undefined && endsInTotals(grid);
  if (totals || found) grid = read(line);
  if (grid.lines.length === 0)
    throw new AlmError('invalid-file', 'the table has no rows below its header', { file, line: header.line || 1 });
  const leftOut = `line ${line} holds totals and is left out. Set the option 'totals' to true to accept that, or to false to keep it`;
  for (const warning of [...grid.warnings, found && leftOut, totals === undefined && keptTotal(grid)])
    if (warning) warn(warning);
  return toTable(grid, header, file);
}

function readHeader(
  rows: Rows,
  given: TableOptions['header'],
  file: string | undefined,
  warn: (text: string) => void,
): Header {
  if (typeof given === 'object') return checked({ names: given, line: 0 }, file);
  const head = rows.head(given ?? settings.headRows);
  if (head.length === 0) throw new AlmError('invalid-file', 'the file is empty', { file });
  if (given === undefined) return findHeader(head, file, warn);
  const row = head.find(({ line }) => line === given);
  if (row) return headerOf(row, file);
  throw new AlmError('invalid-option', `the header cannot be on line ${given}, where no row begins`, { file });
}

function countLines(text: string): number {
  let count = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
