import { checkpoint } from '../checkpoint.js';
import type { SparseHessian, SparseJacobian } from '../contracts/problem.js';
import { densePattern } from '../derivatives/differences.js';
import type { Layout } from './layout.js';
import { checkFunction, checkKeys, copy, invalid, readEach, readInto, shapeOf } from './read.js';
import type { Differentiable, SparseEntries, SparsePattern } from './types.js';

type Pattern = Omit<SparseHessian, 'evaluate'>;

/** Whether a user's matrix is given by its pattern. An ml-matrix has `rows` too, but as a number. */
export function isSparse(given: unknown): given is SparseEntries<unknown> {
  return typeof given === 'object' && given !== null && !('length' in given || 'to2DArray' in given);
}

/** Checks the places of a matrix's entries. */
export function readPattern(
  given: Omit<SparsePattern, 'values'>,
  height: number,
  width: number,
  path: string,
): Pattern {
  checkKeys(given, 'rows columns values', path);
  const [count = 1] = shapeOf(given.rows);
  const indices = (key: 'rows' | 'columns', end: number): Int32Array =>
    Int32Array.from(
      readEach(given[key], count, `${path}.${key}`, `an index from 0 to ${end - 1}`, (i) => i >>> 0 === i && i < end),
    );
  return { rows: indices('rows', height), columns: indices('columns', width) };
}

/** Checks a user's Jacobian now, and returns what sets it up over the rows of G. It leaves ∇f alone. */
export function readJacobian(given: unknown, layout: Layout, size: number, path: string): () => SparseJacobian {
  const { row, factor, order } = layout;
  const pattern = isSparse(given) ? readPattern(given, row.length, size, path) : undefined;
  const source = isSparse(given) ? given.values : given;
  const where = pattern ? `${path}.values` : path;
  const read = (value: unknown): Float64Array =>
    readInto(entries, value, where, pattern || row.length === 1 ? 0 : size);
  const count = pattern?.rows.length ?? row.length * size;
  const entries = new Float64Array(count);
  if (typeof source !== 'function') read(source);

  if (pattern && order) {
    const listed = new Set(Array.from(pattern.rows, (e, k) => e * size + pattern.columns[k]));
    pattern.rows.forEach((e, k) => {
      const mirror = (e % order) * order + Math.floor(e / order);
      if (listed.has(mirror * size + pattern.columns[k])) return;
      throw invalid(
        path,
        `column ${pattern.columns[k]} has row ${e} but not its mirror image in the matrix, ${mirror}`,
      );
    });
  }

  return () => {
    const entryOf = pattern?.rows ?? new Int32Array(count).map((_, k) => k / size);
    const place = Float64Array.from(entryOf, (e, k) => row[e] * size + (pattern?.columns[k] ?? k % size));
    const { slot, ...compressed } = pattern
      ? compress(place, layout.rows, size)
      : { slot: Int32Array.from(place), ...densePattern(layout.rows, size) };
    return {
      ...compressed,
      evaluate(x, _, values) {
        if (typeof source === 'function') {
          checkpoint(source);
          read((source as (x: number[]) => unknown)(copy(x)));
        }
        values.fill(0);
        for (let k = 0; k < count; k++) values[slot[k]] += factor[entryOf[k]] * entries[k];
      },
    };
  };
}

/** Compressed rows for entries at row·size + column, with the slot in which each lands. */
function compress(
  place: Float64Array,
  rows: number,
  size: number,
): Omit<SparseJacobian, 'evaluate'> & { slot: Int32Array } {
  const slot = new Int32Array(place.length);
  const rowStart = new Int32Array(rows + 1);
  const columns: number[] = [];
  let last = -1;
  for (const k of slot.map((_, k) => k).sort((a, b) => place[a] - place[b])) {
    if (place[k] !== last) {
      last = place[k];
      columns.push(last % size);
      rowStart[Math.floor(last / size) + 1]++;
    }
    slot[k] = columns.length - 1;
  }
  for (let i = 0; i < rows; i++) rowStart[i + 1] += rowStart[i];
  return { slot, rowStart, columns: Int32Array.from(columns) };
}

/** The pattern of a full lower triangle over some of the variables, which are in order, column by column. */
export function trianglePattern(variables: Int32Array): Pattern {
  const rows = new Int32Array((variables.length * (variables.length + 1)) / 2);
  const columns = rows.slice();
  for (let j = 0, k = 0; j < variables.length; k += variables.length - j++) {
    rows.set(variables.subarray(j), k);
    columns.fill(variables[j], k, k + variables.length - j);
  }
  return { rows, columns };
}

/** Calls a user's function with weights for its entries, and writes the result. */
export type Weighted = (callee: object, w: Float64Array, out: Float64Array, write: (weights: number[]) => void) => void;

/** Checks a user's Hessian now, and returns what sets it up. */
export function readHessian(
  given: Exclude<Differentiable['hessian'], SparsePattern | undefined>,
  weighted: Weighted,
  size: number,
  path: string,
): () => SparseHessian {
  if (typeof given === 'function') {
    return () => {
      const { rows, columns } = trianglePattern(new Int32Array(size).map((_, j) => j));
      const full = new Float64Array(size * size);
      const evaluate: SparseHessian['evaluate'] = (x, _, w, values) =>
        weighted(given, w, values, (weights) => {
          readInto(full, given(copy(x), weights), path, size);
          for (let k = 0; k < rows.length; k++) values[k] = full[rows[k] * size + columns[k]];
        });
      return { rows, columns, evaluate };
    };
  }
  if (!isSparse(given)) checkFunction(given, path);
  const { rows, columns } = readPattern(given, size, size, path);
  const where = `${path}.values`;
  checkFunction(given.values, where);
  const bad = rows.findIndex((row, k) => row < columns[k]);
  if (bad >= 0)
    throw invalid(path, `(${rows[bad]}, ${columns[bad]}) is above the diagonal: list the lower triangle only`);
  return () => ({
    rows,
    columns,
    evaluate: (x, _, w, values) =>
      weighted(given.values, w, values, (weights) => readInto(values, given.values(copy(x), weights), where)),
  });
}
