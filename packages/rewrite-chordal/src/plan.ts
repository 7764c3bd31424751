import type { Problem, ProblemMatrices } from '@alm/core';
import { CliqueTree } from './clique-tree.js';
import { Spans } from './cost.js';
import { eliminate } from './elimination.js';
import type { Inequality } from './inequality.js';
import { Merging } from './merging.js';
import { settings } from './settings.js';
import { structureOf } from './structure.js';

/** How a matrix inequality is split. */
export interface Plan {
  readonly inequality: Inequality;
  readonly variable: boolean;
  readonly tree: CliqueTree;
  /** For each row of the inequality, its place among the cliques' entries, or −1. */
  readonly placeOf: Int32Array;
}

/** A split that has been estimated, and not yet laid out. */
export interface Estimate {
  readonly pays: boolean;
  /** How many numbers it would store. */
  readonly entries: number;
  plan(): Plan;
}

export function estimate(
  problem: Problem,
  matrices: ProblemMatrices,
  inequality: Inequality,
  { always, merge }: { always: boolean; merge: boolean },
): Estimate | undefined {
  const { order, rows, columns } = inequality.places;
  const { variable, needed, unknowns, couplings } = structureOf(problem, matrices, inequality);
  if (!always && !inequality.sparse && needed.length > settings.mostDensity * rows.length) return undefined;
  const graph = {
    order,
    rows: Int32Array.from(needed, (row) => rows[row]),
    columns: Int32Array.from(needed, (row) => columns[row]),
  };
  const elimination = eliminate(graph);
  const { position } = elimination;
  const spans = new Spans(order, unknowns);
  const tied = new Uint8Array(order);
  for (const row of needed) if (rows[row] !== columns[row]) tied[rows[row]] = tied[columns[row]] = 1;
  // A vertex without edges becomes a plain row, which carries no unknown from one clique to another.
  couplings((unknown, row) => {
    if (tied[rows[row]]) spans.add(unknown, Math.min(position[rows[row]], position[columns[row]]));
  });
  let merging = new Merging(elimination, spans);
  if (merge) merging.lowerCost();
  if (always && merging.count === 1) merging = new Merging(elimination, spans);
  return {
    pays: merging.count > 1 && (always || settings.leastGain * merging.cost <= merging.wholeCost),
    entries: merging.entries,
    plan() {
      const tree = new CliqueTree(graph, elimination, merging.owners());
      return { inequality, variable, tree, placeOf: rows.map((i, row) => tree.place(i, columns[row])) };
    },
  };
}
