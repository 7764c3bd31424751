import { AlmError } from '@alm/core';
import { plainSigns, toText } from '../bytes/text.js';
import { INTEGERS, relaxable } from '../relax.js';
import { BinaryScanner, TextScanner, type Scanner } from './scanner.js';

/** What the ten lines at the top of an .nl file say. They are text in both forms. */
export interface NlHeader {
  readonly binary: boolean;
  /** The option words of the first line, which a .sol file repeats. */
  readonly options: readonly number[];
  /** The tolerance on bounds that follows the options when the second of them is 3. */
  readonly boundTolerance?: number;
  readonly variables: number;
  readonly rows: number;
  readonly objectives: number;
  readonly definedVariables: number;
  /** The number of variables that must be whole. */
  readonly integers: number;
  readonly jacobianEntries: number;
  readonly gradientEntries: number;
}

const HEADER_LINES = 10;
/** The value of the header's `arith` field for IEEE numbers with the high byte first. */
const BIG_ENDIAN = 2;

export const refusals = {
  logical: 'logical constraints are not supported',
  complementarity: 'complementarity constraints are not supported',
  imported: 'imported functions are not supported',
} as const;

/** Reads the header, refusing what cannot be solved, and returns a scanner for the rest. */
export function openNl(bytes: Uint8Array, file: string | undefined, relax: boolean): [NlHeader, Scanner] {
  const binary = bytes[0] === 'b'.charCodeAt(0);
  const textLength = binary ? headerLength(bytes) : bytes.length;
  const text = new TextScanner(plainSigns(toText(bytes.subarray(0, textLength))), file);
  if (text.atEnd()) throw text.error('the file is empty');
  if (text.key() !== (binary ? 'b' : 'g')) throw text.error("this is not an .nl file, which begins with 'g' or 'b'");
  const options: number[] = [];
  for (let left = text.hasField() ? text.integer() : 0; left > 0; left--) options.push(text.integer());
  const boundTolerance = options[1] === 3 && text.hasField() ? text.real() : undefined;
  text.endRecord();

  const [variables, rows, objectives, , , logical] = readCounts(text, 3);
  if (logical > 0) throw text.error(refusals.logical, 'unsupported');
  const [, , complementary] = readCounts(text, 2);
  if (complementary > 0) throw text.error(refusals.complementarity, 'unsupported');
  readCounts(text, 2); // network constraints
  readCounts(text, 2); // nonlinear variables
  const [, functions, arithmetic] = readCounts(text, 2);
  if (functions > 0) throw text.error(refusals.imported, 'unsupported');
  if (binary && arithmetic > BIG_ENDIAN) throw text.error('only IEEE numbers can be read', 'unsupported');
  const integers = total(readCounts(text, 2));
  if (integers > 0 && !relax) throw text.error(relaxable(INTEGERS, integers), 'unsupported');
  const [jacobianEntries, gradientEntries] = readCounts(text, 2);
  readCounts(text, 2); // lengths of names
  const definedVariables = total(readCounts(text, 3));

  const body = binary ? new BinaryScanner(bytes, textLength, arithmetic !== BIG_ENDIAN, file) : text;
  const promises = [
    [variables, 'variables', 2],
    [rows, 'constraints', 2],
    [objectives, 'objectives', 2],
    [definedVariables, 'defined variables', HEADER_LINES],
  ] as const;
  for (const [count, what, line] of promises) {
    if (count <= body.remaining) continue;
    const reason = `the header promises ${count} ${what}, more than the file holds; it may have been cut short`;
    throw new AlmError('invalid-file', reason, { file, line });
  }
  const sizes = { variables, rows, objectives, definedVariables, integers, jacobianEntries, gradientEntries };
  return [{ binary, options, boundTolerance, ...sizes }, body];
}

/** A line of at least `least` counts. Older writers leave out the later ones, and no line has more than six. */
function readCounts(text: TextScanner, least: number): number[] {
  const counts = [0, 0, 0, 0, 0, 0];
  for (let k = 0; k < least || (k < counts.length && text.hasField()); k++) {
    counts[k] = text.integer();
    if (counts[k] < 0) throw text.error(`a count cannot be ${counts[k]}`);
  }
  text.endRecord();
  return counts;
}

function total(counts: number[]): number {
  return counts.reduce((sum, count) => sum + count);
}

function headerLength(bytes: Uint8Array): number {
  let length = 0;
  for (let line = 0; line < HEADER_LINES; line++) {
    length = bytes.indexOf(10, length) + 1;
    if (length === 0) return bytes.length;
  }
  return length;
}
