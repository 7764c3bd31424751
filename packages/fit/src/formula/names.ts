// What each name in a formula stands for: a column, a figure of a whole column, or a parameter.
import { unknownName } from '@alm/core';
import { isDate } from '../data/data.js';
import { findHeader } from '../data/headers.js';

export const QUOTED = `'(?:[^']|'')*'|"(?:[^"]|"")*"`;
const REFERENCE = String.raw`${QUOTED}|[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*`;
const PATTERN = [
  String.raw`(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+−]?\d+)?`,
  String.raw`(min|max|mean|sum)\s*\(\s*(${REFERENCE})\s*\)`,
  String.raw`(${REFERENCE})(?:(\s*\()|\s*(==|!=|≠)\s*(${QUOTED}))?`,
].join('|');
const WORD = /^(pi|π|[iI]nf(inity)?|and|or|not)$/;

/** Unicode's letters take milliseconds to compile, so a formula in ASCII does without them. */
const patterns: RegExp[] = [];
function tokensOf(formula: string): RegExp {
  if (/[^\s -~]/.test(formula)) return (patterns[0] ??= new RegExp(PATTERN, 'gu'));
  return (patterns[1] ??= new RegExp(PATTERN.replaceAll('\\p{L}', 'A-Za-z').replaceAll('\\p{M}\\p{Nd}', '\\d'), 'g'));
}

export type Figure = 'min' | 'max' | 'mean' | 'sum';

/** A column of numbers, or the condition that a column of labels has one of them, or does not. */
export interface ColumnUse {
  readonly header: string;
  readonly condition?: { readonly label: string; readonly equal: boolean };
}

export interface Names {
  /** The formula with a plain name in place of each figure, condition on labels and header in quotes. Nothing moves. */
  readonly text: string;
  /** By the name in `text`. */
  readonly columns: Map<string, ColumnUse>;
  readonly figures: Map<string, { readonly figure: Figure; readonly header: string }>;
  /** The other names, in the order in which they first appear. */
  readonly unknowns: string[];
}

/** What is known before a formula is read. */
export interface Context {
  readonly headers: readonly string[];
  readonly path: string;
  /** Names that are known to be parameters. */
  readonly declared?: readonly string[];
  /** By header, the name under which it is used so far. No other name is then taken for a loose spelling of it. */
  readonly spellings?: Map<string, string>;
}

const isQuoted = (reference: string): boolean => reference[0] === "'" || reference[0] === '"';
const unquoted = (text: string): string => text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);

export function readNames(formula: string, { headers, path, declared = [], spellings = new Map() }: Context): Names {
  const [columns, figures, unknowns]: [Names['columns'], Names['figures'], string[]] = [new Map(), new Map(), []];
  const tokens = [...formula.matchAll(tokensOf(formula))];
  for (const token of tokens) {
    const name = token[2] ?? token[3];
    if (headers.includes(name)) spellings.set(name, name);
  }
  const headerOf = (name: string): string | undefined => {
    if (headers.includes(name)) return name;
    if (isQuoted(name)) return findHeader(unquoted(name), headers, path);
    const header = declared.includes(name) || WORD.test(name) ? undefined : findHeader(name, headers, path);
    if (header === undefined || (spellings.get(header) ?? name) !== name) return undefined;
    spellings.set(header, name);
    return header;
  };

  let text = formula;
  let count = 0;
  const standIn = (at: number, length: number): string => {
    while (text.includes(`_${count.toString(36)}`)) count++;
    const name = `_${(count++).toString(36)}`;
    text = text.slice(0, at) + name.padEnd(length) + text.slice(at + length);
    return name;
  };
  for (const token of tokens) {
    const [written, figure, argument, reference = argument, call, test, label] = token as (string | undefined)[];
    if (reference === undefined || call !== undefined) continue;
    const name = isQuoted(reference) ? reference : reference.normalize();
    const header = headerOf(name);
    if (header === undefined) {
      if (isQuoted(name) && isDate(unquoted(name))) continue;
      if (figure || test || isQuoted(name))
        throw unknownName('column', isQuoted(name) ? unquoted(name) : name, headers, { path });
      if (!WORD.test(name) && !unknowns.includes(name)) unknowns.push(name);
    } else if (figure || label || isQuoted(name)) {
      const plain = standIn(token.index, (written as string).length);
      if (figure) figures.set(plain, { figure: figure as Figure, header });
      else
        columns.set(plain, { header, condition: label ? { label: unquoted(label), equal: test === '==' } : undefined });
    } else columns.set(name, { header });
  }
  return { text, columns, figures, unknowns };
}
