import { AlmError } from '@alm/core';
import { usualWidth } from './delimiter.js';
import { toLabel } from './labels.js';
import { isNumber } from './numbers.js';
import { isFilled, type Row } from './rows.js';
import { quoted, settings } from './settings.js';

/** The names of a table's columns, and where its rows begin. */
export interface Header {
  /** One for each field of the header, and '' where that is empty. */
  readonly names: readonly string[];
  /** The rows of the table lie below this line. */
  readonly line: number;
}

const filled = ({ fields }: Row): number => fields.filter(isFilled).length;
const hasNumber = ({ fields }: Row): boolean => fields.some(isNumber);
const isSpaced = ({ fields }: Row): boolean => fields.some((field) => /^ .*\S$/.test(field));
const isComment = ({ fields }: Row): boolean => fields[0].startsWith('#');

/** The header among the first rows of a file. What stands above it is a title. */
export function findHeader(head: readonly Row[], file: string | undefined, warn: (text: string) => void): Header {
  const first = firstWideRow(head);
  const at = afterPreamble(head, first);
  const { fields } = head[at];
  // Where blanks part the fields, the sign of a header that is written as a comment is a field too.
  const isSigned = fields[0] === '#' && head.at(-1)?.fields.length === fields.length - 1;
  const row = isSigned ? { ...head[at], fields: fields.slice(1) } : head[at];
  if (looksLikeData(row)) {
    const reason =
      `this row has the number ${quoted(row.fields.find(isNumber)?.trim() ?? '')}, so the table seems to have no header. ` +
      `Add a line that names the columns, or list the names in the option 'header'. If this is the header, set 'header' to ${row.line}`;
    throw new AlmError('invalid-file', reason, { file, line: row.line });
  }
  if (head.slice(0, at).some((above) => filled(above) > 1 && hasNumber(above) && !isComment(above)))
    warn(`line ${row.line} is taken for the header, and the lines above it are left out`);
  const units = head[at + 1];
  if (filled(row) === 1 && units?.line > row.line + 1 && !hasNumber(units) && head[at + 2]?.line === units.line + 1)
    warn(`line ${row.line} is taken for the header. If it is a title, set the option 'header' to ${units.line}`);
  if (!units || !isUnits(units, head.slice(at + 2))) return headerOf(row, file);
  warn(`line ${units.line} is taken for the columns' units, and left out`);
  return { ...headerOf(row, file), line: units.line };
}

/** A row with no number, no label and no mark of a missing value, that has text where the rows below have numbers. */
function isUnits(row: Row, below: readonly Row[]): boolean {
  const cells = row.fields.map((field) => field.trim());
  const isNumeric = (j: number): boolean => below.some(({ fields }) => isNumber(fields[j] ?? ''));
  if (row.fault || cells.some((cell) => /\d[.,]?\d|^#|^(n\/?a|nan|null|none)$/i.test(cell) || isNumber(cell)))
    return false;
  const overNumbers = cells.map((cell, j) => cell !== '' && isNumeric(j));
  return overNumbers.includes(true) && cells.every((cell, j) => overNumbers[j] || /^([-:]*|\(.*\)|\[.*\])$/.test(cell));
}

export function headerOf({ fields, line, fault }: Row, file?: string): Header {
  if (fault) throw new AlmError('syntax', fault, { file, line });
  const names = fields.map((field) =>
    toLabel(field.trim()).replace(/\s+/g, (blanks) => (blanks.includes('\n') ? ' ' : blanks)),
  );
  // NumPy writes the header as a comment.
  names[0] = names[0].replace(/^# (?!of )/, '');
  return checked({ names, line }, file);
}

export function checked(header: Header, file?: string): Header {
  const { names } = header;
  const place = { file, line: header.line || undefined };
  if (names.length > settings.maxColumns)
    throw new AlmError('limit-exceeded', `a table may have at most ${settings.maxColumns} columns`, place);
  const seen = new Map<string, number>();
  names.forEach((name, j) => {
    const reason = (): string => `columns ${seen.get(name)} and ${j + 1} are both named ${quoted(name)}: rename one`;
    if (name && seen.has(name)) throw new AlmError('duplicate-name', reason(), place);
    seen.set(name, j + 1);
  });
  return header;
}

/** The first row that spans the table, which a title does not. */
function firstWideRow(head: readonly Row[]): number {
  const split = head.filter(({ fields }) => fields.length > 1);
  const width = usualWidth(split);
  const usual = usualWidth(split.map((row) => ({ ...row, fields: row.fields.filter(isFilled) })));
  const at = head.findIndex((row, i) => {
    const next = head[i + 1];
    // The corner of a header may be empty, as above pandas' row numbers.
    const corner = row.fields.length === width && !isFilled(row.fields[0]) && next && isFilled(next.fields[0]) ? 1 : 0;
    const count = filled(row) + corner;
    if (count < Math.min(2, usual)) return false;
    if (!next) return true;
    const isFull = (other: Row): boolean => filled(other) >= usual;
    const numbersAt = head.findIndex((other, k) => k > i && hasNumber(other));
    const namesFollow = numbersAt > 0 && head.slice(i + 1, numbersAt).some(isFull);
    if (isComment(row) && (namesFollow || isComment(next))) return false;
    // A title with a delimiter in it gives itself away by a subtitle, a number, or the space after its comma.
    const isTitle =
      next.fields.length < width || (!hasNumber(next) && (hasNumber(row) || (isSpaced(row) && !isSpaced(next))));
    if (count >= usual) return !(namesFollow && isTitle);
    // A header may leave columns unnamed, if no fuller row of names comes before the numbers.
    return !namesFollow && !hasNumber(row) && isFull(next) && (hasNumber(next) || row.fields.length >= width);
  });
  return Math.max(at, 0);
}

/** Skips lines such as `Exported:,2024-03-01`, if an empty line parts them from a row of names above numbers. */
function afterPreamble(head: readonly Row[], first: number): number {
  const next = head.findIndex((row, i) => i > first && row.line > head[i - 1].line + 1);
  if (next < 0 || !head[next + 1] || hasNumber(head[next]) || !hasNumber(head[next + 1])) return first;
  if (filled(head[next]) < filled(head[next + 1])) return first;
  const block = head.slice(first, next);
  const isTable = !hasNumber(block[0]) && block.some(hasNumber) && !block[0].fields[0].trim().endsWith(':');
  return isTable ? first : next;
}

/** A header may have numbers if they count up, as years and periods do, after a name or an empty corner. */
function looksLikeData({ fields }: Row): boolean {
  const numbers = fields.filter(isNumber).map(Number);
  if (numbers.length === 0) return false;
  if (isNumber(fields[0])) return true;
  const isYear = (value: number): boolean => Number.isInteger(value) && value >= 1900 && value <= 2100;
  const countsUp = numbers.length > 1 && numbers.every((value, k) => value === numbers[0] + k) && numbers[0] <= 1;
  return !countsUp && !numbers.every(isYear);
}
