import type { NamedIntervals } from '../linear/program.js';
import { quote } from '../linear/words.js';
import { INDICATORS } from '../relax.js';
import type { ExpressionReader } from './expression.js';
import type { Relation } from './tokens.js';

/** `b = 1 ->` */
const CONDITION = /[^\s=<>:\\]+[ \t]*=[ \t]*[01][ \t]*->/y;
/** A number and a relation, if more than a number follows on that line: the start of `-5 <= x + y <= 5`. */
const RANGE =
  /[-+]?[ \t]*(?:[\d.]+(?:e[-+]?\d+)?|inf(?:inity)?)[ \t]*(?:[<>]=?|=[<>]|[≤≥])(?!=|[-+\d.e \t]+(?:\\|\n|$))/iy;

export const REVERSED = { '<=': '>=', '>=': '<=', '=': '=' } as const;

/** States that the row or column stands in this relation to the value. */
export function restrict({ lower, upper }: NamedIntervals, position: number, relation: Relation, value: number): void {
  if (relation !== '<=') lower[position] = value;
  if (relation !== '>=') upper[position] = value;
}

/** `name: sum <= number`, `name: number <= sum <= number`, or `name: b = 1 -> sum <= number`. The name may be missing. */
export function readConstraint(reader: ExpressionReader): void {
  const { tokens, program } = reader;
  const { rows } = program;
  const { place } = tokens;
  const name = reader.label() ?? '';
  if (name && rows.positions.has(name)) {
    throw tokens.error(`the constraint ${quote(name)} stands twice`, 'duplicate-name', place);
  }
  const row = rows.add(name, -Infinity, Infinity, place);
  const isConditional = tokens.match(CONDITION) !== undefined;
  if (isConditional) {
    program.addDiscrete(INDICATORS, row, place.line);
    reader.variable();
    while (!tokens.accept('->')) tokens.next();
  }

  const left = tokens.match(RANGE) ? { value: reader.bound('a number'), relation: reader.relation() } : undefined;
  const constant = reader.sum(row);
  if (left && !tokens.is(left.relation ?? '=')) {
    const reason = "variables belong on the left of a constraint, or between two relations as in '1 <= x + y <= 5'";
    throw tokens.error(reason, 'syntax', place);
  }
  const relation = reader.relation();
  if (!relation) throw tokens.unexpected("'+', '-', '<=', '>=' or '='");
  const value = reader.bound('a number on the right of the constraint');
  if (!tokens.startsLine && !reader.isAtLabel) {
    throw tokens.unexpected("the end of the line after the constraint's right-hand side, which is one number");
  }
  if (isConditional) return;
  restrict(rows, row, relation, value - constant);
  if (left) restrict(rows, row, REVERSED[relation], left.value - constant);
  rows.check(row, place);
}

/** A constraint without a name is called c1, c2, … by its position, with `_` added while that is another's name. */
export function nameConstraints({ names, positions }: NamedIntervals): void {
  for (let row = 0; row < names.length; row++) {
    if (names[row]) continue;
    names[row] = `c${row + 1}`;
    while (positions.has(names[row])) names[row] += '_';
  }
}
