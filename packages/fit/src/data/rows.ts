// The rows that a plain function is given.
import { unknownName, type Box } from '@alm/core';
import type { Data } from './data.js';
import { spreadRows } from '../objective/sample.js';
import { SETTINGS } from '../settings.js';

/** Gives row i as a record, which the next call overwrites. The `numeric` columns hold numbers, and the others their cells. */
export function rowReader(data: Data, numeric: readonly string[]): (i: number) => object {
  const columns = numeric.map((name) => data.numbers(name));
  const row: Record<string, unknown> = Object.fromEntries(numeric.map((name) => [name, NaN]));
  let current = 0;
  for (const name of data.names) {
    if (!numeric.includes(name))
      Object.defineProperty(row, name, { enumerable: true, get: reader(data, name, () => current) });
  }
  return (i) => {
    current = i;
    for (let k = 0; k < columns.length; k++) row[numeric[k]] = columns[k][i];
    return row;
  };
}

/** A column is checked only once it is read, so that a function is not refused for the faults of one that it ignores. */
function reader(data: Data, name: string, current: () => number): () => unknown {
  let isNumeric: boolean | undefined;
  return () => {
    isNumeric ??= data.seemsNumeric(name);
    return isNumeric ? data.numbers(name)[current()] : data.cell(name, current());
  };
}

/** The columns of numbers that a function reads on some of the rows. A name that is no column or parameter is refused. */
export function columnsRead(
  { call, names, box }: { call: (row: never, parameters: never) => unknown; names: readonly string[]; box: Box },
  start: Float64Array,
  data: Data,
): string[] {
  const values = names.map((name, j) => {
    const value = Number.isNaN(start[j]) ? Math.min(box.upper[j], Math.max(box.lower[j], 1)) : start[j];
    return [name, value];
  });
  const [cells, parameters] = [new Set<string>(), new Set<string>()];
  const watched = (target: object, read: Set<string>): never =>
    new Proxy(target, {
      get: (_, key) => (typeof key === 'string' && read.add(key), Reflect.get(target, key)),
    }) as never;
  const rowAt = rowReader(data, []);
  let failed = false;
  for (const i of spreadRows(data.count, SETTINGS.differences.rows, 0)) {
    failed = Number.isNaN(call(watched(rowAt(i), cells), watched(Object.fromEntries(values), parameters))) || failed;
  }
  // A function may well look for an optional name, so only one that fails is blamed for it.
  const refuse = (what: string, read: Set<string>, known: readonly string[]): void => {
    const stray = [...read].find((name) => !known.includes(name));
    if (failed && stray !== undefined) throw unknownName(what, stray, known, { path: 'formula' });
  };
  refuse('column', cells, data.names);
  refuse('parameter', parameters, names);
  return data.names.filter((name) => cells.has(name) && data.seemsNumeric(name));
}
