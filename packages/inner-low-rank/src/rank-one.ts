import type { MatrixPattern } from '@alm/core';
import { settings } from './settings.js';

/** The matrix sign·aaᵀ, by the entries of a. */
export interface RankOne {
  readonly sign: number;
  readonly entries: ReadonlyMap<number, number>;
}

/** A dense matrix as one of rank one, if it is. It has these values, none of them 0, at these entries of the pattern. */
export function asRankOne(
  { rows, columns }: MatrixPattern,
  places: Int32Array,
  values: Float64Array,
): RankOne | undefined {
  const order = (Math.sqrt(8 * places.length + 1) - 1) / 2;
  if (!Number.isInteger(order) || order < settings.structure.leastRankOneOrder) return undefined;
  const first = places.reduce((least, e) => Math.min(least, e));
  const pivot = values[places.indexOf(first)];
  const [sign, root] = [Math.sign(pivot), Math.sqrt(Math.abs(pivot))];
  const packing = (e: number): number => (rows[e] === columns[e] ? 1 : Math.SQRT2);
  const entries = new Map<number, number>();
  places.forEach(
    (e, k) => columns[e] === columns[first] && entries.set(rows[e], (sign * values[k]) / packing(e) / root),
  );
  if (entries.size !== order) return undefined;
  const a = new Float64Array(rows[rows.length - 1] + 1);
  for (const [i, value] of entries) a[i] = value;
  for (let k = 0; k < places.length; k++) {
    const e = places[k];
    const error = sign * a[rows[e]] * a[columns[e]] * packing(e) - values[k];
    if (!(Math.abs(error) <= settings.structure.rankOneError * Math.abs(values[k]))) return undefined;
  }
  return { sign, entries };
}
