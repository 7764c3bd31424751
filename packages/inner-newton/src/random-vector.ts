import { seededRandom } from '@alm/core';

/** Fills the first `count` entries with a fixed vector that has no structure which a problem could share. */
export function fillRandom(v: Float64Array, count = v.length): void {
  const random = seededRandom(1);
  for (let i = 0; i < count; i++) v[i] = random() - 0.5;
}
