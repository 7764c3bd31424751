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
  const jacobian: ReturnType<NonNullable<Functions['jacobian']>> = {
    rowStart,
    columns,
    evaluate: (_, gradient, entries) => (gradient.set(slope), entries.set(values)),
  };
  const hessian = { rows: new Int32Array(0), columns: new Int32Array(0), evaluate: () => undefined };
  return {
    convex: true,
    evaluate(x, out) {
      for (let r = 0; r < rows.length; r++) {
        let sum = slopes.constants[rows[r]];
        for (let k = rowStart[r]; k < rowStart[r + 1]; k++) sum += values[k] * x[columns[k]];
        out[r] = sum;
      }
      return slope.reduce((sum, value, j) => sum + value * x[j], constant);
    },
    jacobian: () => jacobian,
    hessian: () => hessian,
    degree: () => ({ objective: goal === undefined ? 0 : 1, rows: new Uint8Array(rows.length).fill(1) }),
  };
}
