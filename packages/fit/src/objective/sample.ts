import { seededRandom } from '@alm/core';

/** At most `most` rows: one at random from each of as many equal runs, so that no period of the data is missed. */
export function spreadRows(count: number, most: number, seed: number): Int32Array {
  const rows = new Int32Array(Math.min(count, most));
  const random = seededRandom(seed);
  for (let k = 0; k < rows.length; k++) {
    const begin = Math.floor((k * count) / rows.length);
    rows[k] = begin + Math.floor(random() * (Math.floor(((k + 1) * count) / rows.length) - begin));
  }
  return rows;
}
