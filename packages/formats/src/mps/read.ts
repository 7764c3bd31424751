import { AlmError } from '@alm/core';
import type { Program } from '../linear/program.js';
import { quote } from '../linear/words.js';
import { finishBounds, readBounds } from './bounds.js';
import { readIndicators, readOrderedSets } from './discrete.js';
import { readQuadratic } from './quadratic.js';
import { Reading } from './reading.js';
import { Records } from './records.js';
import { finishRows, readColumns, readRows, readSides } from './rows.js';

const READERS: Readonly<Record<string, (reading: Reading, section: string) => void>> = {
  NAME: ({ records }) => void records.next(),
  OBJSENSE: readSense,
  OBJSENS: readSense,
  OBJNAME: readObjectiveName,
  ROWS: readRows,
  USERCUTS: readRows,
  LAZYCONS: readRows,
  COLUMNS: readColumns,
  RHS: readSides,
  RANGES: readSides,
  BOUNDS: readBounds,
  SOS: readOrderedSets,
  INDICATORS: readIndicators,
  QUADOBJ: readQuadratic,
  QMATRIX: readQuadratic,
  QSECTION: readQuadratic,
  QCMATRIX: readQuadratic,
  ENDATA: ({ records }) => void records.next(),
};

/** Older programs put the quadratic terms in a second part, after the first ENDATA. */
const SECOND_PART = /^(QUADOBJ|QMATRIX|QSECTION)\b/im;
const REPEATABLE = ['NAME', 'QSECTION', 'QCMATRIX'];

/**
 * MPS and QPS. The free format reads a fixed file too, unless its names hold blanks, so it is tried first. If neither
 * fits, the fault is that of the format which read further.
 */
export function readMps(text: string, file?: string): Program {
  const faults: { error: AlmError; line: number }[] = [];
  for (const fixed of [false, true]) {
    const records = new Records(text, fixed, file);
    try {
      const program = readSections(new Reading(records));
      // PuLP states the sense in a comment, which no solver heeds.
      if (text.startsWith('*SENSE:Maximize') && !program.maximize) {
        program.warnings.push("the objective is minimised: 'SENSE:Maximize' is only a comment, and OBJSENSE is needed");
      }
      return program;
    } catch (error) {
      if (!(error instanceof AlmError)) throw error;
      faults.push({ error, line: records.line });
    }
  }
  const [free, fixed] = faults;
  throw (fixed.line > free.line ? fixed : free).error;
}

function readSections(reading: Reading): Program {
  const { records, program } = reading;
  const seen = new Set<string>();
  records.next();
  while (records.heading !== 'ENDATA' || (!seen.has('ENDATA') && SECOND_PART.test(records.rest))) {
    const section = records.heading;
    if (!section) throw records.unexpected('a section such as ROWS');
    if (!READERS[section]) throw records.error(`the section ${section} is not supported`, 'unsupported');
    if (seen.has(section) && !REPEATABLE.includes(section)) throw records.error(`${section} stands twice`);
    seen.add(section);
    READERS[section](reading, section);
  }
  finishRows(reading);
  finishBounds(reading);
  return program;
}

/** The one word of a section, which stands after its heading or on the next line. */
function argumentOf(records: Records, what: string): string {
  if (records.fields.length === 0 && !records.next()) throw records.error(`expected ${what}`, 'syntax');
  records.expect(what, 1);
  return records.fields[0];
}

function readSense({ records, program }: Reading): void {
  const sense = argumentOf(records, 'MIN or MAX');
  if (!/^(min|max)(imi[sz]e)?$/i.test(sense)) {
    throw records.error(`OBJSENSE must be MIN or MAX, not ${quote(sense)}`, 'syntax');
  }
  program.maximize = /^max/i.test(sense);
  records.next();
}

function readObjectiveName(reading: Reading): void {
  const { records, program } = reading;
  if (program.columns.names.length > 0) throw records.error('OBJNAME must come before COLUMNS');
  reading.objective = argumentOf(records, "the objective's name");
  records.next();
}
