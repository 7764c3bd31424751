import { AlmError } from '@alm/core';
import { Rows } from './cells.js';
import type { Lexer } from './lexer.js';
import type { Scope } from './scope.js';

/** The error for the lexer's token, which cannot stand where it does. */
export function unexpected(lexer: Lexer, expected: string): AlmError {
  lexer.blame = lexer.start;
  return new AlmError('syntax', adviceOn(lexer) ?? `expected ${expected}, but found ${lexer.shown}`);
}

function adviceOn({ token, text, start, shown, name }: Lexer): string | undefined {
  switch (token) {
    case ',':
      if (!/^\d,\d/.test(text.slice(start - 1, start + 2))) return undefined;
      return "a comma cannot stand in a number: write decimals with '.', and no thousands separator";
    case '<':
    case '>':
      if (text[start + 1] === token)
        return `write psd(A - B) to say that A - B is positive semidefinite, not '${token}${token}'`;
      return `a strict '${token}' may leave no optimum: write '${token}='`;
    case '!=':
      return `${shown} cannot be a constraint`;
    case '<=':
    case '>=':
    case '==':
      return `${shown} can stand only in a constraint, between its sides`;
    case 'name':
    case 'number':
    case '(':
      if (token === 'name' && (name === 'and' || name === 'or')) {
        return `${shown} can join only conditions on data; state each constraint by itself`;
      }
      if (token === 'number' && /^[\p{L}\p{N}_]\.\d/u.test(text.slice(start - 1, start + 2))) {
        return `an operator is missing before ${shown}; a header that begins with a digit needs quotes, as in sales['2025']`;
      }
      return `an operator is missing before ${shown}: a product needs '*', as in 2 * x`;
    default:
      return undefined;
  }
}

/** The error for an unknown name that is a column without its table, or a label without its quotes. */
export function misplacedName({ names }: Scope, name: string): AlmError | undefined {
  for (const [owner, value] of names) {
    if (!(value instanceof Rows)) continue;
    const { columns, isList } = value.table;
    const isColumn = !isList && columns.some((column) => column.name === name);
    if (!isColumn && !Array.prototype.includes.call(columns[0].cells, name)) continue;
    const advice = isColumn
      ? `For the column, write ${owner}.${name}`
      : `For the label of '${owner}', put it in quotes`;
    return new AlmError('unknown-name', `unknown name '${name}'. ${advice}`);
  }
  return undefined;
}
