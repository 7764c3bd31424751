// Newton's equations for Δx, Δs and Δz are reduced to a symmetric system. A cone enters it in one of three ways.
//   Condensed:       Δz is eliminated, which adds AᵀHA among the variables that the cone touches. H = (W² + 1/c)⁻¹.
//   Kept:            −Δz stays an unknown, beside the diagonal block −(W² + 1/c). Equalities are always kept.
//   Matrix variable: its entries are variables of its own, as in psd(X). These are eliminated too, which adds −BᵀW²B
//                    among the kept rows that touch them. Condensing it would give a matrix of order k(k + 1)/2.
import { blocksOf, type Block, type Program } from './program.js';
import { settings } from './settings.js';
import { columnsOf } from './sparse.js';

/** Which unknowns the reduced system has. */
export interface Plan {
  /**
   * The unknown of each variable and of each row, or −1 if it is eliminated. Those of a kept second-order cone are
   * followed by two more, which carry its low rank.
   */
  readonly ofVariable: Int32Array;
  readonly ofRow: Int32Array;
  /** +1 or −1 for each unknown: the sign of its pivot. */
  readonly signs: Int8Array;
  readonly matrixVariables: ReadonlySet<Block>;
  /** How many of the first unknowns make up a dense corner of the matrix. */
  readonly corner: number;
}

/** The matrices whose entries are variables of their own, where eliminating those gives a smaller system. */
export function findMatrixVariables(program: Program): Set<Block> {
  const { n, m, a, quadratic } = program;
  const matrices = blocksOf(program, 'semidefinite');
  if (!matrices.length) return new Set();
  const uses = new Int32Array(n);
  for (const { start, end } of matrices) for (let k = a.start[start]; k < a.start[end]; k++) uses[a.index[k]]++;
  for (const j of quadratic.rows) uses[j]++;
  for (const j of quadratic.columns) uses[j]++;
  const seen = new Uint8Array(m);
  return new Set(
    matrices.filter((block) => {
      for (let i = block.start; i < block.end; i++) {
        if (a.start[i + 1] !== a.start[i] + 1 || uses[a.index[a.start[i]]] !== 1) return false;
      }
      return rowsBeside(program, block, seen) < block.end - block.start;
    }),
  );
}

/** How many other rows touch the variables of a block. `seen` is all zeros before and after. */
function rowsBeside({ a, transposed }: Program, { start, end }: Block, seen: Uint8Array): number {
  const rows: number[] = [];
  for (let k = a.start[start]; k < a.start[end]; k++) {
    for (let at = transposed.start[a.index[k]]; at < transposed.start[a.index[k] + 1]; at++) {
      const i = transposed.index[at];
      if (!seen[i] && (i < start || i >= end)) rows.push(i);
      seen[i] = +(i < start || i >= end);
    }
  }
  for (const i of rows) seen[i] = 0;
  return rows.length;
}

/** The order of the dense block that each matrix adds to the system. */
function cliques(program: Program, matrixVariables: ReadonlySet<Block>): number[] {
  const seen = new Uint8Array(Math.max(program.n, program.m));
  return blocksOf(program, 'semidefinite').map((block) =>
    matrixVariables.has(block)
      ? rowsBeside(program, block, seen)
      : columnsOf(program.a, block.start, block.end, seen).length,
  );
}

export function largestClique(program: Program, matrixVariables: ReadonlySet<Block>): number {
  return cliques(program, matrixVariables).reduce((most, order) => Math.max(most, order), 0);
}

export function makePlan(program: Program): Plan {
  const { n, m, a, equalities, inequalities } = program;
  const cones = program.blocks.filter(({ kind }) => kind !== 'semidefinite');
  const { cost } = settings;
  const matrixVariables = findMatrixVariables(program);
  const ofVariable = new Int32Array(n);
  for (const { start, end } of matrixVariables)
    for (let k = a.start[start]; k < a.start[end]; k++) ofVariable[a.index[k]] = -1;
  const signs: number[] = [];
  for (let j = 0; j < n; j++) if (ofVariable[j] === 0) ofVariable[j] = signs.push(1) - 1;
  const variables = signs.length;

  const seen = new Uint8Array(n);
  const widths = cones.map(({ start, end }) => columnsOf(a, start, end, seen).length);
  const length = (i: number): number => a.start[i + 1] - a.start[i];
  const filled = cliques(program, matrixVariables).reduce((sum, order) => sum + order ** 2, 0);
  let condensing = inequalities.reduce((sum, i) => sum + length(i) ** 2 / 2, 0);
  cones.forEach(({ start, end }, k) => (condensing += (widths[k] ** 2 * (end - start)) / 2));
  const isDense = (order: number): boolean => order <= cost.smallSystem || filled >= cost.denseShare * order ** 2;
  const condenseAll =
    !matrixVariables.size &&
    !equalities.length &&
    filled > 0 &&
    isDense(n) &&
    cost.condensing * condensing <= n ** 3 / 6 + cost.negligible;

  const ofRow = new Int32Array(m).fill(-1);
  const touchesMatrixVariable = (from: number, to: number): boolean => {
    for (let k = a.start[from]; k < a.start[to]; k++) if (ofVariable[a.index[k]] < 0) return true;
    return false;
  };
  const keep = (i: number): number => (ofRow[i] = signs.push(-1) - 1);
  equalities.forEach(keep);
  for (const i of inequalities) if (!condenseAll && (length(i) > 1 || touchesMatrixVariable(i, i + 1))) keep(i);
  cones.forEach(({ kind, start, end }, k) => {
    const small = widths[k] <= (kind === 'second-order' ? cost.smallCone : end - start + cost.smallBarrier);
    if (condenseAll || (small && !touchesMatrixVariable(start, end))) return;
    for (let i = start; i < end; i++) keep(i);
    if (kind === 'second-order') signs.push(1, -1);
  });

  const definite = signs.every((sign) => sign === signs[0]);
  // Blocks that overlap heavily are summed in a dense corner, and not listed entry by entry.
  const corner =
    definite && isDense(signs.length) ? signs.length : !matrixVariables.size && filled > variables ** 2 ? variables : 0;
  return { ofVariable, ofRow, signs: Int8Array.from(signs), matrixVariables, corner };
}
