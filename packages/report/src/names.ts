import { entryNamesOf } from './entries.js';
import { flatten, type Quantity } from './quantities.js';

/** No plot or table follows the entries of a longer vector. */
const LONGEST = 50;

/** The names of a flat x or λ's entries, from a result's named values. There are none unless the match is sure. */
export function entryNames(groups: readonly Quantity[], flat: readonly number[] = []): string[] {
  // An object lists such keys first, wherever they stood in the model.
  const reordered = groups.length > 1 && groups.some(({ name }) => /^\d+$/.test(name));
  if (reordered || flat.length > LONGEST) return [];
  const count = groups.reduce((sum, { value }) => sum + flatten(value).length, 0);
  return count === flat.length ? groups.flatMap(entryNamesOf) : [];
}
