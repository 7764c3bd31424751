import type { Plan } from './plan.js';
import type { Program } from './program.js';
import type { ReducedMatrix } from './reduced-matrix.js';
import { settings } from './settings.js';

/**
 * A sparse factorisation eliminates unrelated variables one by one, and each scatters an update over all its rows.
 * Stored zeros between long columns that have the same rows make it treat them as one supernode, with one product.
 */
export function padSupernodes({ n, m, transposed }: Program, plan: Plan, matrix: ReducedMatrix): void {
  const { start, index } = transposed;
  const { ofVariable, ofRow } = plan;
  const { denseColumn, supernodeColumns, supernodeOverlap } = settings.cost;
  const marks = new Int32Array(m).fill(-1);
  let group: number[] = [];
  let firstLength = 0;
  for (let j = 0; j < n; j++) {
    if (ofVariable[j] < plan.corner) continue;
    let length = 0;
    let shared = 0;
    for (let k = start[j]; k < start[j + 1]; k++) {
      if (ofRow[index[k]] < 0) continue;
      length++;
      if (marks[index[k]] === group[0]) shared++;
    }
    if (length < denseColumn) continue;
    if (group.length === supernodeColumns || !(shared >= supernodeOverlap * Math.max(length, firstLength))) {
      group = [];
      firstLength = length;
      for (let k = start[j]; k < start[j + 1]; k++) marks[index[k]] = j;
    }
    for (const other of group) matrix.add(ofVariable[j], ofVariable[other], 0);
    group.push(j);
  }
}
