import { AlmError } from '@alm/core';
import { OBJECTIVE } from '../conic/entries.js';
import { quote } from '../linear/words.js';
import { UNUSED, type Reading } from './reading.js';

/** Mirror images may differ by this fraction, as when they were computed apart and printed to twelve characters. */
const ASYMMETRY = 1e-6;

interface Entry {
  readonly first: number;
  readonly second: number;
  readonly value: number;
  readonly line: number;
}

/**
 * QUADOBJ lists one triangle of the Q in ½xᵀQx, and QMATRIX all of it. QSECTION, which names its row, is written in
 * both ways. QCMATRIX lists all of the Q in a row's xᵀQx, with no half.
 */
export function readQuadratic(reading: Reading, section: string): void {
  const { records, program } = reading;
  const [name] = records.fields;
  if (section === 'QCMATRIX' && name === undefined) throw records.error('QCMATRIX must name a row', 'syntax');
  const row = name === undefined ? OBJECTIVE : reading.row(name);
  if (program.products.has(row)) throw records.error(`${section} gives quadratic terms to a row that already has some`);
  if (row >= 0) throw records.error('quadratic constraints are not supported', 'unsupported');
  const size = program.columns.names.length;
  const entries = readEntries(reading, size);
  if (row === UNUSED) return;

  const mirrorOf = ({ first, second }: Entry): Entry | undefined =>
    first === second ? undefined : entries.get(second * size + first);
  const isWhole = section === 'QMATRIX' || (section === 'QSECTION' && [...entries.values()].some(mirrorOf));
  for (const entry of entries.values()) {
    const { first, second, value, line } = entry;
    const mirror = mirrorOf(entry);
    if (section === 'QCMATRIX') program.addProduct(row, first, second, value);
    else if (first === second) program.addProduct(row, first, second, value / 2);
    else if (isWhole) {
      const other = mirror?.value ?? 0;
      if (Math.abs(value - other) > ASYMMETRY * Math.abs(value)) {
        const found = mirror ? `is ${other} on line ${mirror.line}` : 'is missing; one triangle belongs in QUADOBJ';
        const reason = `${section} must be symmetric, but the mirror image of this entry ${found}`;
        throw new AlmError('invalid-file', reason, { file: records.file, line });
      }
      if (first > second) program.addProduct(row, first, second, (value + other) / 2);
    } else if (mirror) {
      const reason = `QUADOBJ lists one triangle, but the mirror image of this entry is on line ${mirror.line}; a whole matrix belongs in QMATRIX`;
      throw new AlmError('invalid-file', reason, { file: records.file, line });
    } else program.addProduct(row, first, second, value);
  }
}

/** By first·size + second. */
function readEntries(reading: Reading, size: number): Map<number, Entry> {
  const { records } = reading;
  const entries = new Map<number, Entry>();
  while (records.next()) {
    records.expect('two columns and a coefficient', 3, 5);
    const { fields, line } = records;
    const first = reading.column(fields[0]);
    for (let k = 1; k < fields.length; k += 2) {
      const second = reading.column(fields[k]);
      const earlier = entries.get(first * size + second);
      if (earlier) {
        throw records.error(`${quote(fields[0])} times ${quote(fields[k])} was already given on line ${earlier.line}`);
      }
      entries.set(first * size + second, { first, second, value: records.coefficient(k + 1), line });
    }
  }
  return entries;
}
