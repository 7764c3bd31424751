import { rowCount, type Block, type Cone, type Factor } from '@alm/core';
import type { Plan } from './plan.js';
import type { Statement } from './statement.js';

/** What one stated block has become. Each method writes its share of the vector `out`. */
export interface Part {
  /** Sets the variables that it added. `rows` are the values of the stated rows. */
  forwardPoint?(rows: Float64Array, out: Float64Array): void;
  /** Sets the variables that it dropped, in a point that has all the others. */
  backwardPoint?(out: Float64Array): void;
  forwardMultipliers(lambda: Float64Array, out: Float64Array): void;
  backwardMultipliers(lambda: Float64Array, out: Float64Array): void;
  /** Its name, and R with −RRᵀ the whole matrix of its multipliers. */
  factor?(lambda: Float64Array): [string, Factor];
}

/** A block that stays as it is. Its rows begin at `first`. */
export function copyBlock(statement: Statement, block: Block, first: number): Part {
  const [at, count] = [statement.rows, rowCount(block)];
  statement.blocks.push(block);
  for (let k = 0; k < count; k++) statement.addRow(first + k);
  return {
    forwardMultipliers: (lambda, out) => out.set(lambda.subarray(first, first + count), at),
    backwardMultipliers: (lambda, out) => out.set(lambda.subarray(at, at + count), first),
  };
}

/**
 * Adds a block for each clique, with the stated rows in the places that it owns. It returns where the new rows begin, and
 * the stated row of each, or −1.
 */
export function addCliques(
  statement: Statement,
  { inequality: { name, first, sign }, tree, placeOf }: Plan,
  semidefinite: (order: number) => Cone,
): { at: number; sources: Int32Array } {
  const at = statement.rows;
  const sources = new Int32Array(tree.entries).fill(-1);
  placeOf.forEach((place, row) => place >= 0 && (sources[place] = first + row));
  for (const source of sources) statement.addRow(source, sign);
  const orders = tree.cliques.map(({ positions }) => positions.length).filter((order) => order > 1);
  for (const order of orders) statement.blocks.push({ name, shape: [order, order], cone: semidefinite(order) });
  if (orders.length < tree.cliques.length)
    statement.blocks.push({ name, shape: [tree.cliques.length - orders.length], lower: 0 });
  return { at, sources };
}

/** factor·(the stated rows) in the places that the cliques own, and 0 in the others. */
export function owned(sources: Int32Array, factor: number, rows: Float64Array): Float64Array {
  const entries = new Float64Array(sources.length);
  for (let k = 0; k < entries.length; k++) if (sources[k] >= 0) entries[k] = factor * rows[sources[k]];
  return entries;
}
