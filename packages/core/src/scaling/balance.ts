// Passes over a constant Jacobian. A size of 0 marks a fixed variable, which takes no part.
import type { Box } from '../contracts/cone.js';
import type { ProblemMatrices } from '../contracts/problem.js';
import { zeros } from '../vectors.js';
import { matrices as TUNING } from './tuning.js';

type Rows = ProblemMatrices['a'];

/** Sizes of the variables that make the terms of each row alike, by geometric scaling. */
export function balanceColumns(a: Rows, { lower, upper }: Box): Float64Array {
  const sizes = zeros(lower.length);
  const most = zeros(lower.length);
  const least = zeros(lower.length);
  for (let j = 0; j < sizes.length; j++) sizes[j] = lower[j] < upper[j] ? 1 : 0;
  for (let pass = 0; pass < TUNING.passes; pass++) {
    compareTerms(a, sizes, most.fill(0), least.fill(Infinity));
    if (resize(sizes, most, least) < TUNING.settled) break;
  }
  return sizes;
}

/** Finds each variable's largest and least term, as a share of the geometric mean of its row's extremes. */
function compareTerms(
  { rowStart, columns, values }: Rows,
  sizes: Float64Array,
  most: Float64Array,
  least: Float64Array,
): void {
  for (let i = 1; i < rowStart.length; i++) {
    const start = rowStart[i - 1];
    const end = rowStart[i];
    let high = 0;
    let low = Infinity;
    for (let k = start; k < end; k++) {
      const term = Math.abs(values[k]) * sizes[columns[k]];
      if (term > high) high = term;
      if (term < low && term > 0) low = term;
    }
    const factor = 1 / Math.sqrt(high * Math.max(low, high / TUNING.widestRow));
    for (let k = start; k < end; k++) {
      const j = columns[k];
      const share = Math.abs(values[k]) * sizes[j] * factor;
      if (share > most[j]) most[j] = share;
      if (share < least[j] && share > 0) least[j] = share;
    }
  }
}

/** Returns the largest factor by which a size has changed. */
function resize(sizes: Float64Array, most: Float64Array, least: Float64Array): number {
  let change = 1;
  for (let j = 0; j < sizes.length; j++) {
    if (most[j] === 0) continue;
    const mean = Math.sqrt(most[j] * Math.max(least[j], most[j] / TUNING.widestRow));
    sizes[j] /= mean;
    change = Math.max(change, mean, 1 / mean);
  }
  return change;
}

/** Each row's largest term when the variables have their sizes. */
export function largestTerms({ rowStart, columns, values }: Rows, sizes: Float64Array): Float64Array {
  const terms = zeros(rowStart.length - 1);
  for (let i = 0, k = 0; i < terms.length; i++) {
    let most = 0;
    for (const end = rowStart[i + 1]; k < end; k++) {
      const term = Math.abs(values[k]) * sizes[columns[k]];
      if (term > most) most = term;
    }
    terms[i] = most;
  }
  return terms;
}

/** For each variable and each row, one variable that stands for all those which rows connect it with. */
export interface Components {
  readonly variables: Int32Array;
  readonly rows: Int32Array;
}

export function componentsOf({ rowStart, columns, values }: Rows, sizes: Float64Array): Components {
  const variables = new Int32Array(sizes.length);
  const rows = new Int32Array(rowStart.length - 1);
  for (let j = 0; j < variables.length; j++) variables[j] = j;
  for (let i = 0, k = 0; i < rows.length; i++) {
    let first = -1;
    for (const end = rowStart[i + 1]; k < end; k++) {
      if (values[k] * sizes[columns[k]] === 0) continue;
      const root = rootOf(variables, columns[k]);
      if (first < 0) first = root;
      else variables[root] = first;
    }
    rows[i] = Math.max(first, 0);
  }
  for (let j = 0; j < variables.length; j++) variables[j] = rootOf(variables, j);
  for (let i = 0; i < rows.length; i++) rows[i] = variables[rows[i]];
  return { variables, rows };
}

function rootOf(parents: Int32Array, from: number): number {
  let j = from;
  while (parents[j] !== j) j = parents[j] = parents[parents[j]];
  return j;
}
