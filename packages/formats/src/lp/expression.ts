import type { Program } from '../linear/program.js';
import { asBound, notANumber } from '../linear/words.js';
import { OBJECTIVE } from '../conic/entries.js';
import { headingAt, SUBJECT_TO } from './headings.js';
import type { Relation, Tokens } from './tokens.js';

const LABEL = /[^\s:<>=\\]+[ \t]*:/y;
export const INFINITY = /^inf(inity)?$/i;

/** Reads the sums, numbers and names of an LP file into a program. */
export class ExpressionReader {
  /** The linear terms of the sum that is being read, by column. A variable may stand in several. */
  private readonly linear = new Map<number, number>();
  /** Terms that are one word beginning with a digit, as `2x` and the constant `3` are, with their lines. */
  readonly digitTerms = new Map<string, number>();

  constructor(
    readonly tokens: Tokens,
    readonly program: Program,
  ) {}

  get isAtLabel(): boolean {
    return this.tokens.match(LABEL) !== undefined;
  }

  /** The name before a colon, if there is one. */
  label(): string | undefined {
    const label = this.tokens.match(LABEL);
    if (label) this.tokens.skip(label);
    return label?.slice(0, -1).trimEnd();
  }

  /** A variable's column. A new variable is at least 0. */
  variable(): number {
    const { tokens } = this;
    const { columns } = this.program;
    if (columns.positions.has(tokens.digitName ?? '')) tokens.readAsName();
    if (!tokens.is('name')) throw tokens.unexpected('a variable');
    const column = columns.positions.get(tokens.word) ?? columns.add(tokens.word, 0, Infinity, tokens.place);
    tokens.next();
    return column;
  }

  relation(): Relation | undefined {
    const { kind } = this.tokens;
    if (kind !== '<=' && kind !== '>=' && kind !== '=') return undefined;
    this.tokens.next();
    return kind;
  }

  /** A number with its sign, which may be infinite. */
  bound(what: string): number {
    const sign = this.sign() ?? 1;
    const isInfinite = this.tokens.is('name') && INFINITY.test(this.tokens.word);
    const word = this.tokens.expect(isInfinite ? 'name' : 'number', what);
    return sign * (isInfinite ? Infinity : asBound(Number(word)));
  }

  /** Adds a sum of terms, which may be empty, to a row or the objective. Returns its constant term. */
  sum(row: number): number {
    const { tokens, linear } = this;
    const { line } = tokens;
    let constant = 0;
    for (let sign = this.sign() ?? (this.isAtTerm(row) ? 1 : undefined); sign !== undefined; sign = this.sign()) {
      if (tokens.is('[')) {
        this.products(row, sign);
        continue;
      }
      const hasNumber = tokens.is('number');
      const { word, line: termLine } = tokens;
      const value = sign * this.coefficient();
      if (hasNumber && !tokens.accept('*') && !(tokens.is('name') && this.isAtTerm(row))) {
        constant += value;
        this.digitTerms.set(word, termLine);
      } else {
        const column = this.variable();
        linear.set(column, (linear.get(column) ?? 0) + value);
      }
      if (tokens.is('^') || tokens.is('*')) {
        throw tokens.error('a product or a square must stand in square brackets, as in [ 2 x ^ 2 + 3 x * y ]');
      }
    }
    for (const [column, value] of linear) this.program.entries.add(row, column, value, line);
    linear.clear();
    return constant;
  }

  /** The objective ends where a section begins. A constraint goes on until its relation. */
  private isAtTerm(row: number): boolean {
    const { tokens } = this;
    if (!tokens.is('name')) return tokens.is('number') || tokens.is('[');
    return row !== OBJECTIVE || !(tokens.startsLine && (tokens.match(SUBJECT_TO) ?? headingAt(tokens)));
  }

  /** `[ 2 x ^ 2 + 3 x * y ]`, with `/ 2` after it in the objective. */
  private products(row: number, outerSign: number): void {
    const { tokens } = this;
    const terms: number[] = [];
    tokens.next();
    for (let sign = this.sign() ?? (tokens.is(']') ? undefined : 1); sign !== undefined; sign = this.sign()) {
      const hasNumber = tokens.is('number');
      const value = outerSign * sign * this.coefficient();
      if (hasNumber) tokens.accept('*');
      const first = this.variable();
      const isSquare = tokens.accept('^');
      if (isSquare) this.two('the exponent 2');
      else {
        tokens.expect('*', "'^ 2' or '*' and a second variable");
        tokens.readAsName();
      }
      terms.push(first, isSquare ? first : this.variable(), value);
    }
    const { place } = tokens;
    tokens.expect(']', "'+', '-' or ']'");
    const isHalved = tokens.accept('/');
    if (isHalved) this.two("2 after '/'");
    else if (row === OBJECTIVE && !tokens.is('end')) {
      throw tokens.error("the objective's square brackets must be followed by '/ 2'", 'syntax', place);
    }
    const factor = isHalved ? 0.5 : 1;
    for (let k = 0; k < terms.length; k += 3)
      this.program.addProduct(row, terms[k], terms[k + 1], factor * terms[k + 2]);
  }

  private two(what: string): void {
    if (Number(this.tokens.word) !== 2) throw this.tokens.unexpected(what);
    this.tokens.next();
  }

  /** The product of the signs that stand here, if there are any. */
  private sign(): number | undefined {
    let sign: number | undefined;
    while (this.tokens.is('+') || this.tokens.is('-')) sign = (sign ?? 1) * (this.tokens.next() === '-' ? -1 : 1);
    return sign;
  }

  /** The number that stands here, or else 1. No other can follow it, so what looks like one begins a name. */
  private coefficient(): number {
    const { tokens } = this;
    if (!tokens.is('number')) return 1;
    const value = Number(tokens.word);
    if (value === Infinity) throw notANumber('a coefficient', tokens.word, true, tokens.place);
    const joined = tokens.runsOn ? tokens.digitName : undefined;
    if (joined && joined !== tokens.word) this.digitTerms.set(joined, tokens.line);
    tokens.next();
    tokens.readAsName();
    return value;
  }
}
