import type { Scales } from '../transform/units.js';
import { zeros } from '../vectors.js';
import type { SlopeTable } from './slopes.js';
import * as SCALING from './tuning.js';

/**
 * The variables that an attempt with the `previous` scales has taken to 0, marked by 1. Where they are says nothing of
 * their size. One that is tiny but still weighs on f or on a row, as under a logarithm, is not among them.
 */
export function vanishedSince(previous: Scales, table: SlopeTable): Float64Array {
  const { x, values, rowStart, columns, slopes, curvatures } = table;
  const last = values.length - 1;
  const marks = zeros(x.length);
  for (let j = 0; j < x.length; j++) {
    const weighs = curvatures[rowStart[last] + j] * x[j] ** 2 > SCALING.vanished * Math.abs(values[last]);
    marks[j] = +(Math.abs(x[j]) <= SCALING.vanished * previous.variables[j] && !weighs);
  }
  for (let i = 0; i < last; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (Math.abs(slopes[k] * x[columns[k]]) * previous.rows[i] > SCALING.vanished * SCALING.rowSlope)
        marks[columns[k]] = 0;
    }
  }
  return marks;
}
