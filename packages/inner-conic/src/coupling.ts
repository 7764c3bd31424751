import type { Plan } from './plan.js';
import type { Program, Block } from './program.js';
import { columnsOf, transpose, type Sparse } from './sparse.js';

/** The unknowns that a matrix block touches, and in row j of `matrices` the packed matrix of the j-th. */
export interface Coupling {
  readonly unknowns: number[];
  readonly matrices: Sparse;
}

/** `seen` is all zeros before and after, and `place` is scratch. Both run over the unknowns. */
export function couplingOf(program: Program, plan: Plan, block: Block, seen: Uint8Array, place: Int32Array): Coupling {
  const rows = plan.matrixVariables.has(block)
    ? matrixVariableRows(program, plan, block)
    : condensedRows(program, plan, block);
  const unknowns = columnsOf(rows, 0, block.end - block.start, seen);
  unknowns.forEach((unknown, j) => (place[unknown] = j));
  return { unknowns, matrices: transpose({ ...rows, index: rows.index.map((u) => place[u]) }, unknowns.length) };
}

function condensedRows({ a }: Program, { ofVariable }: Plan, { start, end }: Block): Sparse {
  const [from, to] = [a.start[start], a.start[end]];
  return {
    start: a.start.subarray(start, end + 1).map((at) => at - from),
    index: a.index.subarray(from, to).map((j) => ofVariable[j]),
    values: a.values.subarray(from, to),
  };
}

/** B: where row i is aᵢ·xⱼ, its row i holds the entries of xⱼ in the kept rows, over aᵢ. */
function matrixVariableRows({ a, transposed }: Program, { ofRow }: Plan, { start, end }: Block): Sparse {
  const starts = new Int32Array(end - start + 1);
  const [index, values]: number[][] = [[], []];
  for (let i = start; i < end; i++) {
    const j = a.index[a.start[i]];
    for (let k = transposed.start[j]; k < transposed.start[j + 1]; k++) {
      if (transposed.index[k] === i) continue;
      index.push(ofRow[transposed.index[k]]);
      values.push(transposed.values[k] / a.values[a.start[i]]);
    }
    starts[i - start + 1] = index.length;
  }
  return { start: starts, index: Int32Array.from(index), values: Float64Array.from(values) };
}
