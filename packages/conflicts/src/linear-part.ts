import { fromMatrices } from '@alm/core';
import type { Limits } from './limits.js';
import type { Linearisation } from './linearisation.js';
import { placesOf, type Functions, type Selection } from './part.js';

/** Linear rows as a matrix of their own. It calls nothing of the problem's, so it is defined beyond any bound. */
export function linearPart(limits: Limits, slopes: Linearisation, { rows, columns: kept, goal }: Selection): Functions {
  const places = placesOf(kept, limits.variables);
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((i, r) => (rowStart[r + 1] = rowStart[r] + slopes.rowStart[i + 1] - slopes.rowStart[i]));
  const columns = new Int32Array(rowStart[rows.length]);
  const values = new Float64Array(columns.length);
  const slope = new Float64Array(kept.length);
  rows.forEach((i, r) => {
    for (let k = slopes.rowStart[i], at = rowStart[r]; at < rowStart[r + 1]; k++, at++) {
      columns[at] = places[slopes.columns[k]];
      values[at] = slopes.values[k];
      if (i === goal) slope[columns[at]] = values[at];
    }
  });
  if (goal !== undefined && goal >= limits.rows) slope[places[goal - limits.rows]] = 1;
  const constant = goal !== undefined && goal < limits.rows ? slopes.constants[goal] : 0;
  const p = { rows: new Int32Array(0), columns: new Int32Array(0), values: new Float64Array(0) };
  const b = Float64Array.from(rows, (i) => slopes.constants[i]);
  return { convex: true, ...fromMatrices({ p, q: slope, constant, a: { rowStart, columns, values }, b }) };
}
