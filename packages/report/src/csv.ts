// Cells of CSV that a spreadsheet reads as they were meant.
import { printable } from './text.js';

export type CsvCell = string | number | undefined;

const MONTH =
  '(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)';
const DIGITS = String.raw`[\d\s.,:/-]`;

/** What a spreadsheet would compute or convert, whether it is quoted or not. */
const CONVERTED = new RegExp(
  `^(?:${[
    // A formula, also with the full-width signs.
    '[=+\\-@＝＋－＠]',
    // 007, 1-2, 1/2, 12:30, 1e5, 5%, $5, (5), 3 pm, 2024-01-31T12:00
    String.raw`\(?[$€£¥]?\s?[.,]?\d${DIGITS}*(?:[et][+-]?\d${DIGITS}*z?|[ap]m)?[%$€£¥]?\)?$`,
    // MARCH1, Jan-24, 1 May
    String.raw`(?:\d${DIGITS}*${MONTH}|${MONTH}[\s.,/-]*\d)${DIGITS}*$`,
    String.raw`(?:true|false|#[a-z/0]+[!?]|#n/a)$`,
  ].join('|')})`,
  'i',
);

/** Converting these loses nothing: a whole number within a spreadsheet's 15 digits, and a day in the ISO form. */
const UNCHANGED = /^(?:0|[1-9]\d{0,14}|[12]\d{3}-\d\d-\d\d)$/;

/** A number keeps every digit. Text that a spreadsheet would take for anything else gets a leading `'`. */
export function csvCell(value: CsvCell): string {
  if (value === undefined) return '';
  if (Number.isFinite(value)) return String(value);
  const text = printable(String(value));
  const inert = CONVERTED.test(text.trim()) && !UNCHANGED.test(text) ? `'${text}` : text;
  // Some spreadsheets split cells at a semicolon, hence the quotes for that too.
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const csvLine = (cells: readonly CsvCell[]): string => `${cells.map(csvCell).join(',')}\n`;
