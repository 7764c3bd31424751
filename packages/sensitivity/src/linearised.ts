import { addScaled, dot, vectors, type Box, type SumOfSquares } from '@alm/core';
import { SETTINGS } from './settings.js';

/** The residuals at a point as far as standard errors need them: ‖r‖², its gradient, and the triangle R with RᵀR = JᵀJ, by rows. */
export interface Linearised {
  readonly squaredLength: number;
  readonly gradient: Float64Array;
  readonly triangle: Float64Array[];
}

/** `check` throws once the time is up. Without `exact` derivatives, J is taken by differences that suit this point. */
export function linearise(
  squares: SumOfSquares,
  x: Float64Array,
  box: Box,
  exact: boolean,
  check: () => void,
): Linearised {
  const residuals = new Float64Array(squares.count);
  squares.evaluate(x, residuals);
  const writeRow = exact ? exactRows(squares, x) : differencedRows(squares, x, box, residuals, check);
  const triangle = Array.from(x, () => new Float64Array(x.length));
  const [row, gradient] = vectors(2, x.length);
  for (let i = 0; i < residuals.length; i++) {
    if (i % SETTINGS.rowsPerCheck === 0) check();
    writeRow(i, row.fill(0));
    // A fixed variable may sit where its slope is infinite.
    for (let j = 0; j < row.length; j++) if (box.lower[j] === box.upper[j]) row[j] = 0;
    addScaled(gradient, 2 * residuals[i], row);
    rotateInto(triangle, row);
  }
  return { squaredLength: dot(residuals, residuals), gradient, triangle };
}

type RowWriter = (i: number, row: Float64Array) => void;

function exactRows(squares: SumOfSquares, x: Float64Array): RowWriter {
  const { rowStart, columns } = squares.pattern();
  const entries = new Float64Array(columns.length);
  squares.differentiate(x, entries);
  return (i, row) => {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) row[columns[k]] = entries[k];
  };
}

/** Central differences, or one-sided ones beside a bound. The size of a variable's value says little of a good step. */
function differencedRows(
  squares: SumOfSquares,
  x: Float64Array,
  { lower, upper }: Box,
  residuals: Float64Array,
  check: () => void,
): RowWriter {
  const { change, first, least, trials, near, farthest } = SETTINGS.differences;
  const wanted = change * Math.sqrt(dot(residuals, residuals));
  const behind = new Float64Array(residuals.length);
  const moved = x.slice();
  const columns = Array.from(x, (value, j) => {
    const column = new Float64Array(residuals.length);
    let step = first * (Math.abs(value) || 1);
    for (let trial = 0; trial < trials && lower[j] < upper[j]; trial++) {
      check();
      const to = (moved[j] = Math.min(upper[j], value + step));
      squares.evaluate(moved, column);
      const from = (moved[j] = Math.max(lower[j], value - step));
      squares.evaluate(moved, behind);
      for (let i = 0; i < column.length; i++) column[i] = (column[i] - behind[i]) / (to - from);
      // A step out of the functions' domain gives NaN, and is shortened.
      const suited = wanted / Math.sqrt(dot(column, column)) || 0;
      const next = Math.max(Math.min(suited, farthest * step), step / farthest, least * Math.abs(value));
      if (wanted === 0 || (next < near * step && step < near * next)) break;
      step = next;
    }
    moved[j] = value;
    return column;
  });
  return (i, row) => columns.forEach((column, j) => (row[j] = column[i]));
}

/** Adds a row to the matrix that `triangle` stands for, by Givens rotations. They keep the digits that JᵀJ would lose. */
function rotateInto(triangle: Float64Array[], row: Float64Array): void {
  for (let j = 0; j < row.length; j++) {
    if (row[j] === 0) continue;
    const own = triangle[j];
    const radius = Math.hypot(own[j], row[j]);
    const cos = own[j] / radius;
    const sin = row[j] / radius;
    for (let k = j; k < row.length; k++) {
      const above = own[k];
      own[k] = cos * above + sin * row[k];
      row[k] = cos * row[k] - sin * above;
    }
  }
}
