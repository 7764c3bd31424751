import type { Barrier, Box, StandardForm } from '@alm/core';
import type { Quadratic } from './quadratic.js';
import type { Sparse } from './sparse.js';

/** The rows of one cone that is not scalar. */
export interface Block {
  readonly kind: 'second-order' | 'semidefinite' | 'nonsymmetric';
  readonly start: number;
  readonly end: number;
  /** The order of a matrix, and otherwise 0. */
  readonly order: number;
  /** All that is known of a nonsymmetric cone. */
  readonly barrier: Barrier | undefined;
}

/**
 * min ½xᵀPx + qᵀx + f₀ subject to Ax + b ∈ K, where K is {0} on the equalities, [0, ∞) on the inequalities, and a cone
 * on each block.
 */
export interface Program {
  readonly n: number;
  readonly m: number;
  /** The rows from this one on are bounds, each on one variable. */
  readonly firstBound: number;
  readonly a: Sparse;
  readonly transposed: Sparse;
  readonly b: Float64Array;
  readonly quadratic: Quadratic;
  readonly q: Float64Array;
  readonly constant: number;
  /** What counts as 1 for f: the problem's own unit, unless that is above the size that scaling has given it. */
  readonly objectiveUnit: number;
  readonly equalities: Int32Array;
  readonly inequalities: Int32Array;
  readonly blocks: readonly Block[];
}

/**
 * The program of a Lagrangian. The rows are those of G, reflected to fit, and then one for each finite bound on x.
 * A fixed variable is part of the constants, and has no entries.
 */
export interface StatedProgram extends Program {
  readonly problem: StandardForm;
  readonly box: Box;
  readonly fixed: Int32Array;
  /** The weights of the inner product on the rows of G. */
  readonly weights: Float64Array;
  /** Maps a vector over the rows of G to one over these rows, or back: the map is its own inverse. */
  reflect(v: Float64Array): void;
}

export function blocksOf({ blocks }: Program, kind: Block['kind']): Block[] {
  return blocks.filter((block) => block.kind === kind);
}
