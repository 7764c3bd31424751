// Which entries of a matrix inequality count, and which unknowns of the interior method they couple.
import type { Problem, ProblemMatrices } from '@alm/core';
import type { Inequality } from './inequality.js';

export interface Structure {
  /** Its entries are variables of their own, as in psd(X). Otherwise they are affine, and most are 0. */
  readonly variable: boolean;
  /** Those of its rows that must lie in a clique. */
  readonly needed: number[];
  /** How many unknowns there are: the problem's variables, or else its rows if the matrix is a variable. */
  readonly unknowns: number;
  /** Visits each unknown with each row of the inequality that it has to do with. */
  couplings(visit: (unknown: number, row: number) => void): void;
}

export function structureOf(problem: Problem, matrices: ProblemMatrices, inequality: Inequality): Structure {
  const rowOf = variablesOf(matrices, inequality);
  return rowOf ? usedEntries(problem, matrices, inequality, rowOf) : nonzeroEntries(matrices, inequality);
}

function nonzeroEntries({ a: { rowStart, columns }, b, q }: ProblemMatrices, { first, places }: Inequality): Structure {
  const needed: number[] = [];
  for (let row = 0, i = first; row < places.rows.length; row++, i++) {
    if (rowStart[i + 1] > rowStart[i] || b[i] !== 0) needed.push(row);
  }
  return {
    variable: false,
    needed,
    unknowns: q.length,
    couplings(visit) {
      for (const row of needed) {
        for (let e = rowStart[first + row]; e < rowStart[first + row + 1]; e++) visit(columns[e], row);
      }
    },
  };
}

/** The row of the inequality that each variable is, or −1, if every row is a multiple of a variable of its own. */
function variablesOf({ a, b, q }: ProblemMatrices, { first, places, sparse }: Inequality): Int32Array | undefined {
  if (sparse || q.length < places.rows.length) return undefined;
  const rowOf = new Int32Array(q.length).fill(-1);
  for (let row = 0, i = first; row < places.rows.length; row++, i++) {
    const e = a.rowStart[i];
    if (a.rowStart[i + 1] !== e + 1 || a.values[e] === 0 || b[i] !== 0 || rowOf[a.columns[e]] >= 0) return undefined;
    rowOf[a.columns[e]] = row;
  }
  return rowOf;
}

function usedEntries(
  { lower, upper }: Problem,
  { a: { rowStart, columns }, b, p, q }: ProblemMatrices,
  { first, places }: Inequality,
  rowOf: Int32Array,
): Structure {
  const couplings: Structure['couplings'] = (visit) => {
    for (let i = 0; i < b.length; i++) {
      if (i >= first && i < first + places.rows.length) continue;
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) if (rowOf[columns[e]] >= 0) visit(i, rowOf[columns[e]]);
    }
  };
  const used = new Set<number>();
  couplings((_, row) => used.add(row));
  for (const ends of [p.rows, p.columns]) for (const j of ends) used.add(rowOf[j]);
  for (let j = 0; j < q.length; j++) {
    if (q[j] !== 0 || (lower && lower[j] !== -Infinity) || (upper && upper[j] !== Infinity)) used.add(rowOf[j]);
  }
  used.delete(-1);
  return { variable: true, needed: [...used], unknowns: b.length, couplings };
}
