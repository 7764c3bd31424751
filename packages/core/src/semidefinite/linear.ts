import type { Block, Problem, ProblemMatrices, SparseStatement } from '../contracts/problem.js';
import type { MatrixPattern } from '../contracts/semidefinite.js';
import { rowCount } from '../form/layout.js';
import { matricesOf } from '../matrices/matrices-of.js';
import type { Parts } from '../parts.js';
import { registeredCone } from '../registry.js';

/** A block with its stored rows, which run from `start` up to `end`. */
export interface StoredBlock {
  readonly block: Block;
  readonly start: number;
  readonly end: number;
  /** Set for a matrix inequality, which says that `sign` times the matrix is positive semidefinite. */
  readonly matrix?: { readonly order: number; readonly sign: number; readonly pattern?: MatrixPattern };
}

/** A problem with a linear objective, linear rows between bounds, and matrix inequalities. */
export interface LinearProblem {
  readonly problem: Problem;
  readonly matrices: ProblemMatrices;
  readonly blocks: readonly StoredBlock[];
}

/** The order of a block's matrix, or 0. */
export const orderOf = (block: Block): number => ('cone' in block && block.shape.length === 2 ? block.shape[0] : 0);

/** A problem's sparse statement, unless the problem is a changed copy of the one that it describes. */
export function sparseStatementOf(problem: Problem): SparseStatement | undefined {
  const sparse = problem.sparse?.();
  const fits = (pattern: MatrixPattern | undefined, k: number): boolean =>
    !pattern || orderOf(problem.blocks[k]) === pattern.order;
  const same = sparse?.evaluate === problem.evaluate && sparse.patterns.length === problem.blocks.length;
  return same && sparse.patterns.every(fits) ? sparse : undefined;
}

/** The data of a problem, if it is of that kind. */
export function readLinear(problem: Problem, parts: Parts): LinearProblem | undefined {
  if (problem.set || problem.metric) return undefined;
  const sparse = sparseStatementOf(problem);
  const blocks: StoredBlock[] = [];
  for (const [k, block] of problem.blocks.entries()) {
    if (block.phi || ('weights' in block && block.weights)) return undefined;
    const pattern = sparse?.patterns[k];
    const start = blocks.at(-1)?.end ?? 0;
    const end = start + (pattern?.rows.length ?? rowCount(block));
    if (!('cone' in block)) {
      blocks.push({ block, start, end });
      continue;
    }
    const order = orderOf(block);
    if (!order) return undefined;
    const cone = typeof block.cone === 'string' ? registeredCone(parts.registry, block.cone, order) : block.cone;
    if (cone?.symmetric?.standard !== 'semidefinite') return undefined;
    blocks.push({ block, start, end, matrix: { order, sign: cone.symmetric.sign, pattern } });
  }
  const matrices = sparse?.matrices ?? matricesOf(problem);
  return matrices?.p.values.length === 0 ? { problem, matrices, blocks } : undefined;
}

/** Visits the stored rows of a matrix inequality, each with its place in the matrix. */
export function eachEntry({ start, matrix }: StoredBlock, visit: (row: number, i: number, j: number) => void): void {
  const { order = 0, pattern } = matrix ?? {};
  if (pattern) pattern.rows.forEach((i, k) => visit(start + k, i, pattern.columns[k]));
  else for (let j = 0, row = start; j < order; j++) for (let i = j; i < order; i++) visit(row++, i, j);
}

/** Visits the rows that lie between bounds. */
export function eachBounded(
  blocks: readonly StoredBlock[],
  visit: (row: number, lower: number, upper: number) => void,
): void {
  const at = (bound: number | Float64Array, i: number): number => (typeof bound === 'number' ? bound : bound[i]);
  for (const { block, start, end } of blocks) {
    if ('cone' in block) continue;
    const { lower = -Infinity, upper = Infinity } = block;
    for (let i = 0; i < end - start; i++) visit(start + i, at(lower, i), at(upper, i));
  }
}
