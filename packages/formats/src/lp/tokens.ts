import { AlmError, type ErrorCode, type Place } from '@alm/core';
import { plainSigns } from '../bytes/text.js';
import { quote } from '../linear/words.js';

export type Relation = '<=' | '>=' | '=';
/** A `misprint` begins like a number and goes on as none does, as `1,5` and `1.2.3` do. */
type Kind = 'name' | 'number' | 'misprint' | Relation | '+' | '-' | '->' | '*' | '^' | '/' | '[' | ']' | ':' | 'end';

const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?/iy;
/** Gurobi and others write subscripts in square brackets, which otherwise enclose quadratic terms. */
const NAME = /[^\s+\-*^<>=≤≥:\\[\]]+(?:\[[^\s[\]]*\][^\s+\-*^<>=≤≥:\\[\]]*)*/y;
const OPERATOR = /->|[<>]=?|=[<>=]?|[-+*^/[\]:≤≥]/y;
const RELATIONS: Readonly<Record<string, Relation>> = {
  ...{ '<': '<=', '=<': '<=', '≤': '<=' },
  ...{ '>': '>=', '=>': '>=', '≥': '>=' },
  '==': '=',
};
const BLANK = /\s/;

/** The tokens of an LP file, one at a time. A backslash begins a comment. */
export class Tokens {
  kind: Kind = 'end';
  /** The token as it is written. */
  word = '';
  line = 1;
  /** No other token stands before it on its line. */
  startsLine = true;
  private start = 0;
  private previous: Kind = 'end';
  private readonly text: string;

  constructor(
    text: string,
    readonly file?: string,
  ) {
    this.text = plainSigns(text).normalize();
    this.next();
    this.startsLine = true;
  }

  get place(): Place {
    return { file: this.file, line: this.line };
  }

  /** No blank follows it. */
  get runsOn(): boolean {
    return this.text[this.start + this.word.length] > ' ';
  }

  get isIndented(): boolean {
    return this.start > 0 && this.text[this.start - 1] !== '\n';
  }

  is(kind: Kind): boolean {
    return this.kind === kind;
  }

  /** The name that begins here, if this token is the number that such a name begins with. */
  get digitName(): string | undefined {
    if (this.kind !== 'number' && this.kind !== 'misprint') return undefined;
    const name = this.match(NAME) ?? '';
    return name.length >= this.word.length ? name : undefined;
  }

  /** Takes this token for the {@link digitName} that begins here, if one does. */
  readAsName(): void {
    const name = this.digitName;
    if (name) this.set('name', name);
  }

  /** Moves on, and returns the token that it leaves. */
  next(): string {
    const { text, word, line } = this;
    let at = this.start + word.length;
    for (; at < text.length; at++) {
      const character = text[at];
      if (character === '\\') at = this.lineEnd(at) - 1;
      else if (character === '\n') this.line += at + 1 < text.length ? 1 : 0;
      else if (character > ' ' && (character < '\x7f' || !BLANK.test(character))) break;
    }
    this.start = at;
    this.previous = this.kind;
    this.startsLine = this.line > line;
    this.scan();
    return word;
  }

  /** Moves past a token of this kind, if there is one. */
  accept(kind: Kind): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  /** Moves past a token that has to be there, and returns it. */
  expect(kind: Kind, what: string): string {
    if (this.kind !== kind) throw this.unexpected(what);
    return this.next();
  }

  /** What a sticky pattern matches from the start of this token on. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.start;
    return pattern.test(this.text) ? this.text.slice(this.start, pattern.lastIndex) : undefined;
  }

  /** The same match, with its groups. */
  groups(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.start;
    return pattern.exec(this.text);
  }

  /** Moves past a text that {@link match} gave. */
  skip(matched: string): void {
    this.word = matched;
    this.next();
  }

  /** Whatever seems wrong with an unfinished last line is put down to a cut. */
  error(reason: string, code: ErrorCode = 'syntax', place = this.place): AlmError {
    const isCut = code === 'syntax' && !this.text.includes('\n', this.start) && this.word.toLowerCase() !== 'end';
    if (!isCut) return new AlmError(code, reason, place);
    return new AlmError('invalid-file', 'the file ends before the keyword End; is it cut short?', this.place);
  }

  unexpected(what: string): AlmError {
    if (this.is('misprint')) {
      return this.error(`${quote(this.word)} is not a number: write decimals with '.', and no commas`);
    }
    const hint = this.is('name') && this.previous === 'name' && !this.startsLine ? '; a name has no blanks' : '';
    return this.error(`expected ${what}, not ${quote(this.word)}${hint}`);
  }

  private scan(): void {
    if (this.start >= this.text.length) return this.set('end', '');
    const number = this.match(NUMBER);
    if (number) {
      const goesOn = /[.,]/.test(this.text[this.start + number.length] ?? '');
      return goesOn ? this.set('misprint', this.match(/[\d.,]+/y) ?? number) : this.set('number', number);
    }
    const operator = this.match(OPERATOR);
    if (operator) this.set(RELATIONS[operator] ?? (operator as Kind), operator);
    else this.set('name', this.match(NAME) ?? '');
  }

  private set(kind: Kind, word: string): void {
    this.kind = kind;
    this.word = word;
  }

  private lineEnd(at: number): number {
    const end = this.text.indexOf('\n', at);
    return end < 0 ? this.text.length : end;
  }
}
