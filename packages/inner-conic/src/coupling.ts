import type { BlockMap } from '@alm/linalg';
import type { Plan } from './plan.js';
import type { Block, Program } from './program.js';

/**
 * How the unknowns enter some matrix blocks. For condensed ones these are their rows of A. A matrix variable's row i is
 * aᵢ·xⱼ, and gets the entries of xⱼ in the kept rows, over aᵢ.
 */
export function couplingOf(program: Program, plan: Plan, blocks: readonly Block[], areVariables: boolean): BlockMap {
  const { a, transposed } = program;
  let rows = 0;
  let room = 0;
  for (const { start, end } of blocks) {
    rows += end - start;
    if (!areVariables) room += a.start[end] - a.start[start];
    else for (let k = a.start[start]; k < a.start[end]; k++) room += rowLength(transposed.start, a.index[k]) - 1;
  }
  const map = {
    unknowns: 0,
    start: new Int32Array(rows + 1),
    index: new Int32Array(room),
    values: new Float64Array(room),
  };
  const source = areVariables ? transposed : a;
  const unknownOf = areVariables ? plan.ofRow : plan.ofVariable;
  let row = 0;
  let count = 0;
  for (const { start, end } of blocks) {
    for (let i = start; i < end; i++) {
      const line = areVariables ? a.index[a.start[i]] : i;
      const divisor = areVariables ? a.values[a.start[i]] : 1;
      for (let k = source.start[line], last = source.start[line + 1]; k < last; k++) {
        const unknown = unknownOf[source.index[k]];
        if (unknown < 0) continue;
        if (unknown >= map.unknowns) map.unknowns = unknown + 1;
        map.index[count] = unknown;
        map.values[count++] = source.values[k] / divisor;
      }
      map.start[++row] = count;
    }
  }
  return map;
}

function rowLength(start: Int32Array, row: number): number {
  return start[row + 1] - start[row];
}
