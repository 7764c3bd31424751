// Which column a name stands for.
import { AlmError, matchName } from '@alm/core';

/** In a name this short, such as `a` or `Km`, a capital makes another name. */
const SHORT = 2;

const withoutUnit = (header: string): string => header.replace(/(?:\([^()]*\)|\[[^[\]]*\])\s*$/, '');
const lettersOf = (text: string): string =>
  /^[A-Za-z\d]*$/.test(text) ? text : text.normalize('NFKC').replace(/[^\p{L}\p{N}]/gu, '');
const folded = (letters: string): string => (letters.length > SHORT ? letters.toLowerCase() : letters);

/** As in a model, a header may be written without its capitals, spaces, punctuation and unit. */
export function findHeader(name: string, headers: readonly string[], path: string): string | undefined {
  const exact = matchName(name, headers);
  if (exact !== undefined) return exact;
  const wanted = folded(lettersOf(name));
  const matches = (text: string): boolean => wanted !== '' && folded(lettersOf(text)) === wanted;
  const found = headers.filter((header) => matches(header) || matches(withoutUnit(header)));
  if (found.length <= 1) return found[0];
  const reason = `${name} could be the column '${found[0]}' or '${found[1]}': write the whole header, in quotes`;
  throw new AlmError('unknown-name', reason, { path });
}

/** Refuses a parameter whose name is very like that of a column which the formula does not use. */
export function refuseMisspelt(name: string, unused: readonly string[]): void {
  const stem = (text: string): string => lettersOf(withoutUnit(text)).toLowerCase();
  const header = unused.find((candidate) => isOneSlip(stem(name), stem(candidate)));
  if (header === undefined) return;
  const reason = `${name} is no column. Did you mean '${header}'? If ${name} is a parameter, give it a start`;
  throw new AlmError('unknown-name', reason, { path: 'formula' });
}

/** Whether two words are the same, or are long enough to tell and differ by one letter or by two that are swapped. */
function isOneSlip(a: string, b: string): boolean {
  if (a === b) return true;
  // `dose0` is a usual name for a parameter that goes with the column `dose`.
  if (Math.min(a.length, b.length) <= SHORT || a.replace(/\d+$/, '') === b.replace(/\d+$/, '')) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const [restA, restB] = [a.slice(same), b.slice(same)];
  const swapped = restA[1] + restA[0] + restA.slice(2) === restB;
  return swapped || restA.slice(1) === restB.slice(1) || restA.slice(1) === restB || restA === restB.slice(1);
}
