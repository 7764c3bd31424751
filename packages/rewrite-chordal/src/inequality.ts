import { triangle, type Block, type MatrixPattern, type RewriteContext } from '@alm/core';

/** A block that asks sign·(its matrix) to be positive semidefinite. */
export interface Inequality {
  readonly name: string;
  readonly sign: number;
  /** Its first row among the problem's, and the place in the matrix of each of its rows. */
  readonly first: number;
  readonly places: MatrixPattern;
  /** It has rows only where it has data, so no solver can take it as it is. */
  readonly sparse: boolean;
}

/** The block as a matrix inequality of at least this order, if it is one. */
export function inequalityOf(
  block: Block,
  first: number,
  leastOrder: number,
  context: RewriteContext,
): Inequality | undefined {
  if (!('cone' in block) || block.phi) return undefined;
  const { name, shape, cone } = block;
  if (typeof cone !== 'string' && cone.pattern) return { name, sign: 1, first, places: cone.pattern, sparse: true };
  if (shape.length !== 2 || shape[0] < leastOrder) return undefined;
  const { symmetric, order } = (typeof cone === 'string' ? context.cone(cone, shape[0]) : cone) ?? {};
  if (symmetric?.standard !== 'semidefinite' || !order) return undefined;
  return { name, sign: symmetric.sign, first, places: wholeTriangle(order), sparse: false };
}

function wholeTriangle(order: number): MatrixPattern {
  const rows = new Int32Array(triangle(order));
  const columns = new Int32Array(rows.length);
  for (let j = 0, at = 0; j < order; j++) {
    columns.fill(j, at, at + order - j);
    for (let i = j; i < order; i++) rows[at++] = i;
  }
  return { order, rows, columns };
}
