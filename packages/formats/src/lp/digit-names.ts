// Names that begin with a digit. CPLEX forbids them, but HiGHS writes them, always after a coefficient and a blank.
import { AlmError } from '@alm/core';
import { andOthers, quote } from '../linear/words.js';
import { INFINITY, type ExpressionReader } from './expression.js';

/** The start of a bound: a word, a relation, a second word, and perhaps a second relation. */
const SIDES = /[^\s<>=≤≥]+\s*[<>=≤≥]+\s*([^\s<>=≤≥\\]+)\s*([<>=≤≥])?/y;

const isNumber = (word: string): boolean => !Number.isNaN(Number(word));

/** Takes the number with which a bound seems to begin for a variable's name, if the bound can be read only so. */
export function readLeadingName({ tokens, program }: ExpressionReader): void {
  const { positions } = program.columns;
  const first = tokens.digitName;
  if (!first || !positions.has(first)) return;
  const [, second, secondRelation] = tokens.groups(SIDES) ?? [];
  if (!isNumber(first) || !second) return tokens.readAsName();
  if (secondRelation) return;
  if (!positions.has(second)) {
    if (/^[-+.\d]/.test(second) || INFINITY.test(second)) tokens.readAsName();
    return;
  }
  if (!isNumber(second)) return;
  throw tokens.error(
    `${quote(first)} and ${quote(second)} are both variables, so this may bound either: put '+' before the number`,
  );
}

/** Refuses a term such as `2x` or `3` if it is a variable's name too, and warns of such names, which may be slips. */
export function checkDigitNames({ program, digitTerms }: ExpressionReader): void {
  const { names, positions } = program.columns;
  for (const [term, line] of digitTerms) {
    if (!positions.has(term)) continue;
    const reason = `${quote(term)} is the name of a variable, but is read here as beginning with a number: write ${quote(`1 ${term}`)} for the variable, or else spell the number differently`;
    throw new AlmError('syntax', reason, { file: program.file, line });
  }
  const found = names.filter((name) => /^\.?\d/.test(name));
  if (found.length === 0) return;
  program.warnings.push(
    `words that begin with a digit were read as names of variables: ${quote(found[0])}${andOthers(found.length)}`,
  );
}
