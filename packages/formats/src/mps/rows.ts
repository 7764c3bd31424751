// The sections that state the objective and the constraints: ROWS, COLUMNS, RHS and RANGES.
import { CONSTANT, OBJECTIVE } from '../conic/entries.js';
import { quote } from '../linear/words.js';
import { INTEGERS, ORDERED_SETS } from '../relax.js';
import { UNUSED, type Reading } from './reading.js';

export function readRows(reading: Reading): void {
  const { records, freeRows, types } = reading;
  const { rows } = reading.program;
  while (records.next()) {
    records.expect("a row's type and name", 2);
    const type = records.fields[0].toUpperCase();
    const name = records.fields[1];
    if (rows.positions.has(name) || freeRows.has(name)) {
      throw records.error(`the row ${quote(name)} stands twice`, 'duplicate-name');
    }
    if (type === 'N') {
      freeRows.add(name);
      reading.objective ??= name;
    } else if (type === 'E' || type === 'L' || type === 'G') {
      rows.add(name, 0, 0, records.place);
      types.push(type);
    } else throw records.error(`a row's type must be N, E, L or G, not ${quote(type)}`, 'syntax');
  }
}

export function readColumns(reading: Reading): void {
  const { records, program, objective, freeRows } = reading;
  const { columns, entries } = program;
  if (objective !== undefined && !freeRows.has(objective)) {
    throw records.error(`the row ${quote(objective)} of OBJNAME is not in ROWS with the type N`, 'unknown-name');
  }
  let isInteger = false;
  let name: string | undefined;
  let column = 0;
  while (records.next()) {
    const { fields, line } = records;
    if (fields.at(-2) === "'MARKER'") {
      const marker = fields[fields.length - 1];
      if (marker === "'INTORG'" || marker === "'INTEND'") isInteger = marker === "'INTORG'";
      else if (marker === "'SOSORG'") program.addDiscrete(ORDERED_SETS, line, line);
      else if (marker !== "'SOSEND'") throw records.unexpected("a marker that is 'INTORG' or 'INTEND'");
      continue;
    }
    if (name !== undefined && records.lacksName) fields.unshift(name);
    records.expect("a column's name, and one or two rows with their coefficients", 3, 5);
    if (fields[0] !== name) {
      name = fields[0];
      column = columns.positions.get(name) ?? columns.add(name, 0, Infinity, records.place);
      if (isInteger) {
        program.addDiscrete(INTEGERS, column, line);
        reading.binaries.add(column);
      }
    }
    for (let k = 1; k < fields.length; k += 2) {
      const row = reading.row(fields[k]);
      const value = records.coefficient(k + 1);
      if (row !== UNUSED) entries.add(row, column, value, line);
    }
  }
}

/** RHS or RANGES. A line with an even number of fields names no set. */
export function readSides(reading: Reading, section: string): void {
  const { records } = reading;
  const [given, what] = section === 'RHS' ? [reading.sides, 'right-hand side'] : [reading.ranges, 'range'];
  while (records.next()) {
    records.expect("a set's name, and one or two rows with their values", 2, 3, 4, 5);
    const { fields, line } = records;
    const first = fields.length % 2;
    const counts = reading.isInFirstSet(section, first ? fields[0] : undefined);
    for (let k = first; k < fields.length; k += 2) {
      const row = reading.row(fields[k]);
      const value = row === OBJECTIVE ? records.coefficient(k + 1) : records.bound(k + 1, `a ${what}`);
      if (!counts || row === UNUSED) continue;
      const earlier = given.get(row);
      if (earlier) throw records.error(`the ${what} of ${quote(fields[k])} was already given on line ${earlier.line}`);
      given.set(row, { value, line });
    }
  }
}

/** Turns types, right-hand sides and ranges into bounds. The objective's right-hand side is minus its constant. */
export function finishRows({ program, types, sides, ranges, conditional }: Reading): void {
  const { rows, entries, file } = program;
  const constant = sides.get(OBJECTIVE);
  if (constant) entries.add(OBJECTIVE, CONSTANT, 0 - constant.value, constant.line);
  types.forEach((type, i) => {
    const side = sides.get(i);
    const value = side?.value ?? 0;
    const range = ranges.get(i)?.value ?? (type === 'E' ? 0 : Infinity);
    const downwards = type === 'L' || (type === 'E' && range < 0);
    const reach = downwards ? -Math.abs(range) : Math.abs(range);
    const other = Number.isFinite(reach) ? value + reach : reach;
    rows.lower[i] = downwards ? other : value;
    rows.upper[i] = downwards ? value : other;
    rows.check(i, { file, line: side?.line });
    if (conditional.has(i)) [rows.lower[i], rows.upper[i]] = [-Infinity, Infinity];
  });
}
