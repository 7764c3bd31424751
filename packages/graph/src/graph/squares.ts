import { zeros } from '@alm/core';
import type { Graph } from './graph.js';
import { isBinary, isLeaf, isList, Op } from './operators.js';

/** Σ weights[k]·nodes[k]², with every weight positive. */
export interface WeightedSquares {
  readonly nodes: number[];
  readonly weights: number[];
}

/** The value of a node that does not depend on x. */
export type ConstantOf = (node: number) => number | undefined;

/** Writes sign·root as a constant plus a weighted sum of squares, if it has that form. It stops at the first misfit. */
export function findSquares(
  graph: Graph,
  root: number,
  sign: number,
  constantOf: ConstantOf,
): WeightedSquares | undefined {
  const { ops, first, second, terms } = graph;
  const found: WeightedSquares = { nodes: [], weights: [] };
  // Users come after their operands, so going down the nodes gives each its whole weight before it is met.
  const weights = zeros(root + 1);
  const equal = new Map<number, number>();
  weights[root] = sign;
  for (let node = root; node >= 0; node--) {
    let weight = weights[node];
    if (weight === 0 || constantOf(node) !== undefined) continue;
    if (ops[node] === Op.Sum) {
      for (let t = first[node]; t < second[node]; t++) weights[terms[t]] += weight * graph.weights[t];
      continue;
    }
    const [factor, rest] = splitFactor(graph, node, constantOf);
    if (rest !== node) {
      weights[rest] += weight * factor;
      continue;
    }
    if (ops[node] !== Op.Square && ops[node] !== Op.Multiply) return undefined;
    const [left, base] = splitFactor(graph, first[node], constantOf);
    const [right, other] = ops[node] === Op.Square ? [left, base] : splitFactor(graph, second[node], constantOf);
    if (!sameFormula(graph, base, other, equal)) return undefined;
    weight *= left * right;
    // ‖r‖² and |r|² are smooth, though ‖r‖ and |r| are not.
    if (isNorm(graph, base)) weights[first[base]] += weight;
    else if (weight > 0 && weight < Infinity) {
      found.nodes.push(ops[base] === Op.Abs ? first[base] : base);
      found.weights.push(weight);
    } else if (weight !== 0) return undefined;
  }
  found.nodes.reverse();
  found.weights.reverse();
  return found.nodes.length > 0 ? found : undefined;
}

/** Whether a node is the root of a sum of squares. The square of any other root is not defined everywhere. */
function isNorm({ ops, first, second, constants, terms, weights }: Graph, node: number): boolean {
  if (ops[node] !== Op.Sqrt) return false;
  const sum = first[node];
  if (ops[sum] !== Op.Sum) return ops[sum] === Op.Square;
  for (let t = first[sum]; t < second[sum]; t++) if (ops[terms[t]] !== Op.Square || weights[t] < 0) return false;
  return constants[sum] >= 0;
}

/** node = factor·rest, with all constant factors and divisors taken out of the rest. */
function splitFactor(graph: Graph, node: number, constantOf: ConstantOf): [factor: number, rest: number] {
  for (let factor = 1; ;) {
    const op = graph.ops[node];
    const a = graph.first[node];
    const b = graph.second[node];
    const left = op === Op.Multiply ? constantOf(a) : undefined;
    const right = op === Op.Multiply || op === Op.Divide ? constantOf(b) : undefined;
    if (op === Op.Sum && b === a + 1 && graph.constants[node] === 0) {
      factor *= graph.weights[a];
      node = graph.terms[a];
    } else if (right !== undefined) {
      factor = op === Op.Divide ? factor / right : factor * right;
      node = a;
    } else if (left !== undefined) {
      factor *= left;
      node = b;
    } else return [factor, node];
  }
}

/** Whether two nodes are one formula written twice. `equal` keeps the pairs compared, and is void after a `false`. */
function sameFormula(graph: Graph, left: number, right: number, equal: Map<number, number>): boolean {
  const { ops, first, second, constants, terms, weights } = graph;
  const pending = [left, right];
  while (pending.length > 0) {
    const [a, b] = pending.splice(-2);
    if (a === b || equal.get(a) === b) continue;
    const op = ops[a];
    if (op !== ops[b] || constants[a] !== constants[b] || (isLeaf(op) && op !== Op.Constant)) return false;
    equal.set(a, b);
    if (isList(op)) {
      if (second[a] - first[a] !== second[b] - first[b]) return false;
      for (let s = first[a], t = first[b]; s < second[a]; s++, t++) {
        if (op === Op.Sum && weights[s] !== weights[t]) return false;
        pending.push(terms[s], terms[t]);
      }
    } else if (!isLeaf(op)) {
      pending.push(first[a], first[b]);
      if (isBinary(op)) pending.push(second[a], second[b]);
    }
  }
  return true;
}
