import { fromStoredRows, storedRows, triangle, type Block, type Problem } from '@alm/core';
import type { Entries } from './entries.js';

/** A run of rows Ax + b, and where they must lie: in a registered cone, or on one side of zero entry by entry. */
export interface Run {
  readonly name: string;
  /** The order of a `psd` run, and otherwise the number of rows. */
  readonly size: number;
  /** `free`, or the name of a registered cone. */
  readonly cone: string;
}

export const rowsOf = ({ size, cone }: Run): number => (cone === 'psd' ? triangle(size) : size);

export const isCurved = ({ cone }: Run): boolean => !['free', 'zero', 'nonnegative', 'nonpositive'].includes(cone);

const spanOf = ({ size, cone }: Run): { size: number; matrix: boolean } => ({ size, matrix: cone === 'psd' });

/** How many rows a run stores whatever its entries are. */
export const storedRowsOf = (run: Run): number => storedRows(spanOf(run));

/** The linear conic problem with these entries, in `size` variables. */
export function linearProblem(entries: Entries, size: number, runs: readonly Run[], file?: string): Problem {
  const { patterns, counts } = entries.dropEmptyRows(runs.map(spanOf));
  const rowCount = counts.reduce((sum, count) => sum + count, 0);
  const { c, c0, a, b } = entries.compress(rowCount, size, file);
  let offset = 0;
  const blocks = runs.map((run, k) => toBlock(run, b, (offset += counts[k])));
  const p = { rows: new Int32Array(0), columns: new Int32Array(0), values: new Float64Array(0) };
  const functions = fromStoredRows({ p, q: c, constant: c0, a, b }, blocks, patterns);
  return { start: new Float64Array(size), blocks, convex: true, ...functions };
}

/** The block whose rows end at `end`. Where the cone is an interval, the constant terms move from `b` to the bounds. */
function toBlock(run: Run, b: Float64Array, end: number): Block {
  const { name, size, cone } = run;
  if (isCurved(run)) return { name, shape: cone === 'psd' ? [size, size] : [size], cone };
  const bound = b.slice(end - size, end).map((constant) => 0 - constant);
  b.fill(0, end - size, end);
  return {
    name,
    shape: [size],
    lower: cone === 'zero' || cone === 'nonnegative' ? bound : undefined,
    upper: cone === 'zero' || cone === 'nonpositive' ? bound : undefined,
  };
}
