import { andOthers, quote } from '../linear/words.js';
import { INTEGERS, SEMICONTINUOUS } from '../relax.js';
import type { Reading } from './reading.js';

const WITH_VALUE = ['LO', 'UP', 'FX', 'LI', 'UI', 'SC', 'SI'];
const WITHOUT_VALUE = ['FR', 'MI', 'PL', 'BV'];
const INTEGER = ['BV', 'LI', 'UI', 'SI'];

export function readBounds(reading: Reading): void {
  const { records, program } = reading;
  const { columns, file } = program;
  const { lower, upper } = columns;
  const lastLines = new Map<number, number>();
  const hasLower = new Set<number>();
  const semicontinuous = new Set<number>();
  while (records.next()) {
    const { type, set, column, value } = readBound(reading);
    if (!reading.isInFirstSet('BOUNDS', set)) continue;
    lastLines.set(column, records.line);
    reading.binaries.delete(column);
    if (INTEGER.includes(type)) program.addDiscrete(INTEGERS, column, records.line);
    if (type === 'SC' || type === 'SI') {
      program.addDiscrete(SEMICONTINUOUS, column, records.line);
      semicontinuous.add(column);
    }
    const [low, high] = intervalOf(type, value);
    if (low !== undefined) hasLower.add(column);
    lower[column] = low ?? lower[column];
    upper[column] = high ?? upper[column];
  }

  const freed = [...lastLines.keys()].filter((column) => upper[column] < 0 && !hasLower.has(column));
  for (const column of freed) lower[column] = -Infinity;
  if (freed.length > 0) {
    const subject = `${quote(columns.names[freed[0]])}${andOthers(freed.length)}`;
    program.warnings.push(`a column with a negative upper bound and no lower bound is unbounded below: ${subject}`);
  }
  for (const column of semicontinuous) columns.includeZero(column);
  for (const [column, line] of lastLines) columns.check(column, { file, line });
}

/** A column between integer markers that has no bounds is binary, as in CPLEX, Gurobi and HiGHS. */
export function finishBounds({ binaries, program: { columns, warnings } }: Reading): void {
  for (const column of binaries) columns.upper[column] = 1;
  if (binaries.size === 0) return;
  const [first] = binaries;
  const subject = `${quote(columns.names[first])}${andOthers(binaries.size)}`;
  warnings.push(`an integer column without bounds lies between 0 and 1: ${subject}`);
}

/** The set's name may be missing, and so may the value of a type that needs none. */
function readBound(reading: Reading): { type: string; set?: string; column: number; value: number } {
  const { records } = reading;
  const { fields } = records;
  const type = fields[0].toUpperCase();
  const needsValue = WITH_VALUE.includes(type);
  if (!needsValue && !WITHOUT_VALUE.includes(type)) {
    const types = [...WITH_VALUE, ...WITHOUT_VALUE].join(', ');
    throw records.error(`a bound's type must be one of ${types}, not ${quote(fields[0])}`, 'syntax');
  }
  records.expect(`${type}, a set's name, a column${needsValue ? ' and a value' : ''}`, needsValue ? 3 : 2, 3, 4);
  const isColumn = (field: number): boolean => reading.program.columns.positions.has(fields[field]);
  const hasSet = fields.length === 4 || (fields.length === 3 && !(isColumn(1) && (needsValue || !isColumn(2))));
  const at = hasSet ? 2 : 1;
  const column = reading.column(fields[at]);
  if (needsValue && at + 1 === fields.length && type !== 'SC') throw records.error('the bound has no value', 'syntax');
  const value = at + 1 < fields.length ? records.bound(at + 1, 'a bound') : Infinity;
  return { type, set: hasSet ? fields[1] : undefined, column, value };
}

/** The bounds that a line sets. */
function intervalOf(type: string, value: number): [lower?: number, upper?: number] {
  if (type === 'LO' || type === 'LI') return [value];
  if (type === 'FX') return [value, value];
  if (type === 'FR') return [-Infinity, Infinity];
  if (type === 'MI') return [-Infinity];
  if (type === 'BV') return [0, 1];
  return [undefined, type === 'PL' ? Infinity : value];
}
