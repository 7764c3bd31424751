// The build copies these in from the sources of @alm/report, so the plotting libraries are not loaded with them.
export { formatNumber, printable } from '@alm/report';

/** One line of JSON, in which a number that is not finite is the string "Infinity", "-Infinity" or "NaN". */
export function jsonLine(record: object): string {
  const plain = (_key: string, value: unknown): unknown => {
    if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
    return value instanceof Float64Array ? Array.from(value) : value;
  };
  // JSON leaves these control characters as they are, and a terminal would obey some.
  const escape = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`;
  return `${JSON.stringify(record, plain).replace(/[\u007f-\u009f]/g, escape)}\n`;
}

/** The libraries know nothing of flags. Here are their words that a flag answers, and the advice that follows them. */
const ADVICE: readonly (readonly [words: RegExp, advice: string])[] = [
  [/needs bounds on every variable, and .* lacks one/, ' (the command takes --box=LOW,HIGH)'],
  [/this is not a saved result, .*/, '; alm solve --output writes one'],
  [/Test the Φ with the axiom checker/, ' (alm axioms)'],
];

export const withAdvice = (message: string): string =>
  ADVICE.reduce((text, [words, advice]) => text.replace(words, (found) => found + advice), message);

/** What went wrong, without a stack trace. */
export const messageOf = (error: unknown): string => withAdvice(error instanceof Error ? error.message : String(error));
