import { Op, type Graph, type KnownValues } from '@alm/graph';

/** √(Σ weights[k]·nodes[k]²) */
export interface Norm {
  readonly nodes: number[];
  readonly weights: number[];
}

/** The norm that a square root is, if it is one that can vanish. With a positive constant inside, it is smooth. */
export function normOf(graph: Graph, root: number, known?: KnownValues): Norm | undefined {
  const { ops, first, second, constants, terms, weights } = graph;
  const norm: Norm = { nodes: [], weights: [] };
  const pending = [first[root], 1];
  while (pending.length > 0) {
    const weight = pending.pop() as number;
    const node = pending.pop() as number;
    if (!(weight > 0)) return undefined;
    if (ops[node] === Op.Square && (known?.hasVariables(node) ?? true)) {
      norm.nodes.push(first[node]);
      norm.weights.push(weight);
    } else if (ops[node] === Op.Sum && constants[node] === 0) {
      for (let t = second[node] - 1; t >= first[node]; t--) pending.push(terms[t], weight * weights[t]);
      // Only sums that share their terms many times over can have more of them than the graph.
      if (pending.length + norm.nodes.length > 4 * graph.termCount) return undefined;
    } else return undefined;
  }
  return norm;
}
