import type { ProblemMatrices } from '../contracts/problem.js';
import type { SemidefiniteSet } from '../contracts/semidefinite.js';
import { once } from '../derivatives/complete.js';
import { dot } from '../vectors.js';
import type { StandardProgram, StandardSolution } from './standard.js';
import { compressRows, noCurvature } from './triplets.js';

/** The standard form in units where X's diagonal, the norm of each Aₖ and C's eigenvalues are about 1. */
export interface ScaledProgram extends SemidefiniteSet {
  /** ⟨C, X⟩ and the rows ⟨Aₖ, X⟩ − bₖ. */
  readonly matrices: ProblemMatrices;
  /** What 1 stands for: in each row of the factor, in each constraint, and in the objective. */
  readonly factorUnits: Float64Array;
  readonly rowUnits: Float64Array;
  readonly objectiveUnit: number;
}

type Rows = ProblemMatrices['a'];

export function scaleProgram(standard: StandardProgram): ScaledProgram {
  const { order, constraints, entries, values, targets } = standard;
  const pattern = { order, rows: Int32Array.from(standard.rows), columns: Int32Array.from(standard.columns) };
  const a = compressRows(targets.length, pattern.rows.length, constraints, entries, values);
  const { traces, diagonal } = findTraces(standard, a);
  guessDiagonal(standard, a, diagonal);
  const factorUnits = diagonal.map(Math.sqrt);
  const unitOf = (entry: number): number => factorUnits[pattern.rows[entry]] * factorUnits[pattern.columns[entry]];

  const [rowUnits, b] = [new Float64Array(targets.length), new Float64Array(targets.length)];
  for (let i = 0; i < targets.length; i++) {
    let square = 0;
    for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) square += (a.values[k] *= unitOf(a.columns[k])) ** 2;
    rowUnits[i] = Math.sqrt(square) || 1;
    for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) a.values[k] /= rowUnits[i];
    b[i] = -targets[i] / rowUnits[i];
  }
  const q = Float64Array.from(standard.costs);
  for (let e = 0; e < q.length; e++) q[e] *= unitOf(e);
  const objectiveUnit = Math.sqrt(dot(q, q) / order) || 1;
  for (let e = 0; e < q.length; e++) q[e] /= objectiveUnit;
  return {
    pattern,
    traces,
    matrices: { p: noCurvature(), q, constant: 0, a, b },
    factorUnits,
    rowUnits,
    objectiveUnit,
  };
}

/** The same solution in the units of the standard form. */
export function unscale(
  scaled: ScaledProgram,
  { factor, entries, multipliers, slack }: StandardSolution,
): StandardSolution {
  const { pattern, factorUnits, rowUnits, objectiveUnit } = scaled;
  const unitOf = (entry: number): number => factorUnits[pattern.rows[entry]] * factorUnits[pattern.columns[entry]];
  const { rank } = factor;
  // Most callers want only some of these, and the others are as long as the pattern.
  const [rows, values] = [
    once(() => factor.entries.map((value, k) => value * factorUnits[Math.floor(k / rank)])),
    once(() => entries.map((value, e) => value * unitOf(e))),
  ];
  const slackValues = once(() => slack.map((value, e) => (value * objectiveUnit) / unitOf(e)));
  return {
    multipliers: multipliers.map((value, i) => (value * objectiveUnit) / rowUnits[i]),
    get factor() {
      return { rank, entries: rows() };
    },
    get entries() {
      return values();
    },
    get slack() {
      return slackValues();
    },
  };
}

/**
 * The constraints that fix a positive sum of diagonal entries, as many as share no entry, the shortest first. With them
 * come the sizes of those entries, at which each has an equal part in its sum. Other entries have the size 0.
 */
function findTraces(
  { order, rows, columns, targets }: StandardProgram,
  a: Rows,
): { traces: Int32Array; diagonal: Float64Array } {
  const [traces, diagonal] = [new Int32Array(order).fill(-1), new Float64Array(order)];
  const length = (i: number): number => a.rowStart[i + 1] - a.rowStart[i];
  for (const i of [...targets.keys()].sort((i, j) => length(i) - length(j))) {
    let k = a.rowStart[i];
    for (; k < a.rowStart[i + 1]; k++) {
      const row = rows[a.columns[k]];
      if (row !== columns[a.columns[k]] || traces[row] >= 0 || !(a.values[k] * targets[i] > 0)) break;
    }
    if (k < a.rowStart[i + 1]) continue;
    for (k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) {
      traces[rows[a.columns[k]]] = i;
      diagonal[rows[a.columns[k]]] = targets[i] / a.values[k] / length(i);
    }
  }
  return { traces, diagonal };
}

/** Gives the other rows of matrices the size that the typical constraint asks for, and scalars one that fits beside them. */
function guessDiagonal(
  { rows, columns, owners, orders, targets }: StandardProgram,
  a: Rows,
  diagonal: Float64Array,
): void {
  if (!diagonal.includes(0)) return;
  const isScalar = (row: number): boolean => orders[owners[row]] === 1;
  const normOf = (i: number, unitOf: (entry: number) => number): number => {
    let square = 0;
    for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++)
      if (!isScalar(rows[a.columns[k]])) square += (a.values[k] * unitOf(a.columns[k])) ** 2;
    return Math.sqrt(square);
  };
  const asked = Float64Array.from(targets, (target, i) => Math.abs(target) / normOf(i, () => 1))
    .filter((size) => size > 0 && size < Infinity)
    .sort();
  const typical = asked[asked.length >> 1] ?? 1;
  diagonal.forEach((size, row) => !size && !isScalar(row) && (diagonal[row] = typical));

  const fitting = diagonal.map(() => Infinity);
  for (let i = 0; i < targets.length; i++) {
    const norm = normOf(i, (entry) => Math.sqrt(diagonal[rows[entry]] * diagonal[columns[entry]]));
    for (let k = a.rowStart[i]; norm > 0 && k < a.rowStart[i + 1]; k++)
      fitting[rows[a.columns[k]]] = Math.min(fitting[rows[a.columns[k]]], norm / Math.abs(a.values[k]));
  }
  diagonal.forEach((size, row) => !size && (diagonal[row] = fitting[row] < Infinity ? fitting[row] : typical));
}
