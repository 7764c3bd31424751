import { AlmError, matchName, unknownName } from '@alm/core';
import { add, binary, scale } from './arithmetic.js';
import { commonFrame } from './broadcast.js';
import { asLabels, Cells, isData, isText, literal, Rows } from './cells.js';
import { compare, join, negation, type Test } from './conditions.js';
import { call, isFunction, mayNameCone, unknownFunction } from './functions.js';
import { NEW_AXIS, type Selector } from './indexing.js';
import { hasOuterComparison, Lexer, type Token } from './lexer.js';
import { misplacedName, unexpected } from './mistakes.js';
import { stack } from './matrices.js';
import { inCone, isConeName, type Comparison, type Statement } from './relation.js';
import type { Scope } from './scope.js';
import { index } from './table-indexing.js';
import { entriesOf, scalar, type Frame, type Tensor } from './tensor.js';
import { missingComma, unclearComma, type Unclear } from './unclear.js';

/** How deeply brackets, signs and powers may nest. The parser recurses on nothing else. */
const MAX_NESTING = 200;
/** π lies between Math.PI and the next double. */
const ABOVE_PI = 3.1415926535897936;

const isComparison = (token: Token): token is Comparison => token === '<=' || token === '>=' || token === '==';
const isTest = (token: Token): token is Test => isComparison(token) || token === '<' || token === '>' || token === '!=';

/** Adds a formula's value to the graph. Errors carry their line and column in it. `locals` hide the scope's names. */
export const parseExpression = (scope: Scope, text: string, locals?: ReadonlyMap<string, Tensor>): Tensor =>
  parse(scope, text, locals, (parser) => parser.expression());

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
    if (lexer.token !== 'end') throw unexpected(lexer, 'an operator');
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
    if (!isComparison(comparison)) throw unexpected(this.lexer, "'<=', '>=' or '=='");
    let frame: Frame = sides[0];
    while (isComparison(lexer.token)) {
      const at = (lexer.blame = lexer.start);
      if (sides.length > 2 || lexer.token !== comparison || (sides.length > 1 && comparison === '==')) {
        throw new AlmError('syntax', "a chain is 'a <= b <= c' or 'a >= b >= c'; state the rest as another constraint");
      }
      lexer.advance();
      sides.push(this.sum());
      lexer.blame = at;
      frame = commonFrame(frame, sides[sides.length - 1]);
    }
    return { comparison, sides };
  }

  /** conjunction {'or' conjunction}, where conjunction is test {'and' test}. */
  expression(): Tensor {
    const first = this.test();
    return this.is('name') ? this.joined('or', this.joined('and', first)) : first;
  }

  private joined(word: 'and' | 'or', left: Tensor): Tensor {
    const { lexer } = this;
    while (this.is('name') && lexer.name === word) {
      const at = lexer.start;
      lexer.advance();
      const right = word === 'or' ? this.joined('and', this.test()) : this.test();
      lexer.blame = at;
      left = join(this.scope, word, left, right);
    }
    return left;
  }

  /** {'not'} sum {comparison sum}, in which a chain holds where each of its links does. */
  private test(): Tensor {
    const { lexer, scope } = this;
    let negations = 0;
    for (; this.isWord('not'); negations++) lexer.advance();
    let left = this.sum();
    let all: Tensor | undefined;
    while (isTest(lexer.token)) {
      const { token, start, shown } = lexer;
      lexer.advance();
      const right = this.sum();
      lexer.blame = start;
      if ([left, right].some((side) => !isData(side) && !scope.isConstant(side))) {
        const advice = 'A condition can depend only on data; for a choice by a variable, use min, max, abs or interp';
        throw new AlmError('syntax', `${shown} can stand only in a constraint, between its sides. ${advice}`);
      }
      const link = compare(scope, token, left, right);
      all = all ? join(scope, 'and', all, link) : link;
      left = right;
    }
    for (all ??= left; negations > 0; negations--) all = negation(scope, all);
    return all;
  }

  /** A word of the language, unless the model has taken it as a name. */
  private isWord(word: string): boolean {
    return this.is('name') && this.lexer.name === word && !this.locals?.has(word) && !this.scope.names.has(word);
  }

  /** product {('+' | '-') product}, as one sum however long. */
  private sum(): Tensor {
    const { lexer } = this;
    const first = this.product();
    if (lexer.token !== '+' && lexer.token !== '-') return first;
    const terms = [first];
    const signs = [1];
    let frame: Frame = first;
    while (lexer.token === '+' || lexer.token === '-') {
      const at = lexer.start;
      signs.push(lexer.token === '+' ? 1 : -1);
      lexer.advance();
      const term = this.product();
      lexer.blame = at;
      frame = commonFrame(frame, term);
      terms.push(term);
    }
    return add(this.scope, terms, signs);
  }

  /** A registered name may hold hyphens, and parameters after a colon, so a cone is told from a difference by having no comparison. */
  private coneCall(): Statement | undefined {
    const { lexer, scope } = this;
    if (lexer.token !== 'name' || (!lexer.text.trimEnd().endsWith(')') && /[<>=≤≥⩽⩾≦≧]/.test(lexer.text)))
      return undefined;
    const at = lexer.start;
    const [name, parameters = ''] = /^[^\s()[\]+*/^,]+?(:\w+=[^\s()<>]+)?(?=\s*\()/.exec(lexer.text.slice(at)) ?? [];
    if (!name || !mayNameCone(name) || (name !== lexer.name && scope.names.has(lexer.name))) return undefined;
    if (hasOuterComparison(lexer.text.replace(parameters, ''))) return undefined;
    lexer.end = at + name.length;
    lexer.advance();
    const args = this.list(')', () => this.sum());
    if (!this.is('end')) throw unexpected(this.lexer, 'the end of the constraint');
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

  /** atom {'[' selectors ']' | '.' column} ['^' signed] */
  private power(): Tensor {
    const { lexer, scope } = this;
    let base = this.atom();
    while (this.is('[') || this.is('.')) {
      if (this.is('.')) {
        base = this.column(base);
        continue;
      }
      const at = lexer.start;
      const selectors = this.list(']', () => this.selector());
      lexer.blame = at;
      if (selectors.length === 0) throw new AlmError('syntax', "an index is missing in '[]'");
      base = index(scope, base, selectors);
    }
    const at = lexer.start;
    if (!this.take('^')) return base;
    const exponent = this.signed();
    lexer.blame = at;
    return binary(scope, 'power', base, exponent);
  }

  /** '.' (name | text) */
  private column(of: Tensor): Tensor {
    const { lexer } = this;
    if (!(of instanceof Rows)) throw new AlmError('syntax', "unexpected character '.': only a table has columns");
    lexer.advance();
    if (!this.is('name') && !this.is('text')) throw unexpected(this.lexer, "a column's name");
    const cells = of.cells(of.table.column(lexer.name));
    lexer.advance();
    return cells;
  }

  /** number | text | name | name '(' list ')' | '(' expression ')' | '[' list ']' */
  private atom(): Tensor {
    const { lexer, scope } = this;
    const { start, name, value } = lexer;
    if (this.take('number')) return scope.number(value);
    if (this.take('name')) {
      lexer.blame = start;
      return this.is('(') ? this.application(name, start) : this.lookUp(name);
    }
    if (this.take('text')) return literal(scope, { shape: [] }, [name]);
    if (this.take('(')) {
      const inside = this.expression();
      if (!this.take(')')) throw unexpected(this.lexer, "')'");
      return inside;
    }
    if (!this.is('[')) throw new AlmError('syntax', `expected a number, a name or '(', but found ${lexer.shown}`);
    const items = this.numbers(']');
    lexer.blame = start;
    scope.admit([items.length, items[0] ? entriesOf(items[0].shape) : 0]);
    const isLabels = items.some((item) => item instanceof Cells && item.isLiteral);
    if (!isLabels || items.some(({ shape }) => shape.length > 0)) return stack(scope, items);
    const labels = items.map((item) => asLabels(scope, item).label(0));
    return literal(scope, { shape: [items.length] }, labels);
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
    throw misplacedName(scope, name) ?? unknownName('name', name, known);
  }

  private application(name: string, at: number): Tensor {
    if (!isFunction(name)) {
      if (isConeName(name)) throw new AlmError('syntax', `${name}(…) must be a whole constraint by itself`);
      if (!this.scope.names.has(name)) throw unknownFunction(name);
      throw new AlmError('syntax', `${name} is not a function: write ${name}[i] for an entry, or ${name} * (…)`);
    }
    const args = name === 'min' || name === 'max' ? this.numbers(')') : this.list(')', () => this.expression());
    this.lexer.blame = at;
    return call(this.scope, name, args);
  }

  /** 'newaxis' | expression | [sum] ':' [sum] [':' [sum]] */
  private selector(): Selector {
    const { lexer, scope } = this;
    if (this.isWord(NEW_AXIS) || this.isWord('None')) {
      lexer.advance();
      return NEW_AXIS;
    }
    const part = (): Tensor | undefined => {
      if (this.is(':') || this.is(',') || this.is(']')) return undefined;
      const at = lexer.start;
      const value = this.expression();
      lexer.blame = at;
      return value;
    };
    const whole = (value: Tensor | undefined): number | undefined => {
      if (value && isText(value)) {
        throw new AlmError('syntax', "a slice takes positions; for labels, list them as in x[['feb', 'mar']]");
      }
      return value && scope.whole(value, 'an index');
    };
    const first = part();
    if (this.is(':')) {
      const start = whole(first);
      lexer.advance();
      return { start, end: whole(part()), step: this.take(':') ? whole(part()) : undefined };
    }
    if (!first) throw unexpected(this.lexer, 'an index');
    return first.shape.length > 0 || isData(first) || first.isCondition ? first : scope.whole(first, 'an index');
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
      if (!this.take(',') && !this.is(close)) throw unexpected(this.lexer, `',' or '${close}'`);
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
