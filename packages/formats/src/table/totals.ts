import type { Grid } from './columns.js';
import { newReading, readNumber } from './numbers.js';
import { isFilled } from './rows.js';
import { settings } from './settings.js';

const TOTAL = /^(grand |overall )?(totals?|totale|totaal|sum|summe|suma|somme|gesamt|gesamtsumme|insgesamt|σ)\s*:?$/i;

/** Whether the last row holds the sums of the others, or is only labelled as if it did. */
export function findTotals({ columns, lines, last }: Grid): 'totals' | 'labelled' | undefined {
  const above = lines.length - 1;
  if (!last || above < 1) return undefined;
  const reading = newReading();
  const labels = last.fields.filter((field) => isFilled(field) && !readNumber(field.trim(), reading));
  const sums = columns.flatMap(({ cells }) =>
    cells instanceof Float64Array && !Number.isNaN(cells[above]) ? [isSum(cells)] : [],
  );
  if (labels.some((label) => TOTAL.test(label.trim()))) {
    // Some columns of such a row may hold a mean.
    return sums.includes(true) ? 'totals' : 'labelled';
  }
  const lacksLabel = columns.some(({ cells }) => Array.isArray(cells) && cells.indexOf(null) === above);
  return labels.length === 0 && lacksLabel && above > 1 && sums.length > 0 && !sums.includes(false)
    ? 'totals'
    : undefined;
}

function isSum(cells: Float64Array): boolean {
  let [sum, size] = [0, 0];
  for (const cell of cells.subarray(0, -1)) {
    sum += cell || 0;
    size += Math.abs(cell || 0);
  }
  return size > 0 && size < Infinity && Math.abs(sum - cells[cells.length - 1]) <= settings.totalTolerance * size;
}
