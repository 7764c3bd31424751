import type { Block, Problem } from '@alm/core';
import { entryOf, isUpper, type Limits, type Member } from './limits.js';
import type { Rows } from './linearisation.js';

/** Some of a problem's rows and variables, each in order. */
export interface Selection {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** The objective is this entry, a row or a variable. Without it the objective is 0. */
  readonly goal?: number;
}

/** The functions of a selection. */
export type Functions = Omit<Problem, 'start' | 'blocks'>;

/** Makes the functions of a selection from formulas. */
export interface Formulas {
  /** The variables that stand in these rows, with a slope or without. */
  columnsOf(rows: readonly number[]): number[];
  part(selection: Selection): Functions;
}

/** The variables that these rows depend on, by the pattern of the Jacobian. */
export function columnsOf({ rowStart, columns }: Rows, rows: readonly number[], width: number): number[] {
  const used = new Uint8Array(width);
  for (const i of rows) for (let k = rowStart[i]; k < rowStart[i + 1]; k++) used[columns[k]] = 1;
  const list: number[] = [];
  for (let j = 0; j < width; j++) if (used[j]) list.push(j);
  return list;
}

/** By a variable of the problem, its place among `columns`. */
export function placesOf(columns: readonly number[], width: number): Int32Array {
  const places = new Int32Array(width).fill(-1);
  columns.forEach((j, place) => (places[j] = place));
  return places;
}

/** All of a problem but its functions, which asks only that `members` hold. */
export function frameOf(
  limits: Limits,
  members: readonly Member[],
  { rows, columns }: Selection,
  x: Float64Array,
): Omit<Problem, 'evaluate'> {
  const { problem, set, owner } = limits;
  const lower = new Float64Array(limits.lower.length).fill(-Infinity);
  const upper = new Float64Array(limits.lower.length).fill(Infinity);
  for (const member of members) (isUpper(member) ? upper : lower)[entryOf(member)] = limits.boundOf(member);
  const blocks: Block[] = [];
  for (let from = 0, to = 0; from < rows.length; from = to) {
    while (to < rows.length && owner[rows[to]] === owner[rows[from]]) to++;
    const [block, name] = [limits.blockOf(rows[from]), String(blocks.length)];
    const pick = (bounds: Float64Array): Float64Array => Float64Array.from(rows.slice(from, to), (i) => bounds[i]);
    if ('cone' in block) blocks.push({ name, shape: block.shape, cone: block.cone });
    else blocks.push({ name, shape: [to - from], lower: pick(lower), upper: pick(upper) });
  }
  const pick = (v: Float64Array, offset = 0): Float64Array => Float64Array.from(columns, (j) => v[offset + j]);
  return {
    blocks,
    start: pick(x),
    typical: problem.typical && pick(problem.typical),
    ...(set ? { set } : { lower: pick(lower, limits.rows), upper: pick(upper, limits.rows) }),
  };
}
