import { AlmError } from '@alm/core';
import { toText } from '../bytes/text.js';
import { unpack } from '../bytes/unpack.js';

const SAVE = 'save the sheet as CSV';

/** What is given in place of a table by mistake, by its first bytes. */
const BINARY: readonly (readonly [string, string])[] = [
  ['PK\x03\x04', `this is a spreadsheet's own file (.xlsx, .ods) or a zip archive: ${SAVE}`],
  ['\xd0\xcf\x11\xe0', `this is a spreadsheet's own file (.xls): ${SAVE}`],
  ['PAR1\x15', 'this is a Parquet file: save the table as CSV'],
  ['SQLite format 3', 'this is an SQLite database: save the table as CSV'],
  ['%PDF-', 'this is a PDF document, not a table in CSV'],
];

/** The same, for files that are text. */
const MARKUP: readonly (readonly [RegExp, string])[] = [
  [/^\s*<(!doctype|html|\?xml|table)\b/i, 'this is a web page or an XML document, not a table in CSV'],
  [/^\s*(\[\s*[[{]|\{\s*"[^"\n]*"\s*:)/, 'this is JSON, not a table in CSV'],
  [/^\{\\rtf/, 'this is a rich text document: save it as plain text'],
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer, and the table itself has not been fetched'],
];

/** The longest of the signatures, with room for blanks. */
const HEAD = 200;

/** The text of a table's file, whose lines end in \n. */
export function tableText(content: Uint8Array | ArrayBuffer | string, maxBytes: number, file?: string): string {
  const given = content instanceof ArrayBuffer ? new Uint8Array(content) : content;
  const head = ArrayBuffer.isView(given) ? String.fromCharCode(...given.subarray(0, HEAD)) : String(given);
  const binary = BINARY.find(([signature]) => head.startsWith(signature));
  if (binary) throw new AlmError('unsupported', binary[1], { file });
  const text = toText(unpack(given, maxBytes, file));
  const markup = MARKUP.find(([pattern]) => pattern.test(text.slice(0, HEAD)));
  if (markup) throw new AlmError('unsupported', markup[1], { file });
  if (!text.includes('\0')) return withoutFences(text);
  throw new AlmError('invalid-file', 'the file holds zero bytes, so it is damaged or is no text', { file });
}

/** A table that was copied from Markdown may still have its fences. Their lines stay, so that the others keep their numbers. */
const withoutFences = (text: string): string => (text.includes('```') ? text.replace(/^```\w*[ \t]*$/gm, '') : text);
