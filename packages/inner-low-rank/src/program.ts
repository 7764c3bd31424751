// The data of min ⟨C, X⟩ subject to ⟨Aₖ, X⟩ = bₖ, arranged for products with a factor R of X. Three kinds of structure are used.
//   A fixed trace keeps its rows of R on a sphere, and needs no penalty.
//   A slack, which is a diagonal entry that stands alone in one constraint, is minimised out, and bounds that multiplier.
//   A dense matrix ±aaᵀ becomes a diagonal entry in a further row of R, which holds aᵀR.
import { compressRows, type Lagrangian, type SemidefiniteSet } from '@alm/core';
import type { Rows } from './arena.js';
import { asRankOne, type RankOne } from './rank-one.js';

export interface Slack {
  /** Its row of X. */
  readonly row: number;
  readonly constraint: number;
  readonly coefficient: number;
  /** The multiplier at which its cost is balanced. */
  readonly bound: number;
}

export interface Trace {
  readonly constraint: number;
  readonly coefficient: number;
  /** How many rows it has, which is also the sum of their squares. */
  size: number;
}

export interface Program {
  /** The row of X for each row of R. */
  readonly kept: Int32Array;
  readonly slacks: readonly Slack[];
  readonly traces: readonly Trace[];
  /** For each row of R, its place in `traces` or −1. */
  readonly traceOf: Int32Array;
  /** The vectors a, as rows. */
  readonly rankOnes: Rows;
  /** C in both triangles, with the further rows. It has a place wherever a constraint has one, and on the diagonal. */
  readonly cost: Rows;
  readonly diagonal: Int32Array;
  /** The constraints on those places. The rows of traces are empty. */
  readonly constraints: Rows;
  readonly targets: Float64Array;
}

export function readProgram({ problem }: Lagrangian, { pattern, traces: fixedBy }: SemidefiniteSet): Program {
  const jacobian = problem.jacobian();
  const { rowStart, columns: places } = jacobian;
  const [origin, costs] = [new Float64Array(problem.size), new Float64Array(problem.size)];
  const [values, targets] = [new Float64Array(places.length), new Float64Array(problem.rows)];
  jacobian.evaluate(origin, costs, values);
  problem.evaluate(origin, targets);
  for (let k = 0; k < targets.length; k++) targets[k] = -targets[k];

  const slacks = findSlacks({ pattern, traces: fixedBy }, { rowStart, columns: places, values }, costs);
  const rowOf = new Int32Array(pattern.order);
  for (const { row } of slacks) rowOf[row] = -1;
  const kept = rowOf.map((_, i) => i).filter((i) => rowOf[i] === 0);
  kept.forEach((i, row) => (rowOf[i] = row));

  const traces: Trace[] = [];
  const traceAt = new Int32Array(targets.length).fill(-1);
  const traceOf = kept.map((i) => {
    const constraint = fixedBy[i];
    if (constraint < 0) return -1;
    if (traceAt[constraint] < 0)
      traceAt[constraint] = traces.push({ constraint, coefficient: values[rowStart[constraint]], size: 0 }) - 1;
    traces[traceAt[constraint]].size++;
    return traceAt[constraint];
  });

  // The entries of all matrices, of which C is the last.
  const [owners, rows, columns, entries]: number[][] = [[], [], [], []];
  const add = (owner: number, i: number, j: number, value: number): void => {
    owners.push(owner);
    rows.push(i);
    columns.push(j);
    entries.push(value);
  };
  const rankOnes: RankOne[] = [];
  function addMatrix(owner: number, at: Int32Array, own: Float64Array): void {
    const rankOne = asRankOne(pattern, at, own);
    if (rankOne && [...rankOne.entries.keys()].every((i) => rowOf[i] >= 0)) {
      const row = kept.length + rankOnes.push(rankOne) - 1;
      return add(owner, row, row, rankOne.sign);
    }
    for (let k = 0; k < at.length; k++) {
      const [i, j] = [rowOf[pattern.rows[at[k]]], rowOf[pattern.columns[at[k]]]];
      if (i >= 0) add(owner, i, j, i === j ? own[k] : Math.SQRT1_2 * own[k]);
      if (i !== j) add(owner, j, i, Math.SQRT1_2 * own[k]);
    }
  }
  for (let k = 0; k < targets.length; k++) {
    if (traceAt[k] >= 0) targets[k] = 0;
    else addMatrix(k, places.subarray(rowStart[k], rowStart[k + 1]), values.subarray(rowStart[k], rowStart[k + 1]));
  }
  const constrained = owners.length;
  const costly: number[] = [];
  for (let e = 0; e < costs.length; e++) if (costs[e] !== 0) costly.push(e);
  addMatrix(targets.length, new Int32Array(costly), new Float64Array(costly.map((e) => costs[e])));
  const order = kept.length + rankOnes.length;
  for (let i = 0; i < order; i++) add(targets.length, i, i, 0);

  const { shape, placeOf } = placesOf(order, rows, columns);
  const cost = { ...shape, values: new Float64Array(shape.columns.length) };
  for (let k = constrained; k < owners.length; k++) cost.values[placeOf[k]] += entries[k];
  owners.length = entries.length = constrained;
  const vectors = rankOnes.flatMap((each, k) => [...each.entries].map(([i, value]) => [k, rowOf[i], value]));
  const [which, where, what] = [0, 1, 2].map((part) => vectors.map((entry) => entry[part]));
  return {
    kept,
    slacks,
    traces,
    traceOf,
    rankOnes: compressRows(rankOnes.length, kept.length, which, where, what),
    cost,
    diagonal: placeOf.slice(-order),
    constraints: compressRows(targets.length, cost.values.length, owners, placeOf.subarray(0, constrained), entries),
    targets,
  };
}

function findSlacks(
  { pattern, traces }: SemidefiniteSet,
  { rowStart, columns, values }: Rows,
  costs: Float64Array,
): Slack[] {
  const uses = new Int32Array(pattern.order);
  for (let e = 0; e < costs.length; e++) {
    if (pattern.rows[e] !== pattern.columns[e]) uses[pattern.rows[e]] = uses[pattern.columns[e]] = 2;
  }
  for (let k = 0; k < columns.length; k++) uses[pattern.rows[columns[k]]]++;
  const slacks: Slack[] = [];
  for (let constraint = 0; constraint + 1 < rowStart.length; constraint++) {
    for (let k = rowStart[constraint]; k < rowStart[constraint + 1]; k++) {
      const row = pattern.rows[columns[k]];
      if (uses[row] === 1 && traces[row] < 0)
        slacks.push({ row, constraint, coefficient: values[k], bound: -costs[columns[k]] / values[k] });
    }
  }
  return slacks;
}

/** The compressed rows that hold all these places, and where each of them is there. */
function placesOf(order: number, rows: number[], columns: number[]): { shape: Rows; placeOf: Int32Array } {
  const ones = new Float64Array(rows.length).fill(1);
  const shape = compressRows(order, order, rows, columns, ones);
  const byRow = compressRows(order, rows.length, rows, Int32Array.from(rows.keys()), ones);
  const [placeOf, inRow] = [new Int32Array(rows.length), new Int32Array(order)];
  for (let i = 0; i < order; i++) {
    for (let e = shape.rowStart[i]; e < shape.rowStart[i + 1]; e++) inRow[shape.columns[e]] = e;
    for (let k = byRow.rowStart[i]; k < byRow.rowStart[i + 1]; k++)
      placeOf[byRow.columns[k]] = inRow[columns[byRow.columns[k]]];
  }
  return { shape, placeOf };
}
