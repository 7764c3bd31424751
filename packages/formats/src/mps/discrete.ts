// The sections that only a solver for discrete problems can honour. They are checked and counted.
import { INDICATORS, ORDERED_SETS } from '../relax.js';
import type { Reading } from './reading.js';

/** A set begins with a line of type S1 or S2. Solvers differ on how its members are written, so they are passed over. */
export function readOrderedSets({ records, program }: Reading): void {
  for (let isFirst = true; records.next(); isFirst = false) {
    const [type] = records.fields;
    const begins = /^S[12]$/i.test(type) && !program.columns.positions.has(type);
    if (begins || isFirst) program.addDiscrete(ORDERED_SETS, records.line, records.line);
  }
}

/** `IF row column value`: the row holds only where the column has that value. */
export function readIndicators(reading: Reading): void {
  const { records, program } = reading;
  while (records.next()) {
    records.expect('IF, a row, a column and 0 or 1', 4);
    const row = reading.row(records.fields[1]);
    reading.column(records.fields[2]);
    program.addDiscrete(INDICATORS, row, records.line);
    reading.conditional.add(row);
  }
}
