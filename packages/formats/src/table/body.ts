import { AlmError } from '@alm/core';
import type { Header } from './header.js';
import { isNumber } from './numbers.js';
import { isFilled, type Row, type Rows } from './rows.js';
import { quoted, settings } from './settings.js';

/** The part of a file below its header. */
export interface Body {
  readonly rows: Rows;
  readonly header: Header;
  readonly file?: string;
  /** The number of a last line that has no line break after it. */
  readonly unendedLine?: number;
  /** The line of a row of totals, which is no row of the table. */
  readonly totalsLine?: number;
}

/**
 * Visits the rows of the table, until `visit` returns false. Comments, and notes below the table, are left out. Returns
 * warnings.
 */
export function eachRecord(body: Body, visit: (row: Row) => boolean): string[] {
  const { rows, header, file } = body;
  const width = header.names.length;
  const named = header.names.reduce((last, name, j) => (name ? j + 1 : last), 0);
  const isWide = header.names.filter(Boolean).length > 1;
  const warnings: string[] = [];
  let previous = header.line;
  let count = 0;
  let short: Row | undefined;
  /** Lines of text after an empty line. They are notes, unless more of the table follows. */
  let notes: Row[] = [];

  const accept = (row: Row): boolean => {
    const { fields, line } = row;
    if (fields.length > width && fields.slice(width).some(isFilled)) throw tooLong(row, body);
    if (fields.length < named && !short) {
      const reason = `the last row has ${fields.length} of the header's ${named} fields; is the file cut short?`;
      if (line === body.unendedLine) throw new AlmError('invalid-file', reason, { file, line });
      short = row;
    }
    if (++count > settings.maxRows || count * width > settings.maxCells) {
      const reason = `a table may have at most ${settings.maxRows} rows and ${settings.maxCells} cells`;
      throw new AlmError('limit-exceeded', reason, { file, line });
    }
    return visit(row);
  };

  rows.each((row) => {
    const { fields, line, fault } = row;
    if (line <= header.line) return true;
    if (fault) throw new AlmError('syntax', fault, { file, line });
    const afterGap = line > previous + 1;
    previous = line;
    if (line === body.totalsLine || (fields.length < named && /^#(?!\d)/.test(fields[0]))) return true;
    if (isWide && count > 0 && isNote(row, named, afterGap || notes.length > 0)) return notes.push(row) > 0;
    if (notes.length === 0) return accept(row);
    const held = [...notes, row];
    notes = [];
    return held.every(accept);
  });
  if (short) {
    const { line, fields } = short;
    warnings.push(
      `line ${line} has ${fields.length} of the header's ${named} fields, so its last cells count as empty`,
    );
  }
  if (notes.length > 0) {
    const text = quoted(notes[0].fields.find(isFilled)?.trim() ?? '');
    warnings.push(`the text from line ${notes[0].line} on (${text}) is taken for a note below the table, and left out`);
  }
  return warnings;
}

/** A note such as `Source: survey` needs no empty line above it. */
function isNote({ fields }: Row, width: number, isApart: boolean): boolean {
  if (!isApart && fields.length >= width && (isFilled(fields[1]) || isFilled(fields[width - 1]))) return false;
  const isOneText = fields.filter(isFilled).length === 1;
  const isLabelled = /^\p{L}+:\s/u.test(fields[0]);
  if (!isApart) return isOneText && isLabelled;
  return !fields.some(isNumber) && (isOneText || isLabelled || fields.length !== width);
}

function tooLong({ fields, line }: Row, { rows, header, file }: Body): AlmError {
  const cause =
    rows.delimiter === ','
      ? 'A field with a comma in it, such as 1,5 or 1,000, needs quotes'
      : 'A field with the delimiter in it needs quotes';
  const where = header.line > 0 ? ` on line ${header.line}` : '';
  const reason = `this row has ${fields.length} fields, and the header${where} has ${header.names.length}. ${cause}`;
  return new AlmError('invalid-file', reason, { file, line });
}
