// What each name in a formula stands for: a column, a figure of a whole column, or a parameter.
import { AlmError, matchName, unknownName } from '@alm/core';

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*`;
const REFERENCE = `\`[^\`]*\`|${NAME}`;
/** A number, a figure of a column, or a name that is no function's. */
const TOKEN = /* @__PURE__ */ new RegExp(
  String.raw`(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+−]?\d+)?|(min|max|mean|sum)\s*\(\s*(${REFERENCE})\s*\)|(${REFERENCE})(\s*\()?`,
  'gu',
);
const CONSTANT = /^(pi|π|[iI]nf(inity)?)$/;

export type Figure = 'min' | 'max' | 'mean' | 'sum';

export interface Names {
  /** The formula with a plain name in place of each figure and each name in backticks, so that nothing else moves. */
  readonly text: string;
  /** By the name in `text`: the column's header. */
  readonly columns: Map<string, string>;
  readonly figures: Map<string, { readonly figure: Figure; readonly header: string }>;
  /** The other names, in the order in which they first appear. */
  readonly unknowns: string[];
}

export function readNames(formula: string, headers: readonly string[], path: string): Names {
  const names: Omit<Names, 'text'> = { columns: new Map(), figures: new Map(), unknowns: [] };
  let count = 0;
  const standIn = (written: string): string => {
    while (formula.includes(`_${count.toString(36)}`)) count++;
    return `_${(count++).toString(36)}`.padEnd(written.length);
  };
  const headerOf = (reference: string): string | undefined => {
    if (reference[0] !== '`') return findHeader(reference, headers);
    const header = matchName(reference.slice(1, -1), headers);
    if (header === undefined) throw unknownName('column', reference.slice(1, -1), headers, { path });
    return header;
  };
  const replace = (written: string, figure?: Figure, argument?: string, reference?: string, call?: string): string => {
    if (call !== undefined || (argument ?? reference) === undefined) return written;
    const name = (argument ?? (reference as string)).normalize();
    const header = headerOf(name);
    if (header === undefined) {
      if (figure) throw unknownName('column', name, headers, { path });
      if (!CONSTANT.test(name) && !names.unknowns.includes(name)) names.unknowns.push(name);
      return written;
    }
    const plain = figure || name[0] === '`' ? standIn(written) : written;
    if (figure) names.figures.set(plain.trim(), { figure, header });
    else names.columns.set(plain.trim().normalize(), header);
    return plain;
  };
  return { ...names, text: formula.replace(TOKEN, replace) };
}

/** The header that a plain name stands for. */
export function findHeader(name: string, headers: readonly string[]): string | undefined {
  return matchName(name, headers);
}

/** A header without its unit, and in one case and one word. */
const stem = (header: string): string =>
  header
    .replace(/\s*[([].*$/, '')
    .replace(/[\s_-]+/g, '')
    .toLowerCase();

/** Refuses a parameter whose name is very like that of a column which the formula does not use. */
export function refuseMisspelt(name: string, unused: readonly string[]): void {
  const header = unused.find((candidate) => isOneSlip(stem(name), stem(candidate)));
  if (header === undefined) return;
  const written = new RegExp(`^${NAME}$`, 'u').test(header) ? header : `\`${header}\``;
  const reason = `'${name}' is no column. Did you mean ${written}? If '${name}' is a parameter, give it a start`;
  throw new AlmError('unknown-name', reason, { path: 'formula' });
}

/** Whether two words are the same, or are long enough to tell and differ by one letter or by two that are swapped. */
function isOneSlip(a: string, b: string): boolean {
  if (a === b) return true;
  // `dose0` is a usual name for a parameter that goes with the column `dose`.
  if (Math.min(a.length, b.length) < 3 || a.replace(/\d+$/, '') === b.replace(/\d+$/, '')) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const [restA, restB] = [a.slice(same), b.slice(same)];
  const swapped = restA[1] + restA[0] + restA.slice(2) === restB;
  return swapped || restA.slice(1) === restB.slice(1) || restA.slice(1) === restB || restA === restB.slice(1);
}
