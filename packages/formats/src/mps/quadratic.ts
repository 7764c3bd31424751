import { AlmError } from '@alm/core';
import { OBJECTIVE } from '../conic/entries.js';
import type { Products } from '../linear/program.js';
import { UNUSED, type Reading } from './reading.js';

/** Mirror images may differ by this fraction, as when they were computed apart and printed to twelve characters. */
const ASYMMETRY = 1e-6;

interface Listed extends Products {
  readonly lines: number[];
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
  const listed = readEntries(reading);
  if (row === UNUSED) return;

  const { first, second, values, lines } = listed;
  const fault = (k: number, reason: string): AlmError =>
    new AlmError('invalid-file', reason, { file: records.file, line: lines[k] });
  const mirrors = findMirrors(listed, program.columns.names.length, fault);
  const isWhole = section === 'QMATRIX' || (section === 'QSECTION' && mirrors.some((mirror) => mirror >= 0));
  values.forEach((value, k) => {
    const mirror = mirrors[k];
    const other = mirror < 0 ? 0 : values[mirror];
    if (section === 'QUADOBJ' && mirror >= 0) {
      const reason = `QUADOBJ lists one triangle, but the mirror image of this entry is on line ${lines[mirror]}`;
      throw fault(k, `${reason}; a whole matrix belongs in QMATRIX`);
    }
    if (isWhole && first[k] !== second[k] && Math.abs(value - other) > ASYMMETRY * Math.abs(value)) {
      const found = mirror < 0 ? 'is missing; one triangle belongs in QUADOBJ' : `is ${other} on line ${lines[mirror]}`;
      throw fault(k, `${section} must be symmetric, but the mirror image of this entry ${found}`);
    }
    const isHalved = section !== 'QCMATRIX' && (isWhole || first[k] === second[k]);
    if (mirror < k) program.addProduct(row, first[k], second[k], (value + other) / (isHalved ? 2 : 1));
  });
}

function readEntries(reading: Reading): Listed {
  const { records } = reading;
  const listed: Listed = { first: [], second: [], values: [], lines: [] };
  while (records.next()) {
    records.expect('two columns and a coefficient', 3, 5);
    const { fields, line } = records;
    for (let k = 1; k < fields.length; k += 2) {
      listed.first.push(reading.column(fields[0]));
      listed.second.push(reading.column(fields[k]));
      listed.values.push(records.coefficient(k + 1));
      listed.lines.push(line);
    }
  }
  return listed;
}

/** For each entry, its mirror image across the diagonal, or −1. An entry that stands twice is refused. */
function findMirrors(
  { first, second, lines }: Listed,
  size: number,
  fault: (k: number, reason: string) => AlmError,
): Int32Array {
  // Mirror images get the keys 2p and 2p + 1, and so become neighbours.
  const keys = first.map((i, k) => (i > second[k] ? 2 * (second[k] * size + i) + 1 : 2 * (i * size + second[k])));
  const order = keys.map((_, k) => k).sort((a, b) => keys[a] - keys[b]);
  const mirrors = new Int32Array(keys.length).fill(-1);
  for (let at = 1; at < order.length; at++) {
    const earlier = order[at - 1];
    const k = order[at];
    if (keys[k] === keys[earlier]) throw fault(k, `this entry was already given on line ${lines[earlier]}`);
    if (keys[k] % 2 === 1 && keys[k] === keys[earlier] + 1) [mirrors[k], mirrors[earlier]] = [earlier, k];
  }
  return mirrors;
}
