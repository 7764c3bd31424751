import { AlmError, seededRandom, type Box } from '@alm/core';
import { isBinary, isLeaf, isList, Op, valueOf, type Graph } from '@alm/graph';
import type { Stated } from './constraints.js';

/** How far from the start each sample reaches. Several scales show what differs only nearby or only far off. */
const REACHES = [1, 1, 30, 1e3, 0.03, 1];
/** Two entries agree if they differ by at most this share of the terms that were added up to make them. */
const AGREEMENT = 1e-10;
/** Or by this share of the largest entry, since computed data has rounding noise where it should be zero. */
const NOISE = 1e-14;

/** Entries [row, column] and [column, row] of a block's matrix. */
interface Mirrored {
  readonly block: Stated;
  readonly row: number;
  readonly column: number;
  readonly below: number;
  readonly above: number;
  compared: boolean;
}

/**
 * Refuses a matrix in a cone that is not symmetric. Mirrored entries that are one node need no test. The others are
 * compared at seeded points within the bounds: two different analytic functions agree at a random point with
 * probability zero. Entries that are defined at none of the points must be built alike.
 */
export function checkSymmetry(
  graph: Graph,
  blocks: readonly Stated[],
  parameters: readonly number[],
  region: Box & { readonly start: Float64Array },
): void {
  const pairs = blocks.flatMap(mirroredEntries);
  if (pairs.length === 0) return;
  const values = new Float64Array(graph.size);
  const sizes = new Float64Array(graph.size);
  const random = seededRandom(1);
  for (const reach of REACHES) {
    const x = region.start.map((start, i) => {
      const centre = Math.min(Math.max(start, region.lower[i]), region.upper[i]);
      const radius = reach * Math.max(1, Math.abs(centre));
      const low = Math.max(centre - radius, region.lower[i]);
      return low + random() * (Math.min(centre + radius, region.upper[i]) - low);
    });
    sample(graph, parameters, x, values, sizes);
    let block: Stated | undefined;
    let largest = 0;
    for (const pair of pairs) {
      if (pair.block !== block) {
        block = pair.block;
        largest = block.rows.reduce((most, node) => Math.max(most, Math.abs(values[node])), 0);
        if (!Number.isFinite(largest)) largest = 0;
      }
      const { below, above } = pair;
      if (!Number.isFinite(values[below]) || !Number.isFinite(values[above])) continue;
      const allowed = AGREEMENT * (sizes[below] + sizes[above]) + NOISE * largest;
      if (Math.abs(values[below] - values[above]) > allowed) throw refusal(pair, 'is not symmetric', 'differs from');
      pair.compared = true;
    }
  }
  const doubtful = pairs.find((pair) => !pair.compared && !builtAlike(graph, parameters, pair.below, pair.above));
  if (doubtful) throw refusal(doubtful, 'may not be symmetric', 'is undefined near the start and is not written like');
}

function refusal({ block, row, column }: Mirrored, verdict: string, relation: string): AlmError {
  const reason = `the matrix ${verdict}: entry [${row}, ${column}] ${relation} entry [${column}, ${row}]`;
  return new AlmError('invalid-problem', reason, { path: block.path });
}

function mirroredEntries(block: Stated): Mirrored[] {
  const pairs: Mirrored[] = [];
  if (!block.matrix) return pairs;
  const { shape, nodes } = block.matrix;
  for (let row = 1; row < shape[0]; row++) {
    for (let column = 0; column < row; column++) {
      const below = nodes[row * shape[0] + column];
      const above = nodes[column * shape[0] + row];
      if (below !== above) pairs.push({ block, row, column, below, above, compared: false });
    }
  }
  return pairs;
}

/** Writes each node's value at x, and its size had nothing cancelled, which bounds its rounding error. */
function sample(
  graph: Graph,
  parameters: readonly number[],
  x: Float64Array,
  values: Float64Array,
  sizes: Float64Array,
): void {
  const { first, second, terms, weights } = graph;
  for (let node = 0; node < graph.size; node++) {
    const op: Op = graph.ops[node];
    values[node] = op === Op.Variable ? x[first[node]] : valueOf(graph, node, values, parameters);
    let size = Math.abs(values[node]);
    if (op === Op.Multiply) size = sizes[first[node]] * sizes[second[node]];
    else if (op === Op.Sum)
      for (let k = first[node]; k < second[node]; k++) size += Math.abs(weights[k]) * sizes[terms[k]];
    sizes[node] = size;
  }
}

/** Whether two nodes are the same operations on the same variables and numbers. */
function builtAlike(graph: Graph, parameters: readonly number[], left: number, right: number): boolean {
  const { first, second, terms, weights, constants } = graph;
  const seen = new Set<string>();
  const pending = [[left, right]];
  for (const [a, b] of pending) {
    if (a === b || seen.has(`${a} ${b}`)) continue;
    seen.add(`${a} ${b}`);
    const op: Op = graph.ops[a];
    if (graph.ops[a] !== graph.ops[b] || op === Op.Variable) return false;
    if (op === Op.Parameter ? parameters[first[a]] !== parameters[first[b]] : constants[a] !== constants[b])
      return false;
    if (isList(op)) {
      if (second[a] - first[a] !== second[b] - first[b]) return false;
      for (let i = first[a], j = first[b]; i < second[a]; i++, j++) {
        if (weights[i] !== weights[j]) return false;
        pending.push([terms[i], terms[j]]);
      }
    } else if (!isLeaf(op)) {
      pending.push([first[a], first[b]]);
      if (isBinary(op)) pending.push([second[a], second[b]]);
    }
  }
  return true;
}
