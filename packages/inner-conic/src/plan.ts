// Newton's equations for Δx, Δs and Δz are reduced to a symmetric system. A cone enters it in one of three ways.
//   Condensed:       Δz is eliminated, which adds AᵀHA among the variables that the cone touches. H = (W² + 1/c)⁻¹.
//   Kept:            −Δz stays an unknown, beside the diagonal block −(W² + 1/c). Equalities are always kept.
//   Matrix variable: its entries are variables of its own, as in psd(X). These are eliminated too, which adds −BᵀW²B
//                    among the kept rows that touch them. Condensing it would give a matrix of order k(k + 1)/2.
import { blocksOf, type Block, type Program } from './program.js';
import { settings } from './settings.js';
import { widthOf, type Sparse } from './sparse.js';
import { numberZeros } from './vectors.js';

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
  /** The variables' unknowns come first, and the equalities' follow them up to this one. */
  readonly endOfEqualities: number;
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
  const matrices = blocksOf(program, 'semidefinite');
  if (!matrices.length) return [];
  const [seen, marks] = [new Uint8Array(program.m), new Int32Array(program.n)];
  return matrices.map((block) =>
    matrixVariables.has(block) ? rowsBeside(program, block, seen) : widthOf(program.a, block.start, block.end, marks),
  );
}

export function largestClique(program: Program, matrixVariables: ReadonlySet<Block>): number {
  return cliques(program, matrixVariables).reduce((most, order) => Math.max(most, order), 0);
}

export function makePlan(program: Program): Plan {
  const { n, m, a, equalities, inequalities } = program;
  const { cost } = settings;
  const matrixVariables = findMatrixVariables(program);
  const ofVariable = new Int32Array(n);
  for (const { start, end } of matrixVariables)
    for (let k = a.start[start]; k < a.start[end]; k++) ofVariable[a.index[k]] = -1;
  const variables = numberZeros(ofVariable);

  const cones = program.blocks.filter(({ kind }) => kind !== 'semidefinite');
  const marks = new Int32Array(n);
  const widths = cones.map(({ start, end }) => widthOf(a, start, end, marks));
  const filled = cliques(program, matrixVariables).reduce((sum, order) => sum + order ** 2, 0);
  const isDense = (order: number): boolean => order <= cost.smallSystem || filled >= cost.denseShare * order ** 2;
  const condenseAll =
    filled > 0 &&
    !matrixVariables.size &&
    !equalities.length &&
    isDense(n) &&
    cost.condensing * condensingCost(program, cones, widths) <= n ** 3 / 6 + cost.negligible;

  const kept = new KeptRows(a, ofVariable, variables, m + 2 * cones.length);
  kept.addRows(equalities, -1);
  if (!condenseAll) {
    kept.addRows(inequalities, 1);
    kept.addCones(cones, widths);
  }
  const signs = kept.signs.subarray(0, kept.count);
  const definite = !signs.includes(-signs[0]);
  // Blocks that overlap heavily are summed in a dense corner, and not listed entry by entry.
  const corner =
    definite && isDense(signs.length) ? signs.length : !matrixVariables.size && filled > variables ** 2 ? variables : 0;
  return {
    ofVariable,
    ofRow: kept.ofRow,
    signs,
    endOfEqualities: variables + equalities.length,
    matrixVariables,
    corner,
  };
}

/** The multiplications that it takes to condense every inequality and cone. */
function condensingCost({ a, inequalities }: Program, cones: readonly Block[], widths: readonly number[]): number {
  const rows = inequalities.reduce((sum, i) => sum + (a.start[i + 1] - a.start[i]) ** 2, 0);
  return cones.reduce((sum, { start, end }, k) => sum + widths[k] ** 2 * (end - start), rows) / 2;
}

/** Gives unknowns to the rows that are too wide to be condensed, or that touch a matrix variable. */
class KeptRows {
  readonly ofRow: Int32Array;
  readonly signs: Int8Array;

  constructor(
    private readonly a: Sparse,
    private readonly ofVariable: Int32Array,
    public count: number,
    room: number,
  ) {
    this.ofRow = new Int32Array(a.start.length - 1).fill(-1);
    this.signs = new Int8Array(count + room).fill(-1).fill(1, 0, count);
  }

  /** Keeps those with more entries than `most`. */
  addRows(rows: Int32Array, most: number): void {
    const { start } = this.a;
    for (let e = 0; e < rows.length; e++) {
      const i = rows[e];
      if (this.touchesMatrixVariable(i, i + 1) || start[i + 1] - start[i] > most) this.ofRow[i] = this.count++;
    }
  }

  addCones(cones: readonly Block[], widths: readonly number[]): void {
    const { smallCone, smallBarrier } = settings.cost;
    for (let k = 0; k < cones.length; k++) {
      const { kind, start, end } = cones[k];
      const most = kind === 'second-order' ? smallCone : end - start + smallBarrier;
      if (widths[k] <= most && !this.touchesMatrixVariable(start, end)) continue;
      for (let i = start; i < end; i++) this.ofRow[i] = this.count++;
      if (kind !== 'second-order') continue;
      this.signs[this.count] = 1;
      this.count += 2;
    }
  }

  private touchesMatrixVariable(from: number, to: number): boolean {
    const { start, index } = this.a;
    for (let k = start[from]; k < start[to]; k++) if (this.ofVariable[index[k]] < 0) return true;
    return false;
  }
}
