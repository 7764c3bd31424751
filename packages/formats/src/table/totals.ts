import type { Grid } from './columns.js';
import { isNumber } from './numbers.js';
import { isFilled } from './rows.js';
import { quoted, settings } from './settings.js';

const TOTAL =
  /^(grand |overall |sub-? ?|zwischen)?(totals?|totale|totaal|sum|summe|suma|somme|gesamt|gesamtsumme|insgesamt|σ)\s*:?$/i;

/** Whether the last row holds the sums of the others, and is labelled as a total or not at all. */
export function endsInTotals({ columns, lines, last }: Grid): boolean {
  const above = lines.length - 1;
  if (!last || above < 1) return false;
  const labels = last.fields.filter((field) => isFilled(field) && !isNumber(field));
  const sums = columns.flatMap(({ cells }) =>
    cells instanceof Float64Array && !Number.isNaN(cells[above]) ? [isSum(cells)] : [],
  );
  // Some columns of such a row may hold a mean.
  if (labels.some((label) => TOTAL.test(label.trim()))) return sums.includes(true);
  const lacksLabel = columns.some(({ cells }) => Array.isArray(cells) && cells.indexOf(null) === above);
  return labels.length === 0 && lacksLabel && above > 1 && sums.length > 0 && !sums.includes(false);
}

/** A warning of the first row that is labelled as a total, in the first column of labels. */
export function keptTotal({ columns, lines }: Grid): string | undefined {
  const labels = columns.map(({ cells }) => cells).find((cells) => Array.isArray(cells)) ?? [];
  const at = labels.findIndex((label) => label !== null && TOTAL.test(label));
  if (at < 0) return undefined;
  return `line ${lines[at]} is labelled ${quoted(labels[at] ?? '')}, but is read as a row like any other. Remove it if it is a total, or else set the option 'totals' to false`;
}

function isSum(cells: Float64Array): boolean {
  let [sum, size] = [0, 0];
  for (const cell of cells.subarray(0, -1)) {
    sum += cell || 0;
    size += Math.abs(cell || 0);
  }
  return size > 0 && size < Infinity && Math.abs(sum - cells[cells.length - 1]) <= settings.totalTolerance * size;
}
