import { AlmError, matchName, unknownName } from '@alm/core';
import { add, binary, scale } from './arithmetic.js';
import { call, isFunction, mayNameCone, unknownFunction } from './functions.js';
import { select, type Selector } from './indexing.js';
import { Lexer, type Token } from './lexer.js';
import { inCone, isConeName, type Comparison, type Statement } from './relation.js';
import type { Scope } from './scope.js';
import { commonShape, scalar, stack, type Tensor } from './tensor.js';
import { missingComma, unclearComma, type Unclear } from './unclear.js';

/** How deeply brackets, signs and powers may nest. The parser recurses on nothing else. */
const MAX_NESTING = 200;
/** π lies between Math.PI and the next double. */
const ABOVE_PI = 3.1415926535897936;

const isComparison = (token: Token): token is Comparison => token === '<=' || token === '>=' || token === '==';

/** Adds a formula's value to the graph. Errors carry their line and column in it. `locals` hide the scope's names. */
export const parseExpression = (scope: Scope, text: string, locals?: ReadonlyMap<string, Tensor>): Tensor =>
  parse(scope, text, locals, (parser) => parser.sum());

/** Likewise for a constraint. */
export const parseConstraint = (scope: Scope, text: string): Statement =>
  parse(scope, text, undefined, (parser) => parser.constraint());

function parse<Read>(
  scope: Scope,
  text: string,
  locals: ReadonlyMap<string, Tensor> | undefined,
  read: (parser: Parser) => Read,
): Read {
  const lexer = new Lexer(text);
  try {
    const parser = new Parser(scope, lexer, locals);
    lexer.advance();
    const result = read(parser);
    if (lexer.token !== 'end') throw parser.unexpected('an operator');
    return result;
  } catch (error) {
    if (!(error instanceof AlmError)) throw error;
    const lines = text.slice(0, lexer.blame).split('\n');
    throw new AlmError(error.code, error.reason, { line: lines.length, column: lines[lines.length - 1].length + 1 });
  }
}

/** Recursive descent that builds the graph as it reads, so that no syntax tree is kept. */
class Parser {
  private depth = 0;

  constructor(
    private readonly scope: Scope,
    private readonly lexer: Lexer,
    private readonly locals?: ReadonlyMap<string, Tensor>,
  ) {}

  /** cone '(' list ')' | sum comparison sum [comparison sum] */
  constraint(): Statement {
    const { lexer } = this;
    const cone = this.coneCall();
    if (cone) return cone;
    const sides = [this.sum()];
    const comparison = lexer.token;
    if (!isComparison(comparison)) throw this.unexpected("'<=', '>=' or '=='");
    let { shape } = sides[0];
    while (isComparison(lexer.token)) {
      const at = (lexer.blame = lexer.start);
      if (sides.length > 2 || lexer.token !== comparison || (sides.length > 1 && comparison === '==')) {
        throw new AlmError('syntax', "a chain is 'a <= b <= c' or 'a >= b >= c'; state the rest as another constraint");
      }
      lexer.advance();
      sides.push(this.sum());
      lexer.blame = at;
      shape = commonShape(shape, sides[sides.length - 1].shape);
    }
    return { comparison, sides };
  }

  /** product {('+' | '-') product}, as one sum however long. */
  sum(): Tensor {
    const { lexer } = this;
    const first = this.product();
    if (lexer.token !== '+' && lexer.token !== '-') return first;
    const terms = [first];
    const signs = [1];
    let { shape } = first;
    while (lexer.token === '+' || lexer.token === '-') {
      const at = lexer.start;
      signs.push(lexer.token === '+' ? 1 : -1);
      lexer.advance();
      const term = this.product();
      lexer.blame = at;
      shape = commonShape(shape, term.shape);
      terms.push(term);
    }
    return add(this.scope, terms, signs);
  }

  /** The error for a token that cannot stand here. */
  unexpected(expected: string): AlmError {
    const { token, text, start, shown } = this.lexer;
    this.lexer.blame = start;
    let reason = `expected ${expected}, but found ${shown}`;
    if (token === ',' && /^\d,\d/.test(text.slice(start - 1, start + 2))) {
      reason = "a comma cannot stand in a number: write decimals with '.', and no thousands separator";
    } else if (token === 'name' || token === 'number' || token === '(') {
      reason = `an operator is missing before ${shown}: a product needs '*', as in 2 * x`;
    } else if (isComparison(token)) {
      reason = `${shown} can stand only in a constraint, between its sides`;
    }
    return new AlmError('syntax', reason);
  }

  /** A registered name may hold hyphens, so a cone is told from a difference by having no comparison. */
  private coneCall(): Statement | undefined {
    const { lexer, scope } = this;
    if (lexer.token !== 'name' || /[<>=≤≥⩽⩾≦≧]/.test(lexer.text)) return undefined;
    const at = lexer.start;
    const name = /^[^\s()[\]+*/^,]+(?=\s*\()/.exec(lexer.text.slice(at))?.[0];
    if (!name || !mayNameCone(name) || (name !== lexer.name && scope.names.has(lexer.name))) return undefined;
    lexer.end = at + name.length;
    lexer.advance();
    const args = this.list(')', () => this.sum());
    if (!this.is('end')) throw this.unexpected('the end of the constraint');
    lexer.blame = at;
    return inCone(scope, name, args);
  }

  /** signed {('*' | '/') signed} */
  private product(): Tensor {
    const { lexer } = this;
    let left = this.signed();
    while (lexer.token === '*' || lexer.token === '/') {
      const at = lexer.start;
      const name = lexer.token === '*' ? 'multiply' : 'divide';
      lexer.advance();
      const right = this.signed();
      lexer.blame = at;
      left = binary(this.scope, name, left, right);
    }
    return left;
  }

  /** ('+' | '-') signed | power */
  private signed(): Tensor {
    const { lexer } = this;
    if (this.depth++ > MAX_NESTING) {
      throw new AlmError('limit-exceeded', `a formula may nest at most ${MAX_NESTING} deep`);
    }
    const value = this.take('-') ? scale(this.scope, -1, this.signed()) : this.take('+') ? this.signed() : this.power();
    lexer.blame = lexer.start;
    this.depth--;
    return value;
  }

  /** atom {'[' selectors ']'} ['^' signed] */
  private power(): Tensor {
    const { lexer, scope } = this;
    let base = this.atom();
    while (this.is('[')) {
      const at = lexer.start;
      const selectors = this.list(']', () => this.selector());
      lexer.blame = at;
      if (selectors.length === 0) throw new AlmError('syntax', "an index is missing in '[]'");
      base = select(scope, base, selectors);
    }
    const at = lexer.start;
    if (!this.take('^')) return base;
    const exponent = this.signed();
    lexer.blame = at;
    return binary(scope, 'power', base, exponent);
  }

  /** number | name | name '(' list ')' | '(' sum ')' | '[' list ']' */
  private atom(): Tensor {
    const { lexer, scope } = this;
    const { start, name, value } = lexer;
    if (this.take('number')) return scope.number(value);
    if (this.take('name')) {
      lexer.blame = start;
      return this.is('(') ? this.application(name, start) : this.lookUp(name);
    }
    if (this.take('(')) {
      const inside = this.sum();
      if (!this.take(')')) throw this.unexpected("')'");
      return inside;
    }
    if (!this.is('[')) throw new AlmError('syntax', `expected a number, a name or '(', but found ${lexer.shown}`);
    const items = this.numbers(']');
    lexer.blame = start;
    scope.admit([items.length, items[0]?.nodes.length ?? 0]);
    return stack(items);
  }

  private lookUp(name: string): Tensor {
    const { scope, locals } = this;
    const declared = (key: string): Tensor | undefined => locals?.get(key) ?? scope.names.get(key);
    const found = declared(name);
    if (found) return found;
    if (name === 'pi' || name === 'π') return scalar(scope.graph.approximation(Math.PI, Math.PI, ABOVE_PI));
    if (/^inf(inity)?$/i.test(name)) return scope.number(Infinity);
    if (isFunction(name)) throw new AlmError('syntax', `${name} is a function: write ${name}(…)`);
    const known = [...(locals?.keys() ?? []), ...scope.names.keys()];
    const retyped = declared(matchName(name, known) ?? name);
    if (retyped) return retyped;
    throw unknownName('name', name, known);
  }

  private application(name: string, at: number): Tensor {
    if (!isFunction(name)) {
      if (isConeName(name)) throw new AlmError('syntax', `${name}(…) must be a whole constraint by itself`);
      if (!this.scope.names.has(name)) throw unknownFunction(name);
      throw new AlmError('syntax', `${name} is not a function: write ${name}[i] for an entry, or ${name} * (…)`);
    }
    const args = name === 'min' || name === 'max' ? this.numbers(')') : this.list(')', () => this.sum());
    this.lexer.blame = at;
    return call(this.scope, name, args);
  }

  /** sum | [sum] ':' [sum] [':' [sum]] */
  private selector(): Selector {
    const { lexer, scope } = this;
    const part = (): Tensor | undefined => {
      if (this.is(':') || this.is(',') || this.is(']')) return undefined;
      const at = lexer.start;
      const value = this.sum();
      lexer.blame = at;
      return value;
    };
    const whole = (value: Tensor | undefined): number | undefined => value && scope.whole(value, 'an index');
    const first = part();
    if (this.is(':')) {
      const start = whole(first);
      lexer.advance();
      return { start, end: whole(part()), step: this.take(':') ? whole(part()) : undefined };
    }
    if (!first) throw this.unexpected('an index');
    if (first.shape.length !== 1) return scope.whole(first, 'an index');
    return first.nodes.map((node) => scope.whole(scalar(node), 'an index'));
  }

  /** A list of any length, in which a comma too many or too few would pass unnoticed. */
  private numbers(close: ')' | ']'): Tensor[] {
    const { lexer } = this;
    const opening = lexer.start;
    const refuse = (unclear: Unclear | undefined, from: number): void => {
      if (!unclear) return;
      lexer.blame = from + unclear.offset;
      throw new AlmError('syntax', unclear.reason);
    };
    const starts: number[] = [];
    const items = this.list(close, () => {
      const { start } = lexer;
      const item = this.sum();
      starts.push(start - opening);
      refuse(missingComma(lexer.text.slice(start, lexer.start)), start);
      return item;
    });
    let known: Set<number> | undefined;
    const written = lexer.text.slice(opening, lexer.start).trimEnd();
    refuse(
      unclearComma(written, (offset) => (known ??= new Set(starts)).has(offset)),
      opening,
    );
    return items;
  }

  /** From an opening bracket to the closing one: items with commas between them. */
  private list<Item>(close: ')' | ']', item: () => Item): Item[] {
    const items: Item[] = [];
    this.lexer.advance();
    while (!this.take(close)) {
      items.push(item());
      if (!this.take(',') && !this.is(close)) throw this.unexpected(`',' or '${close}'`);
    }
    return items;
  }

  private is(token: Token): boolean {
    return this.lexer.token === token;
  }

  private take(token: Token): boolean {
    if (this.lexer.token !== token) return false;
    this.lexer.advance();
    return true;
  }
}
