import { seededRandom, type Factor } from '@alm/core';
import { multiply, rankUpdate, symmetricEigen } from '@alm/linalg';
import type { RitzPair } from './lanczos.js';
import type { Program } from './program.js';
import { settings } from './settings.js';

export const even = (count: number): number => count + (count % 2);

/** How many columns are likely to be enough. */
export function firstRank({ targets, traces }: Program): number {
  const { columnsPerLog, share, penalised } = settings.first;
  const count = traces.length + penalised * (targets.length - traces.length);
  return Math.ceil(Math.max(columnsPerLog * Math.log(targets.length + 2), share * Math.sqrt(2 * count)));
}

/** These rows of a guess. Those that it lacks are random, and about 1 long. */
export function firstFactor(rows: Int32Array, wanted: number, guess?: Factor): Factor {
  const rank = Math.max(2, even(guess?.rank ?? Math.min(wanted, rows.length)));
  const random = seededRandom(1);
  const entries = new Float64Array(rows.length * rank);
  rows.forEach((row, i) => {
    const known = guess?.entries.subarray(row * guess.rank, (row + 1) * guess.rank);
    if (known?.some(Boolean)) entries.set(known, i * rank);
    else for (let k = 0; k < rank; k++) entries[i * rank + k] = (random() - 0.5) * Math.sqrt(12 / rank);
  });
  return { rank, entries };
}

/** The factor with `rank` columns, of which the new ones are `weight` times the pairs' vectors, and then zeros. */
export function widened(factor: Factor, rank: number, pairs: readonly RitzPair[], weight: number): Float64Array {
  const order = factor.entries.length / factor.rank;
  const entries = new Float64Array(order * rank);
  for (let i = 0; i < order; i++) {
    for (let k = 0; k < factor.rank; k++) entries[i * rank + k] = factor.entries[i * factor.rank + k];
    for (let k = 0; k < pairs.length; k++) entries[i * rank + factor.rank + k] = weight * pairs[k].vector[i];
  }
  return entries;
}

/**
 * A factor of nearly the same RRᵀ with orthogonal columns, the longest first. Columns are left out if their squares are
 * below `negligible`, as far as their number stays even.
 */
export function compressed({ rank, entries }: Factor, negligible: number): Factor {
  // Stored by rows, R is Rᵀ stored by columns.
  const order = entries.length / rank;
  const [gram, values, vectors] = [rank * rank, rank, rank * rank].map((length) => new Float64Array(length));
  rankUpdate(rank, order, -1, entries, 0, gram);
  symmetricEigen(rank, gram, values, vectors);
  const kept = Math.max(2, even(values.filter((value) => -value > negligible).length));
  const turned = new Float64Array(order * kept);
  multiply(kept, order, rank, vectors, entries, turned, true);
  return { rank: kept, entries: turned };
}
