import type { Tokens } from './tokens.js';

export type Section = 'constraints' | 'bounds' | 'integers' | 'binaries' | 'semi-continuous' | 'sos' | 'other' | 'end';

/** The end of a line, or the comment there. */
const LINE_END = String.raw`(?=[ \t]*(?:\\|\n|$))`;
/** What shows a word to be a name though it is spelt like a keyword, as in `gen <= 5` or `bound: x >= 1`. */
const NOT_A_NAME = String.raw`(?![^\s\\])(?![ \t]*(?:[-+*^<>=:]|free\b))`;

const heading = (words: string, after = NOT_A_NAME): RegExp =>
  new RegExp(`(?:${words.replaceAll(' ', '[ \\t]+')})${after}`, 'iy');

export const SENSE = heading('(?:min|max)(?:imi[sz]e|imum)?', String.raw`(?![^\s\\])(?![ \t]*:)`);
/** It can only follow the objective, where nothing else would fit. */
export const SUBJECT_TO = heading(String.raw`subject to|such that|s\.t\.?|st\.?`, String.raw`(?:[ \t]*:|(?![^\s\\]))`);

const HEADINGS: readonly (readonly [RegExp, Section])[] = [
  [heading('subject to|such that|lazy constraints|user cuts'), 'constraints'],
  [heading('general constraints|general constrs?|gen cons|genconstrs?|pwlobj|pwl|scenario', LINE_END), 'other'],
  [heading('bounds?', `(?:[ \\t]*:${LINE_END}|${NOT_A_NAME})`), 'bounds'],
  [heading('generals?|gen|integers?|int'), 'integers'],
  [heading('binary|binaries|bin'), 'binaries'],
  [heading('semi-continuous|semis?'), 'semi-continuous'],
  [heading('sos'), 'sos'],
  [heading('end'), 'end'],
];

/** The section that begins at this token, with its keyword as it is written. */
export function headingAt(tokens: Tokens): { readonly section: Section; readonly keyword: string } | undefined {
  if (!tokens.startsLine || !tokens.is('name')) return undefined;
  for (const [pattern, section] of HEADINGS) {
    const keyword = tokens.match(pattern);
    if (keyword) return { section, keyword };
  }
  return undefined;
}
