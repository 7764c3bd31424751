// Large matrices in a result. Each is formed when it is first read.
import type { Value } from '../contracts/result.js';
import type { Factor, MatrixPattern } from '../contracts/semidefinite.js';
import { once } from '../derivatives/complete.js';
import { listOf } from '../result/names.js';
import { mostJsonEntries } from './tuning.js';

/** The rows of a factor, or `count` of them from `first` on. */
export function rowsOf({ rank, entries }: Factor, first: number, count: number): number[][] {
  return Array.from({ length: count }, (_, i) => listOf(entries, (first + i) * rank, rank));
}

/** Puts a matrix under a name, in place of what is there. Unless it is enumerable, no copy forms it by accident. */
function defineLazily(named: object, name: string, make: () => number[][], enumerable = false): void {
  function set(value: unknown): void {
    Object.defineProperty(named, name, { value, writable: true, enumerable: true });
  }
  Object.defineProperty(named, name, { get: once(make), set, enumerable, configurable: true });
}

/** Whether JSON can hold so many `copies` of the whole matrices that have these patterns. */
export function fitsInJson(patterns: readonly (MatrixPattern | undefined)[], copies: number): boolean {
  return copies * patterns.reduce((sum, pattern) => sum + (pattern?.order ?? 0) ** 2, 0) <= mostJsonEntries;
}

const zeroMatrix = (order: number): number[][] => Array.from({ length: order }, () => new Array<number>(order).fill(0));

/** Makes the multiplier of this name −RRᵀ. JSON and copies hold it only if it is `enumerable`. */
export function defineMultiplier(
  named: Record<string, Value>,
  name: string,
  factor: readonly number[][],
  enumerable = false,
): void {
  defineLazily(named, name, () => negatedGram(factor), enumerable);
}

function negatedGram(factor: readonly number[][]): number[][] {
  const matrix = zeroMatrix(factor.length);
  factor.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      let sum = 0;
      for (let k = 0; k < row.length; k++) sum -= row[k] * factor[j][k];
      matrix[i][j] = matrix[j][i] = sum;
    }
  });
  return matrix;
}

/** Turns the list of this name, which holds the entries on a pattern, into the whole matrix. */
export function defineSparse(
  named: Record<string, Value>,
  name: string,
  { order, rows, columns }: MatrixPattern,
): void {
  const values = named[name] as number[];
  defineLazily(named, name, () => {
    const matrix = zeroMatrix(order);
    rows.forEach(
      (i, k) => (matrix[i][columns[k]] = matrix[columns[k]][i] = values[k] * (i === columns[k] ? 1 : Math.SQRT1_2)),
    );
    return matrix;
  });
}
