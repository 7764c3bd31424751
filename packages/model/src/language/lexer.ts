import { AlmError } from '@alm/core';

/** Each symbol, as typed or as pasted from a document, and the token that it is. */
// prettier-ignore
const SYMBOLS = {
  '+': '+', '-': '-', '*': '*', '/': '/', '^': '^', '**': '^', '(': '(', ')': ')', '[': '[', ']': ']', ',': ',',
  ':': ':', '<=': '<=', '>=': '>=', '==': '==', '<': '<', '>': '>', '!=': '!=', '≠': '!=',
  '−': '-', '–': '-', '‐': '-', '‑': '-', '×': '*', '·': '*', '⋅': '*', '∗': '*', '÷': '/', '≤': '<=', '⩽': '<=', '≦': '<=', '≥': '>=',
  '⩾': '>=', '≧': '>=',
} as const;

/** What is refused, because it could mean more than one thing or means something in another language. */
const ADVICE: Readonly<Record<string, string>> = {
  '=': "write '==' for an equation, not '='",
  '=<': "write '<=', not '=<'",
  '=>': "write '>=', not '=>'",
  '&': "write 'and' between conditions, not '&'",
  '!': "write 'not' before a condition, not '!'",
  '@': "write matmul(A, B) for a matrix product, not '@'",
  "'": 'write transpose(A) for a transpose',
  '|': "write abs(x) or norm(x), or 'or' between conditions, not '|'",
  '“': 'a typeset quotation mark is no quote: write " or leave the quotes out',
  '‘': "a typeset quotation mark is no quote: write ' or leave the quotes out",
  '√': "write sqrt(x), not '√'",
  '²': "write '^2', not '²'",
  '³': "write '^3', not '³'",
};

export type Token = (typeof SYMBOLS)[keyof typeof SYMBOLS] | 'number' | 'name' | 'text' | '.' | 'end';

export const NAME_PATTERN = '[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_₀-₉]*';

export const isName = (text: string): boolean =>
  /^[A-Za-z_]\w*$/.test(text) || new RegExp(`^${NAME_PATTERN}$`, 'u').test(text);

/** The names in a formula, apart from those of columns and what stands in quotes. */
export const namesIn = (text: string): string[] =>
  text
    .normalize()
    .match(new RegExp(`'[^']*'|"[^"]*"|\\.?${NAME_PATTERN}`, 'gu'))
    ?.filter(isName) ?? [];

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isQuote = (code: number): boolean => code === 34 || code === 39;
const isLetter = (code: number): boolean => ((code | 32) >= 97 && (code | 32) <= 122) || code === 95;

/** Reads a formula one token at a time. */
export class Lexer {
  token: Token = 'end';
  /** Where the token begins and ends. */
  start = 0;
  end = 0;
  /** The token's text if it is a name or in quotes, and its value if it is a number. */
  name = '';
  value = 0;
  /** Where an error thrown now belongs. */
  blame = 0;
  private numberPattern = /(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+−]?\d+)?/y;
  private namePattern?: RegExp;

  constructor(readonly text: string) {}

  /** The token as written, for messages. */
  get shown(): string {
    return this.token === 'end' ? 'the end of the formula' : `'${this.text.slice(this.start, this.end).slice(0, 40)}'`;
  }

  advance(): void {
    const { text } = this;
    let at = this.end;
    for (let code = text.charCodeAt(at); at < text.length; code = text.charCodeAt(++at)) {
      if (code !== 32 && ((code > 32 && code < 127) || !/[\s\u200b]/.test(text[at]))) break;
    }
    // A quote that clings to an operand is a transpose in other languages.
    const followsOperand = at === this.end && (this.token === 'name' || this.token === ')' || this.token === ']');
    this.start = this.blame = this.end = at;
    const code = text.charCodeAt(at);
    const next = text.charCodeAt(at + 1);
    if (at >= text.length) this.token = 'end';
    else if (isDigit(code) || (code === 46 && isDigit(next))) this.readNumber();
    else if (code === 46 && (isLetter(next) || isQuote(next) || next > 127)) [this.token, this.end] = ['.', at + 1];
    else if (isQuote(code) && !followsOperand) this.readText();
    else if (text[at] === '∞') [this.token, this.value, this.end] = ['number', Infinity, at + 1];
    else if (!((isLetter(code) || code > 127) && this.readName())) this.readSymbol();
  }

  private readNumber(): void {
    this.numberPattern.lastIndex = this.start;
    this.numberPattern.test(this.text);
    this.end = this.numberPattern.lastIndex;
    const written = this.text.slice(this.start, this.end);
    this.value = Number(written);
    if (Number.isNaN(this.value)) this.value = Number(written.replace(/d/i, 'e').replace('−', '-'));
    this.token = 'number';
  }

  /** A quote within the text is written twice. */
  private readText(): void {
    const { text, start } = this;
    const quote = text[start];
    let end = text.indexOf(quote, start + 1);
    while (end >= 0 && text[end + 1] === quote) end = text.indexOf(quote, end + 2);
    if (end < 0) throw new AlmError('syntax', `the text that begins here has no closing ${quote}`);
    this.name = text.slice(start + 1, end).replaceAll(quote + quote, quote);
    this.end = end + 1;
    this.token = 'text';
  }

  /** The Unicode pattern takes milliseconds to build, so names in ASCII do without it. */
  private readName(): boolean {
    const { text, start } = this;
    let end = start;
    while (isLetter(text.charCodeAt(end)) || isDigit(text.charCodeAt(end))) end++;
    this.name = text.slice(start, end);
    if (text.charCodeAt(end) > 127) {
      this.namePattern ??= new RegExp(NAME_PATTERN, 'uy');
      this.namePattern.lastIndex = start;
      if (!this.namePattern.test(text)) return false;
      end = this.namePattern.lastIndex;
      this.name = text.slice(start, end).normalize();
    }
    this.end = end;
    this.token = 'name';
    return true;
  }

  private readSymbol(): void {
    const { text, start } = this;
    const symbols: Readonly<Record<string, Token | undefined>> = SYMBOLS;
    const mayPair = '*=<>'.includes(text[start + 1]);
    for (let length = mayPair ? 2 : 1; length > 0; length--) {
      const written = text.slice(start, start + length);
      const token = symbols[written];
      if (token) {
        this.token = token;
        this.end = start + length;
        return;
      }
      if (written in ADVICE) throw new AlmError('syntax', ADVICE[written]);
    }
    const code = text.codePointAt(start) ?? 0;
    const character = String.fromCodePoint(code);
    const point = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    const shown = /\p{C}/u.test(character) ? point : code < 127 ? `'${character}'` : `'${character}' (${point})`;
    throw new AlmError('syntax', `unexpected character ${shown}`);
  }
}

/** Whether a comparison stands outside all brackets and quotes. */
export function hasOuterComparison(text: string): boolean {
  let depth = 0;
  for (const [found] of text.matchAll(/'[^']*'|"[^"]*"|[()[\]<>=≤≥⩽⩾≦≧]/g)) {
    if (found === '(' || found === '[') depth++;
    else if (found === ')' || found === ']') depth--;
    else if (depth <= 0 && found.length === 1) return true;
  }
  return depth !== 0 && /[<>=≤≥⩽⩾≦≧]/.test(text);
}
