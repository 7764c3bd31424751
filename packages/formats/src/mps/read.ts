import { AlmError } from '@alm/core';
import type { Program } from '../linear/program.js';
import { quote } from '../linear/words.js';
import { readBounds } from './bounds.js';
import { readQuadratic } from './quadratic.js';
import { Reading } from './reading.js';
import { Records } from './records.js';
import { finishRows, readColumns, readRows, readSides } from './rows.js';

/**
 * MPS and QPS. The free format reads a fixed file too, unless its names hold blanks, so it is tried first. If neither
 * fits, the fault is that of the format which read further.
 */
export function readMps(text: string, file?: string): Program {
  const faults: [AlmError, number][] = [];
  for (const fixed of [false, true]) {
    const records = new Records(text, fixed, file);
    try {
      return readSections(new Reading(records));
    } catch (error) {
      if (!(error instanceof AlmError)) throw error;
      faults.push([error, records.line]);
    }
  }
  const [free, fixed] = faults;
  throw (fixed[1] > free[1] ? fixed : free)[0];
}

const READERS: Readonly<Record<string, (reading: Reading, section: string) => void>> = {
  NAME: ({ records }) => void records.next(),
  OBJSENSE: readSense,
  OBJSENS: readSense,
  OBJNAME: (reading) => (reading.objective = readArgument(reading.records, "the objective's name")),
  ROWS: readRows,
  USERCUTS: readRows,
  LAZYCONS: readRows,
  COLUMNS: readColumns,
  RHS: readSides,
  RANGES: readSides,
  BOUNDS: readBounds,
  QUADOBJ: readQuadratic,
  QMATRIX: readQuadratic,
  QSECTION: readQuadratic,
  QCMATRIX: readQuadratic,
};

function readSections(reading: Reading): Program {
  const { records, program } = reading;
  records.next();
  for (let section; (section = records.heading) !== 'ENDATA';) {
    if (!section) throw records.error(`expected a section such as ROWS, not ${quote(records.fields[0])}`, 'syntax');
    if (!READERS[section]) throw records.error(`the section ${section} is not supported`, 'unsupported');
    READERS[section](reading, section);
  }
  finishRows(reading);
  for (const column of reading.binaries) program.columns.upper[column] = 1;
  return program;
}

/** The one word of a section, which stands after its heading or on the next line. */
function readArgument(records: Records, what: string): string {
  if (records.fields.length === 0 && !records.next()) throw records.error(`expected ${what}`, 'syntax');
  records.expect(what, 1);
  const [argument] = records.fields;
  records.next();
  return argument;
}

function readSense({ records, program }: Reading): void {
  const { place } = records;
  const sense = readArgument(records, 'MIN or MAX');
  if (!/^(min|max)(imi[sz]e)?$/i.test(sense)) {
    throw new AlmError('syntax', `OBJSENSE must be MIN or MAX, not ${quote(sense)}`, place);
  }
  program.maximize = /^max/i.test(sense);
}
